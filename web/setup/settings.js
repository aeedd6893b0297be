import { askToRemoveToken } from "../actions/token.js";
import { h } from "../lib/dom.js";
import { lock } from "../server/connection.js";
import { currentToken } from "../server/token.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { advanced } from "./advanced.js";
import { formFor, plainChoices } from "./form.js";
import { mqttCard } from "./mqtt.js";
import { timing } from "./timing.js";

/**
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
export function settingsStep(draft, status) {
  const scenes = status.scenes.map((scene) => scene.name);
  return [
    behaviour(draft, scenes),
    timing(draft, status),
    artNet(),
    sacn(),
    ddp(),
    mqttCard(draft, status.mqtt),
    access(),
  ];
}

/** @param {View[]} content */
const fields = (...content) => h("div.fields", {}, content);

/**
 * @param {Api.Config} draft
 * @param {string[]} names
 */
function behaviour(draft, names) {
  const [input, output] = [formFor("input"), formFor("output")];
  /** @type {[string | undefined, string][]} */
  const scenes = [[undefined, "No scene"], ...plainChoices(names)];
  return card(
    { title: "Behaviour", about: "What the LEDs do with several consoles, and with none." },
    fields(
      input.choice("merge", "Merge at equal priority", [
        ["htp", "Highest level (HTP)"],
        ["ltp", "Latest frame (LTP)"],
      ]),
      input.choice("on_loss", "On signal loss", [
        ["hold", "Hold the last picture"],
        ["blackout", "Black out"],
        ["full", "Go to full"],
        ["scene", "Show a scene"],
      ]),
      (draft.input.on_loss === "scene" || draft.input.loss_scene) &&
        input.choice("loss_scene", "Loss scene", scenes),
      input.number("loss_after_seconds", "Wait before that (s)", { placeholder: "0" }),
      input.number("loss_fade_seconds", "Fade to it (s)", { placeholder: "0" }),
      output.choice("startup_scene", "At start-up", scenes),
      output.choice("on_exit", "When lumabus stops", [
        [undefined, "Black out if a loss does"],
        ["hold", "Hold the last picture"],
        ["blackout", "Black out"],
      ]),
    ),
  );
}

/**
 * @param {ReturnType<typeof formFor>} form
 * @param {number} port
 */
const listening = (form, port) => [
  form.flag("enabled", "Enabled"),
  form.text("listen", "Listen on", { placeholder: `0.0.0.0:${port}` }),
];

function artNet() {
  const form = formFor("artnet");
  return card(
    { title: "Art-Net" },
    fields(
      listening(form, 6454),
      form.signedWhole("universe_offset", "Universe offset", {
        placeholder: "0",
        hint: "1 makes Art-Net's 0 the patch's universe 1.",
      }),
      form.text("short_name", "Name in consoles"),
    ),
    advanced(
      form.text("long_name", "Long name"),
      form.signedWhole("oem_code", "OEM code"),
      form.signedWhole("esta_code", "ESTA code"),
      form.flag("allow_art_address", "Obey ArtAddress", {
        hint: "Anyone on the network can send it.",
      }),
    ),
  );
}

function sacn() {
  const form = formFor("sacn");
  return card(
    { title: "sACN" },
    fields(
      listening(form, 5568),
      form.flag("multicast", "Join multicast groups"),
      form.text("interface", "Multicast interface", { placeholder: "All" }),
    ),
    form.flag("await_priorities", "Wait for per-address priorities", {
      hint: "A new source then shows up to 1.5 s later, and never flashes.",
    }),
  );
}

function ddp() {
  const form = formFor("ddp");
  const hint = "The sender's byte offset of the first patch.";
  return card(
    { title: "DDP" },
    fields(
      listening(form, 4048),
      form.whole("base_offset", "Base offset", { placeholder: "0", hint }),
    ),
  );
}

function access() {
  const form = formFor("http");
  const commas = { placeholder: "None", hint: "Separate several with commas." };
  return card(
    {
      title: "Panel and API",
      about: "To be reached from other devices, listen on 0.0.0.0. They then need the token.",
      actions: currentToken() && button("Log out", lock, { class: "small" }),
    },
    fields(
      form.text("listen", "Listen on", { placeholder: "127.0.0.1:8080" }),
      form.text("token", "New token", {
        placeholder: "Unchanged",
        hint: "Other devices must log in again.",
      }),
      currentToken() && h("div.beside-field", {}, button("Remove the token…", askToRemoveToken)),
      form.flag("mdns", "Announce by mDNS"),
    ),
    advanced(
      form.list("allowed_origins", "Allowed origins", commas),
      form.list("allowed_hosts", "Allowed host names", commas),
      form.flag("allow_without_token", "Allow without a token", {
        hint: "Unless a token is set, anyone on the network can then change everything.",
      }),
    ),
  );
}
