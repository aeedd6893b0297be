/** The running effect takes each of these without a jump, so they are sent as they move. */

import { show } from "../actions/light.js";
import { state } from "../state.js";
import { selectField, textField } from "../ui/field.js";
import { slider } from "../ui/slider.js";
import { palettes } from "./palettes.js";

/** @type {[Api.Direction, string][]} */
const DIRECTIONS = [
  ["forward", "Forward"],
  ["reverse", "Reverse"],
  ["left", "To the left"],
  ["right", "To the right"],
  ["up", "Up"],
  ["down", "Down"],
];

/** @param {Api.Effect} effect */
export function effectSettings({ name }) {
  const { text, direction } = state.brush;
  return [
    name === "text" &&
      textField({ id: "effect-text", label: "Text to show" }, text, (text) => show({ text })),
    palettes(),
    factorSlider("speed", "Speed"),
    factorSlider("size", "Size"),
    selectField({ id: "direction", label: "Direction" }, direction, DIRECTIONS, (direction) =>
      show({ direction }),
    ),
  ];
}

/**
 * From an eighth to eight times the usual.
 * @param {"speed" | "size"} setting
 * @param {string} label
 */
export function factorSlider(setting, label) {
  const factor = state.brush[setting];
  return slider({
    label,
    value: Math.round(4 * Math.log2(factor)),
    text: `${Number(factor.toPrecision(2))}×`,
    min: -12,
    max: 12,
    step: 1,
    moved: (quarterOctaves) => show({ [setting]: 2 ** (quarterOctaves / 4) }),
  });
}
