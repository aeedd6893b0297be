/** What is done to all the ticked chips at once. */

import {
  numberChips,
  removeChips,
  setOnChips,
  setSupplyOfChips,
  tickAll,
} from "../actions/chip-table.js";
import { colorOrderOf } from "../actions/pixels.js";
import { supplyOf } from "../actions/supplies.js";
import { h } from "../lib/dom.js";
import { parseNumber, parseWhole } from "../lib/numbers.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { selectField, textField } from "../ui/field.js";
import { COLOR_ORDERS } from "./chip-fields.js";
import { plainChoices } from "./form.js";

/** Stands for a setting in which the chips differ. */
const MIXED = Symbol("mixed");

/** @param {Api.Config} draft */
export function tickedChips(draft) {
  const { ticked } = state;
  const [count, all] = [ticked.length, draft.chip.length];
  const box = h("input", {
    type: "checkbox",
    "aria-label": "All chips",
    checked: count === all,
    onchange: ({ currentTarget }) => tickAll(currentTarget.checked),
    rendered: (input) => Object.assign(input, { indeterminate: count > 0 && count < all }),
  });
  return h(
    "section.ticked",
    { "aria-label": "Ticked chips", class: count === 0 && "none" },
    h(
      "div.row",
      {},
      h("label.tick", {}, box),
      h(
        "p.grow",
        { role: "status" },
        count > 0 ? `${count} of ${all} ticked` : "Tick chips to change them together.",
      ),
      button("Remove ticked", () => removeChips(ticked), {
        class: "small danger",
        icon: "trash",
        disabled: count === 0,
      }),
    ),
    h("div.fields", {}, fields(draft)),
  );
}

/** @param {Api.Config} draft */
function fields(draft) {
  const { ticked } = state;
  const [chips, disabled] = [ticked.flatMap((at) => draft.chip[at] ?? []), ticked.length === 0];
  const shared = (/** @type {(chip: Api.ChipConfig) => unknown} */ read) => {
    const values = [...new Set(chips.map(read))];
    return values.length === 1 ? values[0] : MIXED;
  };
  const mixed = disabled ? "" : "Mixed";

  /**
   * @param {import("../actions/chip-table.js").Setting} key
   * @param {string} label
   * @param {string} usual
   */
  const number = (key, label, usual, parse = parseWhole) => {
    const value = shared((chip) => chip[key]);
    return textField(
      { id: `ticked-${key}`, label, disabled, placeholder: value === MIXED ? mixed : usual },
      value === MIXED ? "" : value,
      (text) => setOnChips(ticked, key, text.trim() === "" ? undefined : parse(text.trim())),
      { inputmode: "decimal" },
    );
  };

  /**
   * @param {string} label
   * @param {(chip: Api.ChipConfig) => unknown} read
   * @param {[string | undefined, string][]} choices
   * @param {(value: string | undefined) => void} set
   */
  const choice = (label, read, choices, set) => {
    const [value, id] = [shared(read), `ticked-${label.replaceAll(" ", "-")}`];
    /** @type {[unknown, string][]} */
    const all = value === MIXED ? [[MIXED, mixed], ...choices] : choices;
    return selectField({ id, label, disabled }, value, all, (chosen) => {
      if (chosen === undefined || typeof chosen === "string") set(chosen);
    });
  };

  const namesOf = (/** @type {{ name: string }[]} */ list) =>
    plainChoices(list.map(({ name }) => name));
  return [
    textField(
      { id: "ticked-names", label: "Numbered names", disabled, placeholder: "Like roof-01" },
      "",
      (text) => text.trim() !== "" && numberChips(ticked, text.trim()),
    ),
    number("pixels", "Pixels each", "All"),
    choice("Colour order of each", colorOrderOf, COLOR_ORDERS, (order) =>
      setOnChips(ticked, "color_order", order),
    ),
    number("max_milliamps", "Budget each (mA)", "No limit"),
    number("gamma", "Gamma of each", "1", parseNumber),
    draft.bus.length > 1 &&
      choice(
        "On bus",
        (chip) => chip.bus,
        namesOf(draft.bus),
        (bus) => setOnChips(ticked, "bus", bus),
      ),
    draft.supply.length > 0 &&
      choice(
        "On supply",
        (chip) => supplyOf(draft, chip.name)?.name,
        [[undefined, "None"], ...namesOf(draft.supply)],
        (supply) => setSupplyOfChips(ticked, supply),
      ),
  ];
}
