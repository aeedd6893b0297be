import { h } from "../lib/dom.js";

/** @param {[string, View][]} entries Each label with its value. */
export function figures(entries) {
  return h(
    "dl.figures",
    {},
    entries.map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value))),
  );
}
