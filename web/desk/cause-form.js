/** The fields for what sets a trigger off. */

import { amendTrigger, causeKindOf, chooseCause, setFader } from "../actions/triggers.js";
import { h } from "../lib/dom.js";
import { parseWhole } from "../lib/numbers.js";
import { faultText, fieldName } from "../setup/faults.js";
import { formFor, tableFault } from "../setup/form.js";
import { selectField, switchField, textField } from "../ui/field.js";
import { levelsOf } from "./names.js";

/** @type {[import("../actions/triggers.js").CauseKind, string][]} */
const KINDS = [
  ["channel", "A channel"],
  ["osc", "An OSC message"],
  ["art_trigger", "An ArtTrigger"],
];

const FIELDS = { channel: channelFields, osc: oscFields, art_trigger: artTriggerFields };

/**
 * @param {Api.TriggerConfig} trigger
 * @param {number} index
 * @param {Api.Config} draft
 */
export function causeForm(trigger, index, draft) {
  const kind = causeKindOf(trigger);
  return h(
    "div.fields.cause",
    {},
    selectField({ id: `trigger-${index}-cause`, label: "Set off by" }, kind, KINDS, (chosen) =>
      chooseCause(index, chosen),
    ),
    FIELDS[kind](trigger, index, draft),
  );
}

/** @typedef {(trigger: Api.TriggerConfig, index: number, draft: Api.Config) => View} Fields */

/** @type {Fields} */
function channelFields({ to }, index) {
  const form = formFor("trigger", index);
  return [
    form.whole("universe", "Universe"),
    form.whole("channel", "Channel"),
    form.whole("from", "From", {
      placeholder: String(levelsOf({ to }).from),
      hint: "It fires as the level enters this range.",
    }),
    form.whole("to", "To", { placeholder: "255" }),
  ];
}

/** @type {Fields} */
function oscFields({ osc, fader }, index, draft) {
  const form = formFor("trigger", index);
  const hint = draft.osc.enabled ? "Like `/scene/1`." : "OSC is off. Enable it below.";
  return [
    // Left empty it stays a key, or this would turn into a channel's trigger.
    textField(form.labelling("osc", "OSC address", { hint }), osc, (text) =>
      amendTrigger(index, { osc: text.trim() }),
    ),
    switchField(
      form.labelling("fader", "Fader", { hint: "Its number, from 0 to 1, is the brightness." }),
      Boolean(fader),
      (isFader) => setFader(index, isFader),
    ),
  ];
}

/** @type {Fields} */
function artTriggerFields({ art_trigger }, index) {
  const pair = art_trigger ?? [];
  const fields = ["Key", "Subkey"].map((label, place) => {
    const path = ["trigger", index, "art_trigger", place];
    // What is no number goes to the server as it is, to be judged there.
    const write = (/** @type {string} */ text) =>
      amendTrigger(index, { art_trigger: Object.assign([...pair], { [place]: parseWhole(text) }) });
    const labelling = { id: fieldName(path), label, fault: faultText(path), placeholder: "0" };
    return textField(labelling, pair[place], write, { inputmode: "numeric" });
  });
  return [fields, tableFault("trigger", index, "art_trigger")];
}
