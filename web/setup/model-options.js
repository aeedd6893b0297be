import { words } from "../lib/format.js";
import { colorList } from "./color-list.js";
import { formFor } from "./form.js";

/**
 * A field for each key that only this model has, made from its JSON Schema.
 * @param {Api.Model} model
 * @param {number} index The chip's place in the draft.
 */
export function modelOptions(model, index) {
  const form = formFor("chip", index);
  /** @type {JsonSchema} */
  const { properties = {} } = model.options;
  return Object.entries(properties).map(([key, described]) => {
    /** @type {JsonSchema} */
    const schema = Object.assign({}, ...[...(described.allOf ?? [])].reverse(), described);
    const [label, types, usual] = [words(key), [schema.type].flat(), schema.default ?? undefined];
    const help = { hint: schema.description, placeholder: JSON.stringify(usual) };

    if (key === "white_balance") return colorList(index, key, label, { hint: help.hint, usual: 1 });
    if (schema.enum) {
      /** @type {[string, string][]} */
      const choices = schema.enum.map((word) => [word, words(word)]);
      return form.choice(key, label, choices, { hint: help.hint, usual });
    }
    if (types.includes("boolean")) {
      return types.includes("null")
        ? form.choice(
            key,
            label,
            [
              [undefined, "Automatic"],
              [true, "On"],
              [false, "Off"],
            ],
            help,
          )
        : form.flag(key, label, { hint: help.hint, usual });
    }
    if (types.includes("number") || types.includes("integer")) return form.number(key, label, help);
    return form.json(key, label, { hint: help.hint, placeholder: "A list in JSON: […]" });
  });
}
