import { h } from "../lib/dom.js";
import { saveBar } from "../setup/save-bar.js";
import { stepLinks } from "../setup/steps.js";
import { warnings } from "../setup/warnings.js";
import { state } from "../state.js";
import { exportsCard } from "./exports.js";
import { fixturesCard } from "./fixtures.js";
import { oscCard } from "./osc.js";
import { rdmCard } from "./rdm.js";
import { triggersCard } from "./triggers.js";

/** @type {{ name: string, title: string, view(draft: Api.Config, status: Api.Status): View }[]} */
const STEPS = [
  {
    name: "fixtures",
    title: "Fixtures",
    view: (draft) => [warnings(), fixturesCard(draft), rdmCard(draft)],
  },
  {
    name: "triggers",
    title: "Triggers",
    view: (draft, status) => [triggersCard(draft, status), oscCard(status.osc)],
  },
  { name: "export", title: "Export", view: exportsCard },
];

/** @param {Api.Status} status */
export function deskView(status) {
  if (!state.config) return h("p.note", {}, "Loading the config…");
  const shown = STEPS.find(({ name }) => name === state.route.step) ?? STEPS[0];
  return h(
    "div.setup.stack",
    {},
    stepLinks("Desk", STEPS, shown?.name),
    h("div.stack", { key: shown?.name }, shown?.view(state.config.draft, status)),
    saveBar(state.config.draft),
  );
}
