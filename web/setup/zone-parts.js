import { addPart, movePartUp, removePart } from "../actions/zones.js";
import { h } from "../lib/dom.js";
import { button } from "../ui/button.js";
import { formFor, plainChoices, tableFault } from "./form.js";
import { partColor } from "./wiring.js";

/**
 * @param {Api.ZoneConfig} zone
 * @param {number} index
 * @param {Api.Config} draft
 */
export function zoneParts({ parts }, index, draft) {
  const chips = plainChoices(draft.chip.map((chip) => chip.name));
  const rows = parts.map((_, part) => {
    const [form, number] = [formFor("zone", index, "parts", part), part + 1];
    return h(
      "li.part",
      { "aria-label": `Part ${number}`, vars: { color: partColor(part) } },
      form.choice("chip", "Chip", chips),
      form.whole("first_pixel", "First pixel", { placeholder: "1" }),
      form.whole("pixels", "Pixels", { placeholder: "To the last" }),
      form.flag("reverse", "Reverse"),
      h(
        "div.part-actions",
        {},
        button(null, () => movePartUp(index, part), {
          icon: "up",
          class: "quiet square",
          "aria-label": `Move part ${number} up`,
          disabled: part === 0,
        }),
        button(null, () => removePart(index, part), {
          icon: "trash",
          class: "quiet square",
          "aria-label": `Remove part ${number}`,
          disabled: parts.length === 1,
        }),
      ),
    );
  });
  return h(
    "fieldset.stack.close",
    {},
    h("legend", {}, "Parts, in wiring order"),
    h("ol.stack.close", {}, rows),
    tableFault("zone", index, "parts"),
    h(
      "div.row",
      {},
      button("Add a part", () => addPart(index), { class: "small", icon: "plus" }),
    ),
  );
}
