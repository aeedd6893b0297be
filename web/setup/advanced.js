import { h } from "../lib/dom.js";
import { icon } from "../ui/icon.js";

/**
 * Fields that few need. They come out by themselves when one has a fault.
 * @param {View[]} fields
 */
export function advanced(...fields) {
  return h(
    "details",
    {
      rendered(/** @type {HTMLDetailsElement} */ details) {
        details.open ||= details.querySelector(".fault") !== null;
      },
    },
    h("summary", {}, icon("chevron"), "Advanced"),
    h("div.fields", {}, fields),
  );
}
