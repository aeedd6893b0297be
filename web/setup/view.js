import { busesStep } from "./buses.js";
import { chipsStep } from "./chips.js";
import { fileStep } from "./file.js";
import { patchStep } from "./patch.js";
import { settingsStep } from "./settings.js";
import { steppedView } from "./steps.js";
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
export const setupView = (status) => steppedView("Setup", STEPS, status);
