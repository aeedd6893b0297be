/** A chip's health as a small mark, and the legend to those. */

import { h } from "../lib/dom.js";

const HEALTHS = {
  sound: "well",
  limited: "limited",
  troubled: "with warnings",
  offline: "offline",
};

/**
 * @param {Api.Chip} chip
 * @returns {keyof typeof HEALTHS}
 */
function healthOf({ online, warning, errors, repairs, limited }) {
  if (!online) return "offline";
  if (warning || errors > 0 || repairs > 0) return "troubled";
  return limited ? "limited" : "sound";
}

/** @param {Api.Chip} chip */
export function healthMark(chip) {
  const health = healthOf(chip);
  const title = `${chip.name}: ${HEALTHS[health]}`;
  return h("span.health", { class: health, role: "img", "aria-label": title, title });
}

/** @param {Api.Chip[]} chips */
export function healthLegend(chips) {
  const entries = Object.entries(HEALTHS).map(([health, meaning]) => {
    const count = chips.filter((chip) => healthOf(chip) === health).length;
    return count > 0 && h("span", {}, h("span.health", { class: health }), `${count} ${meaning}`);
  });
  return h("p.health-legend.note", {}, "Chips:", entries);
}
