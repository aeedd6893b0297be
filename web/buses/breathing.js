import { applyBreathing, changeProfile } from "../actions/breathing.js";
import { h } from "../lib/dom.js";
import { ledName } from "../lib/format.js";
import { runningChip, update } from "../state.js";
import { button } from "../ui/button.js";
import { selectField, switchField, textField } from "../ui/field.js";
import { ledGrid } from "./led-grid.js";

/** The only times that the chips can count. */
const RAMPS = [0.21, 0.42, 0.84, 1.68, 3.36, 6.72, 13.44, 26.88];
const TIMES = /** @type {const} */ ([
  ["rise_seconds", "Rise", RAMPS],
  ["hold_seconds", "Hold", [0, ...RAMPS]],
  ["fall_seconds", "Fall", RAMPS],
  ["off_seconds", "Rest", [0, ...RAMPS, 53.76, 107.52]],
]);

/** @param {BreathingEditor} editor */
export function breathingDialog(editor) {
  const [matrix, profile] = [runningChip(editor.chip)?.matrix, editor.profiles[editor.current]];
  const tabs = editor.profiles.map((_, current) =>
    button(`Profile ${current + 1}`, () => update({ dialog: { ...editor, current } }), {
      "aria-pressed": current === editor.current,
    }),
  );
  const content = matrix &&
    profile && [
      h("p.note", {}, "The chip fades the LEDs you pick by itself, whatever the console sends."),
      h("div.tiles.three", {}, tabs),
      ledGrid(matrix.grid, (led) => ledToggle(editor, profile, led)),
      h(
        "div.row",
        {},
        button("All LEDs", () => changeProfile(editor, { leds: matrix.leds }), { class: "small" }),
        button("None", () => changeProfile(editor, { leds: [] }), { class: "small" }),
      ),
      h("div.timing", {}, timing(editor, profile)),
      switchField({ id: "keep", label: "Save in the config too" }, editor.keep, (keep) =>
        update({ dialog: { ...editor, keep } }),
      ),
      button("Apply", () => applyBreathing(editor), { class: "primary" }),
    ];
  return { title: `Breathing of ${editor.chip}`, content };
}

/**
 * @param {BreathingEditor} editor
 * @param {Api.Breath} profile
 * @param {Api.Led} led
 */
function ledToggle(editor, { leds }, led) {
  const isThis = (/** @type {Api.Led} */ other) => ledName(other) === ledName(led);
  const owner = editor.profiles.findIndex((profile) => profile.leds.some(isThis));
  const isOurs = owner === editor.current;
  const toggled = isOurs ? leds.filter((other) => !isThis(other)) : [...leds, led];
  return h(
    "button.led",
    {
      "aria-label": ledName(led),
      "aria-pressed": isOurs,
      onclick: () => changeProfile(editor, { leds: toggled }),
    },
    owner >= 0 && owner + 1,
  );
}

/**
 * @param {BreathingEditor} editor
 * @param {Api.Breath} profile
 */
function timing(editor, profile) {
  /**
   * @param {keyof Api.Breath} key
   * @param {string} label
   * @param {[unknown, string][]} choices
   */
  const choice = (key, label, choices) =>
    selectField({ id: key, label }, profile[key], choices, (value) =>
      changeProfile(editor, { [key]: value }),
    );
  return [
    TIMES.map(([key, label, times]) =>
      choice(
        key,
        label,
        times.map((seconds) => [seconds, `${seconds} s`]),
      ),
    ),
    choice(
      "start",
      "Start with",
      TIMES.map(([key, label]) => [key.replace("_seconds", ""), label]),
    ),
    textField(
      { id: "loops", label: "Loops", placeholder: "Endless" },
      profile.loops || "",
      (text) => changeProfile(editor, { loops: Number(text) || 0 }),
      { inputmode: "numeric" },
    ),
    choice("end", "Then stay", [
      ["off", "Off"],
      ["on", "On"],
    ]),
  ];
}
