import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { badge } from "../ui/badge.js";

/** @type {Record<Api.Control, { tone: Tone, name: string }>} */
const CONTROLS = {
  console: { tone: "good", name: "Console" },
  manual: { tone: "warn", name: "Manual" },
  player: { tone: "info", name: "Show" },
  nobody: { tone: "neutral", name: "Nobody" },
};

/**
 * @param {Api.Control} control
 * @param {number | false} [count]
 */
export function controlBadge(control, count) {
  const { tone, name } = CONTROLS[control];
  return badge(tone, [h("span.dot"), count ? `${name} ${count}` : name]);
}

/** @param {Api.Status} status */
export function controlSummary({ chips }) {
  const counts = /** @type {Api.Control[]} */ (Object.keys(CONTROLS))
    .map((control) => ({ control, count: chips.filter((chip) => chip.control === control).length }))
    .filter(({ count }) => count > 0);
  const badges = counts.map(({ control, count }) =>
    controlBadge(control, counts.length > 1 && count),
  );
  const known = badges.length > 0 ? badges : controlBadge("nobody");
  return h(
    "div.control-summary",
    { role: "status", "aria-label": "In control" },
    h("span.note", {}, "In control"),
    state.connection === "online" ? known : badge("bad", "Unknown"),
  );
}
