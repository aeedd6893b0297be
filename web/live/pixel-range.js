import { rangeOn, setRange } from "../actions/light.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { textField } from "../ui/field.js";

/** @param {Api.Chip} chip */
export function pixelRange(chip) {
  /**
   * @param {"first" | "last"} end
   * @param {string} label
   * @param {number} usual
   */
  const input = (end, label, usual) =>
    textField(
      { id: `${end}-pixel`, label, placeholder: String(usual) },
      state.range[end],
      (text) => setRange({ [end]: text.trim() ? Number(text) || 0 : undefined }),
      { inputmode: "numeric" },
    );
  return [
    h("div.tiles.two", {}, input("first", "From pixel", 1), input("last", "To pixel", chip.pixels)),
    !rangeOn(chip) && h("p.fault", {}, `Give pixels from 1 to ${chip.pixels}, the lower first.`),
  ];
}
