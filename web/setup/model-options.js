import { editDraft } from "../actions/config.js";
import { inFormWords } from "../actions/wording.js";
import { h } from "../lib/dom.js";
import { counted, words } from "../lib/format.js";
import { upTo } from "../lib/lists.js";
import { button } from "../ui/button.js";
import { fieldGroup } from "../ui/field.js";
import { formFor } from "./form.js";
import { colorsOf, numberList } from "./number-list.js";

/**
 * A field for each key that only this model has, made from its JSON Schema. A matrix's lists of LEDs
 * have their grid instead.
 * @param {Api.Model} model
 * @param {Api.ChipConfig} chip
 * @param {number} index The chip's place in the draft.
 */
export function modelOptions(model, chip, index) {
  const form = formFor("chip", index);
  /** @type {JsonSchema} */
  const { properties = {} } = model.options;
  return Object.entries(properties).map(([key, described]) => {
    /** @type {JsonSchema} */
    const schema = Object.assign({}, ...[...(described.allOf ?? [])].reverse(), described);
    const [label, types, usual] = [words(key), [schema.type].flat(), schema.default ?? undefined];
    const hint = inFormWords(schema.description ?? "");
    const help = { hint, placeholder: JSON.stringify(usual) };

    if (key === "breathing") return breathing(chip, index);
    if (key === "white_balance" || key === "scaling") {
      const lines = upTo(model.grid?.cs ?? 0).map((cs) => `CS${cs}`);
      const names = key === "scaling" ? lines : colorsOf(chip);
      return numberList(index, key, label, { names, hint, usual: 1 });
    }
    if (schema.enum) {
      /** @type {[string, string][]} */
      const choices = schema.enum.map((word) => [word, words(word)]);
      return form.choice(key, label, choices, { hint, usual });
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
        : form.flag(key, label, { hint, usual });
    }
    if (types.includes("integer")) return form.whole(key, label, help);
    return types.includes("number") && form.number(key, label, help);
  });
}

/**
 * The profiles have an editor of their own, which shows them on the running chip.
 * @param {Api.ChipConfig} chip
 * @param {number} index
 */
function breathing(chip, index) {
  const count = Array.isArray(chip.breathing) ? chip.breathing.length : 0;
  const hint = `${counted(count, "profile")} saved. Edit them with “Breathing” under Buses.`;
  const remove = () =>
    editDraft((draft) => Object.assign(draft.chip[index] ?? {}, { breathing: undefined }));
  return fieldGroup(
    formFor("chip", index).labelling("breathing", "Breathing", { hint }),
    count > 0 && h("div.row", {}, button("Remove the profiles", remove, { class: "small danger" })),
  );
}
