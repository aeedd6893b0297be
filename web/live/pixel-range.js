import { rangeOn, setRange } from "../actions/light.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { textField } from "../ui/field.js";

/** @param {Target} target */
export function pixelRange(target) {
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
    h(
      "div.tiles.two",
      {},
      input("first", "From pixel", 1),
      input("last", "To pixel", target.pixels),
    ),
    !rangeOn(target) &&
      h("p.fault", {}, `Give pixels from 1 to ${target.pixels}, the lower first.`),
  ];
}
