/** The fields that a chip has both in its row and in its form. */

import { setOnChips } from "../actions/chip-table.js";
import { colorOrderOf, mostPixels } from "../actions/pixels.js";
import { rename } from "../actions/references.js";
import { selectField, textField } from "../ui/field.js";
import { formFor, plainChoices } from "./form.js";

const RGB_ORDERS = ["RGB", "RBG", "GRB", "GBR", "BRG", "BGR"];
export const COLOR_ORDERS = plainChoices([
  ...RGB_ORDERS,
  ...[3, 0, 1, 2].flatMap((at) => RGB_ORDERS.map((rgb) => `${rgb.slice(0, at)}W${rgb.slice(at)}`)),
  "W",
]);

/**
 * @param {Api.ChipConfig} chip
 * @param {number} index
 * @param {string} [whose] Ends each label, to tell it from those of the other rows.
 */
export function chipFields(chip, index, whose = "") {
  const form = formFor("chip", index);
  return {
    name: textField(form.labelling("name", `Name${whose}`), chip.name, (name) =>
      rename("chip", index, name),
    ),
    pixels: form.whole("pixels", `Pixels${whose}`, { placeholder: String(mostPixels(chip)) }),
    color_order: selectField(
      form.labelling("color_order", `Colour order${whose}`),
      colorOrderOf(chip),
      COLOR_ORDERS,
      (order) => setOnChips([index], "color_order", order),
    ),
    max_milliamps: form.whole("max_milliamps", `Current budget (mA)${whose}`, {
      placeholder: "No limit",
      hint: "Dims the picture to fit, by estimate.",
    }),
  };
}
