import { h } from "../lib/dom.js";

/**
 * On a phone each row becomes a block, in which the cells carry their own headings.
 * @param {string[]} headings
 * @param {View[][]} rows
 */
export function table(headings, rows) {
  const row = (/** @type {View[]} */ [first, ...cells]) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, first),
      cells.map((cell, index) => h("td", { "data-heading": headings[index + 1] }, cell)),
    );
  const columns = headings.map((heading) => h("th", { scope: "col" }, heading));
  return h("table", {}, h("thead", {}, h("tr", {}, columns)), h("tbody", {}, rows.map(row)));
}
