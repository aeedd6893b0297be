import { h } from "../lib/dom.js";
import { PROTOCOLS, whole, words } from "../lib/format.js";
import { badge } from "../ui/badge.js";
import { card } from "../ui/card.js";

/** @param {Api.Status} status */
export function listeners({ inputs }) {
  const cards = Object.entries(PROTOCOLS).map(([protocol, title]) => {
    const input = inputs.find((input) => input.protocol === protocol);
    if (!input) return card({ title, badges: badge("neutral", "Off"), about: "Not listening" });
    return card({ title, about: `Listening on ${input.listen}` }, counters(input));
  });
  return h("div.listeners", {}, cards);
}

/** @param {Api.Input} input */
function counters({ packets, kernel_drops, dropped }) {
  /**
   * @param {string} label
   * @param {number} count
   */
  const counter = (label, count) => h("div", {}, h("dt", {}, label), h("dd", {}, whole(count)));
  return h(
    "dl.counters",
    {},
    counter("Packets used", packets),
    counter("Lost to a full buffer", kernel_drops),
    Object.entries(dropped).map(([reason, count]) =>
      counter(`Ignored: ${words(reason).toLowerCase()}`, count),
    ),
  );
}
