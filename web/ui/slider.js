import { h } from "../lib/dom.js";

/**
 * @param {object} options
 * @param {string} options.label
 * @param {number} options.value
 * @param {string} options.text The value as people read it.
 * @param {number} [options.min]
 * @param {number} options.max
 * @param {number} options.step
 * @param {(value: number) => void} options.moved
 * @param {() => void} [options.settled]
 * @param {{ above: number, short: string, reason: string }} [options.idle] A stretch at the top in
 *   which moving it does nothing.
 */
export function slider({ label, value, text, min = 0, max, step, moved, settled, idle }) {
  const shareOf = (/** @type {number} */ level) => (level - min) / (max - min);
  return h(
    "label.slider",
    { title: idle?.reason },
    h("span", {}, label),
    h("input", {
      type: "range",
      min,
      max,
      step,
      value,
      class: idle && "partly-idle",
      vars: { share: shareOf(value), ...(idle && { idle: shareOf(idle.above) }) },
      "aria-description": idle?.reason,
      "aria-valuetext": text,
      oninput: (event) => moved(event.currentTarget.valueAsNumber),
      onchange: settled,
    }),
    h("span.slider-value", { "aria-hidden": true }, text),
    idle && h("span.slider-note", { "aria-hidden": true }, idle.short),
  );
}
