import { editDraft } from "../actions/config.js";
import { colorOrderOf } from "../actions/pixels.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { fieldGroup, textField } from "../ui/field.js";
import { formFor, parseNumber } from "./form.js";

const COLORS = ["Red", "Green", "Blue", "White"];

/**
 * A field for each colour of a chip. While all are as usual, the key is left out.
 * @param {number} index The chip's place in the draft.
 * @param {string} key
 * @param {string} label
 * @param {{ hint?: string, usual: number }} help
 */
export function colorList(index, key, label, { hint, usual }) {
  const chip = state.config?.draft.chip[index];
  if (!chip) return null;
  const [count, list] = [colorOrderOf(chip).length, Array.isArray(chip[key]) ? chip[key] : []];
  const colors = count === 1 ? ["White"] : COLORS.slice(0, count);
  const labelling = formFor("chip", index).labelling(key, label, { hint });

  const write = (/** @type {number} */ changed, /** @type {string} */ text) => {
    const typed = text.trim() === "" ? usual : parseNumber(text.trim());
    const values = colors.map((_, color) => (color === changed ? typed : (list[color] ?? usual)));
    const value = values.every((one) => one === usual) ? undefined : values;
    editDraft((draft) => Object.assign(draft.chip[index] ?? {}, { [key]: value }));
  };
  const fields = colors.map((name, color) =>
    textField(
      { id: `${labelling.id}[${color}]`, label: name, placeholder: String(usual) },
      list[color],
      (text) => write(color, text),
      {
        inputmode: "decimal",
        "aria-invalid": Boolean(labelling.fault),
        "aria-describedby": `${labelling.id}-about`,
      },
    ),
  );
  return fieldGroup(labelling, h("div.color-list", {}, fields));
}
