import { SAMPLES_KEPT } from "../actions/history.js";
import { h } from "../lib/dom.js";

const [WIDTH, HEIGHT] = [SAMPLES_KEPT - 1, 100];

/**
 * The last minute, with the newest value at the right.
 * @param {{ label: string, now: string, values: number[], top: number, topText: string, tone?: Tone }} plot
 */
export function plot({ label, now, values, top, topText, tone = "info" }) {
  const left = SAMPLES_KEPT - values.length;
  const heightOf = (/** @type {number} */ value) => HEIGHT * (1 - Math.min(1, value / top));
  const line = values
    .map((value, index) => `${left + index},${heightOf(value).toFixed(1)}`)
    .join(" ");
  return h(
    "figure.plot",
    { class: tone },
    h("figcaption", {}, h("span.note", {}, label), h("strong", {}, now)),
    h(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": true },
      h("path", { d: [0, HEIGHT / 2, HEIGHT].map((y) => `M0 ${y}H${WIDTH}`).join("") }),
      h("polygon", { points: `${left},${HEIGHT} ${line} ${WIDTH},${HEIGHT}` }),
      h("polyline", { points: line }),
    ),
    h("div.plot-scale", {}, h("span", {}, "Last 60 s"), h("span", {}, `0–${topText}`)),
  );
}
