/** The fields of an entry that is closed, which line up with the other entries' as a table. */

import { h } from "../lib/dom.js";
import { icon } from "../ui/icon.js";
import { faultText } from "./faults.js";

/**
 * For the eye alone, since each field has a label of its own.
 * @param {string[]} headings
 */
export const cellHeadings = (headings) =>
  h(
    "div.cells.note",
    { "aria-hidden": true },
    headings.map((heading) => h("span", {}, heading)),
  );

/**
 * Enter and the arrows go up and down a column of text fields.
 * @param {View} field
 * @param {() => void} [fillDown]
 */
export function cell(field, fillDown) {
  const onkeydown = (/** @type {KeyboardEvent & { currentTarget: Element }} */ event) => {
    const { key, ctrlKey, metaKey, currentTarget, target } = event;
    const step = target instanceof HTMLInputElement && { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[key];
    if (fillDown && key === "d" && (ctrlKey || metaKey)) fillDown();
    else if (step) moveFocus(currentTarget, step);
    else return;
    event.preventDefault();
  };
  const filler = {
    "aria-label": "Fill down",
    title: "Fill down (Ctrl+D)",
    tabindex: -1,
    // It shows only while the field has the focus, which it must therefore not take.
    onmousedown: (/** @type {Event} */ event) => event.preventDefault(),
    onclick: fillDown,
  };
  return h(
    "div.cell",
    { onkeydown },
    field,
    fillDown && h("button.fill-down", filler, icon("down")),
  );
}

/**
 * @param {Element} from
 * @param {number} step
 */
function moveFocus(from, step) {
  const column = [...(from.parentElement?.children ?? [])].indexOf(from) + 1;
  const cells = [...(from.closest("ul")?.querySelectorAll(`.cell:nth-child(${column})`) ?? [])];
  const input = cells[cells.indexOf(from) + step]?.querySelector("input");
  input?.focus();
  input?.select();
}

/**
 * A cell has no room for its fault, so that stands under the row.
 * @param {Path} path
 */
export function rowFault(path) {
  const text = faultText(path);
  return text !== "" && h("p.fault.row-fault", {}, text);
}
