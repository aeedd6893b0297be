import { changeModel } from "../actions/hardware.js";
import { modelNamed } from "../actions/pixels.js";
import { h } from "../lib/dom.js";
import { address } from "../lib/format.js";
import { state } from "../state.js";
import { selectField } from "../ui/field.js";
import { advanced } from "./advanced.js";
import { chipFields } from "./chip-fields.js";
import { formFor, plainChoices } from "./form.js";
import { matrixGrid } from "./matrix-grid.js";
import { modelOptions } from "./model-options.js";
import { colorsOf, numberList } from "./number-list.js";

/**
 * @param {Api.ChipConfig} chip
 * @param {number} index
 * @param {Api.Config} draft
 */
export function chipForm(chip, index, draft) {
  const [form, model] = [formFor("chip", index), modelNamed(chip.model)];
  const addresses = model?.addresses ?? [];
  return [
    h(
      "div.fields",
      {},
      Object.values(chipFields(chip, index)),
      form.choice("bus", "Bus", plainChoices(draft.bus.map((bus) => bus.name))),
      selectField(
        form.labelling("model", "Model"),
        chip.model,
        state.models.map(({ name }) => [name, name.toUpperCase()]),
        (name) => changeModel(index, name),
      ),
      chip.custom_address
        ? form.signedWhole("address", "Address")
        : form.choice(
            "address",
            "Address",
            addresses.map((value) => [value, address(value)]),
            { usual: addresses.length === 1 ? addresses[0] : undefined },
          ),
      form.number("gamma", "Gamma", { placeholder: "1", hint: "1 passes levels on unchanged." }),
    ),
    model?.grid && matrixGrid(chip, index),
    advanced(
      form.whole("skip_pixels", "Skipped pixels", {
        placeholder: "0",
        hint: "Dark ones before the first, which are not counted.",
      }),
      form.flag("custom_address", "Custom address", {
        hint: "Accepts one that the model does not usually have.",
      }),
      model && modelOptions(model, chip, index),
      numberList(index, "color_gamma", "Gamma for each colour", {
        names: colorsOf(chip),
        usual: chip.gamma ?? 1,
        hint: "In place of the one gamma.",
      }),
    ),
  ];
}
