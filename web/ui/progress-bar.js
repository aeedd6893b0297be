import { h } from "../lib/dom.js";

/**
 * @param {string} label
 * @param {number} share From 0 to 1.
 */
export function progressBar(label, share) {
  return h("div.meter.info", {
    role: "progressbar",
    "aria-label": label,
    "aria-valuenow": Math.round(share * 100),
    vars: { share },
  });
}
