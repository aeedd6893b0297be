import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { busesStep } from "./buses.js";
import { chipsStep } from "./chips.js";
import { fileStep } from "./file.js";
import { patchStep } from "./patch.js";
import { saveBar } from "./save-bar.js";
import { settingsStep } from "./settings.js";
import { stepLinks } from "./steps.js";
import { zonesStep } from "./zones.js";

const STEPS = [
  { name: "buses", title: "Scan", view: busesStep },
  { name: "chips", title: "Chips", view: chipsStep },
  { name: "zones", title: "Zones", view: zonesStep },
  { name: "patch", title: "Patch", view: patchStep },
  { name: "settings", title: "Settings", view: settingsStep },
  { name: "file", title: "File", view: fileStep },
];

/** @param {Api.Status} status */
export function setupView(status) {
  if (!state.config) return h("p.note", {}, "Loading the config…");
  const shown = STEPS.find(({ name }) => name === state.route.step) ?? STEPS[0];
  return h(
    "div.setup.stack",
    {},
    stepLinks("Setup", STEPS, shown?.name),
    h("div.stack", { key: shown?.name }, shown?.view(state.config.draft, status)),
    saveBar(state.config.draft),
  );
}
