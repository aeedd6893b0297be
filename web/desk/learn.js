/** With an index these are a trigger's own, and with none they make a new one. */

import { learn, stopLearning } from "../actions/learning.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { notice } from "../ui/notice.js";

/** @param {number} [index] */
const isLearning = (index) => state.learning !== null && state.learning.index === index;

/** @param {number} [index] */
export function learnButton(index) {
  const label = index === undefined ? "Learn" : "Learn again";
  return isLearning(index)
    ? button("Stop learning", stopLearning, { class: "small warn", icon: "stop" })
    : button(label, () => learn(index), { class: "small", icon: "record" });
}

/**
 * It is always there, or a screen reader would miss what it says.
 * @param {Api.Status} status
 * @param {number} [index]
 */
export function learnNotice({ osc }, index) {
  const text = `Listening for 20 s. Raise a channel that is no pixel's or fixture's, or send ${osc ? "an OSC message or an ArtTrigger." : "an ArtTrigger. OSC is off."}`;
  return h("div.passing", { role: "status" }, isLearning(index) && notice("info", text));
}
