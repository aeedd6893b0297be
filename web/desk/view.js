import { steppedView } from "../setup/steps.js";
import { warnings } from "../setup/warnings.js";
import { exportsCard } from "./exports.js";
import { fixturesCard } from "./fixtures.js";
import { oscCard } from "./osc.js";
import { rdmCard } from "./rdm.js";
import { triggersCard } from "./triggers.js";

/** @type {import("../setup/steps.js").Step[]} */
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
export const deskView = (status) => steppedView("Desk", STEPS, status);
