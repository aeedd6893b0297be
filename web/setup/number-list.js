import { editDraft } from "../actions/config.js";
import { colorOrderOf } from "../actions/pixels.js";
import { h } from "../lib/dom.js";
import { parseNumber } from "../lib/numbers.js";
import { state } from "../state.js";
import { fieldGroup, textField } from "../ui/field.js";
import { formFor } from "./form.js";

const COLORS = ["Red", "Green", "Blue", "White"];

/** @param {Api.ChipConfig} chip */
export function colorsOf(chip) {
  const count = colorOrderOf(chip).length;
  return count === 1 ? ["White"] : COLORS.slice(0, count);
}

/**
 * A field for each colour or line of a chip. While all are as usual, the key is left out.
 * @param {number} index The chip's place in the draft.
 * @param {string} key
 * @param {string} label
 * @param {{ names: string[], hint?: string, usual: number }} help
 */
export function numberList(index, key, label, { names, hint, usual }) {
  const given = state.config?.draft.chip[index]?.[key];
  const list = Array.isArray(given) ? given : [];
  const labelling = formFor("chip", index).labelling(key, label, { hint });

  const write = (/** @type {number} */ changed, /** @type {string} */ text) => {
    const typed = text.trim() === "" ? usual : parseNumber(text.trim());
    const values = names.map((_, place) => (place === changed ? typed : (list[place] ?? usual)));
    const value = values.every((one) => one === usual) ? undefined : values;
    editDraft((draft) => Object.assign(draft.chip[index] ?? {}, { [key]: value }));
  };
  const fields = names.map((name, place) =>
    textField(
      { id: `${labelling.id}[${place}]`, label: name, placeholder: String(usual) },
      list[place],
      (text) => write(place, text),
      {
        inputmode: "decimal",
        "aria-invalid": Boolean(labelling.fault),
        "aria-describedby": `${labelling.id}-about`,
      },
    ),
  );
  return fieldGroup(labelling, h("div.number-list", {}, fields));
}
