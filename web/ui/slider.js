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
 */
export function slider({ label, value, text, min = 0, max, step, moved, settled }) {
  return h(
    "label.slider",
    {},
    h("span", {}, label),
    h("input", {
      type: "range",
      min,
      max,
      step,
      value,
      vars: { share: (value - min) / (max - min) },
      "aria-valuetext": text,
      oninput: (event) => moved(event.currentTarget.valueAsNumber),
      onchange: settled,
    }),
    h("span.slider-value", { "aria-hidden": true }, text),
  );
}
