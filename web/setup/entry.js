import { remove } from "../actions/references.js";
import { h } from "../lib/dom.js";
import { state, update } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { icon } from "../ui/icon.js";
import { rowFault } from "./cells.js";
import { faultsWithin, fieldName } from "./faults.js";
import { tableFault } from "./form.js";

const REMOVAL = {
  bus: "Remove bus and its chips",
  chip: "Remove chip",
  supply: "Remove supply",
  zone: "Remove zone",
  patch: "Remove patch",
  fixture: "Remove fixture",
  trigger: "Remove trigger",
  playlist: "Remove playlist",
  timetable: "Remove row",
};

/**
 * An entry of one of the config's lists: one line, which opens into its form.
 * @param {[List, number]} path
 * @param {object} parts
 * @param {string} parts.title
 * @param {string} parts.summary
 * @param {View} [parts.badges]
 * @param {View} [parts.before]
 * @param {View} [parts.cells] Take the place of the title while the form is closed, if there is room.
 * @param {View} [parts.beside] Stays in reach while the form is closed.
 * @param {View} [parts.below]
 * @param {View} [parts.closed] Below the line, while the form is closed.
 * @param {() => View} parts.form
 * @param {View} [parts.actions]
 * @param {Props} [parts.props]
 */
export function entry(path, parts) {
  const { title, summary, badges, before, cells, beside, below, closed, form, actions, props } =
    parts;
  const name = fieldName(path);
  const isOpen = state.expanded === name;
  const hasCells = Boolean(cells) && !isOpen;
  const opener = h(
    "button.opener",
    { "aria-expanded": isOpen, onclick: () => update({ expanded: isOpen ? null : name }) },
    icon("chevron"),
    h(
      "span.grow",
      {},
      h(
        "span.row",
        {},
        h("strong", {}, title || "Unnamed"),
        badges,
        faultsWithin(path).length > 0 && badge("bad", "Needs attention"),
      ),
      h("span.note", {}, summary),
    ),
  );
  const removal = button(REMOVAL[path[0]], () => remove(...path), {
    class: "small danger",
    icon: "trash",
  });
  return h(
    "li.entry",
    { "aria-label": title, ...props },
    h(
      "div.entry-line",
      { class: hasCells && "with-cells" },
      before,
      opener,
      hasCells && h("div.cells", {}, cells),
      beside,
    ),
    hasCells && rowFault(path),
    isOpen &&
      h("div.entry-body", {}, form(), tableFault(...path), h("div.row", {}, actions, removal)),
    !isOpen && closed,
    below,
  );
}
