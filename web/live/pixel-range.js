import { MOST_RUNS, rangeOn, runsOn, select, setRange } from "../actions/light.js";
import { targetPath } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { sum } from "../lib/lists.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { textField } from "../ui/field.js";

/** @param {Target} target */
export function pixelRange(target) {
  if (state.area) return pickedArea(target, state.area);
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

/**
 * @param {Target} target
 * @param {PixelRun[]} area
 */
function pickedArea(target, area) {
  const pixels = sum(area, ({ first, last }) => last - first + 1);
  const fault =
    area.length > MOST_RUNS
      ? "They lie in too many pieces along the wire. Pick a smaller area."
      : "Drag over some pixels to pick them.";
  return [
    h(
      "div.row",
      {},
      h("p.grow", {}, `${counted(pixels, "pixel")} picked`),
      button("All its pixels", () => select([targetPath(target)]), { class: "small" }),
    ),
    !runsOn(target) && h("p.fault", {}, fault),
  ];
}
