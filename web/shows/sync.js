import { h } from "../lib/dom.js";
import { whole } from "../lib/format.js";
import { advanced } from "../setup/advanced.js";
import { formFor } from "../setup/form.js";
import { badge } from "../ui/badge.js";
import { card } from "../ui/card.js";
import { figures } from "../ui/figures.js";

/**
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
export const syncStep = (draft, status) => [multiSyncCard(draft, status.multisync), channelsCard()];

/**
 * @param {Api.Config} draft
 * @param {Api.MultiSync} running
 */
function multiSyncCard(draft, running) {
  const form = formFor("multisync");
  const { role = "off", offset_ms, remotes } = draft.multisync;
  return card(
    {
      title: "MultiSync",
      badges: stateBadge(running),
      about:
        "Keeps boards and FPP in step. Following an FPP that plays the music gives a show its sound. Each needs the sequence under the same name.",
    },
    running.role !== "off" &&
      figures([
        running.role === "follow"
          ? ["Leader", running.leader ?? "None yet"]
          : ["Listens on", running.listen ?? "Nothing"],
        ["Packets", whole(running.packets)],
        ["Dropped", whole(running.dropped)],
      ]),
    h(
      "div.fields",
      {},
      form.choice("role", "Role", [
        ["off", "Off"],
        ["follow", "Follow a leader"],
        ["lead", "Lead others"],
      ]),
      // A value that the role ignores stays in sight, as it can still be at fault.
      (role === "follow" || Boolean(offset_ms)) &&
        form.signedWhole("offset_ms", "Offset (ms)", {
          placeholder: "0",
          hint: "Makes the light later than the leader's, or earlier if negative.",
        }),
      (role === "lead" || Boolean(remotes?.length)) &&
        form.list("remotes", "Remotes", {
          placeholder: "None",
          hint: "Addresses that multicast does not reach, separated by commas.",
        }),
    ),
    advanced(
      form.text("listen", "Listen on", { placeholder: "0.0.0.0:32320" }),
      form.flag("multicast", "Use multicast"),
    ),
  );
}

/** @param {Api.MultiSync} running */
function stateBadge({ role, leader, error }) {
  if (error) return badge("bad", "Not working");
  if (role === "off") return badge("neutral", "Off");
  if (role === "lead") return badge("good", "Leading");
  return leader ? badge("good", "Following") : badge("warn", "No leader heard");
}

function channelsCard() {
  const hint = "How many of a sequence's channels come before this board's first.";
  return card(
    { title: "Channels", about: "For a board that plays only its part of a larger show." },
    h(
      "div.fields",
      {},
      formFor("player").whole("base_offset", "Base offset", { placeholder: "0", hint }),
    ),
  );
}
