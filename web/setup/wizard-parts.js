/** What the wizards share. */

import { h } from "../lib/dom.js";
import { runningChip, state } from "../state.js";
import { notice } from "../ui/notice.js";

/** @type {Record<string, { name: string, color: string }>} */
export const LED_COLORS = {
  R: { name: "Red", color: "#ff4040" },
  G: { name: "Green", color: "#30e070" },
  B: { name: "Blue", color: "#4070ff" },
  W: { name: "White", color: "#ffffff" },
};

/**
 * Each page replaces the button that led to it, so its heading takes the focus.
 * @param {string} text
 */
export function heading(text) {
  const rendered = (/** @type {HTMLElement} */ element) => {
    if (document.activeElement === document.body) element.focus();
  };
  return h("h3", { tabindex: -1, rendered }, text);
}

/**
 * Why the user may see nothing.
 * @param {string[]} names
 */
export function whyDark(names) {
  const [master, chips] = [state.status?.master, names.flatMap((name) => runningChip(name) ?? [])];
  const offline = chips.filter((chip) => !chip.online).map((chip) => chip.name);
  const subject = names.length === 1 ? "This chip is" : "These chips are";
  return [
    (master?.blackout || master?.brightness === 0) &&
      notice("warn", "Nothing is lit while blackout is on or the master is at zero."),
    offline.length > 0 && notice("warn", `Offline, and so not lit: ${offline.join(", ")}.`),
    chips.every((chip) => chip.simulated) &&
      notice("simulated", `${subject} simulated, so no real LED is lit.`),
  ];
}
