/** The fields for the colour or the effect that a command shows. */

import { patternName, words } from "../lib/format.js";
import { state } from "../state.js";
import { colorField, selectField } from "../ui/field.js";

/** @typedef {import("./command-form.js").Editing} Editing */

const WHITE = [255, 255, 255];
/** The server refuses these without an effect. */
const NO_EFFECT = Object.fromEntries(
  ["pattern", "speed", "palette", "size", "direction", "text"].map((key) => [key, undefined]),
);

/** @param {Editing} editing */
export function lookFields(editing) {
  const { form, command } = editing;
  return [
    lookChoice(editing),
    command.pattern !== undefined && [
      paletteChoice(editing),
      form.number("speed", "Speed", { placeholder: "1" }),
    ],
    (command.pattern === "text" || command.text !== undefined) && form.text("text", "Text"),
    Array.isArray(command.color) && colorChoice(editing, command.color),
  ];
}

/** @param {Editing} editing */
function lookChoice({ form, command, amend }) {
  /** @type {[unknown, string][]} */
  const choices = [[undefined, command.pixels ? "A colour for each pixel" : "A colour"]];
  for (const { name } of state.effects.list) choices.push([name, patternName(name)]);
  return selectField(form.labelling("pattern", "Shows"), command.pattern, choices, (pattern) => {
    if (!pattern) return amend({ ...NO_EFFECT, color: command.color ?? WHITE });
    const color = command.pattern ? command.color : undefined;
    amend({
      pattern,
      color,
      pixels: undefined,
      text: pattern === "text" ? command.text : undefined,
    });
  });
}

/** @param {Editing} editing */
function paletteChoice({ form, command, amend }) {
  const { palette, color } = command;
  /** @type {[unknown, string][]} */
  const choices = [
    [undefined, "The effect's own"],
    [WHITE, "One colour"],
  ];
  if (Array.isArray(palette)) choices.push([palette, "Those in the config"]);
  for (const { name } of state.palettes) choices.push([name, words(name)]);
  return selectField(
    form.labelling("palette", "Colours"),
    palette ?? (color ? WHITE : undefined),
    choices,
    (chosen) =>
      amend(
        chosen === WHITE
          ? { color: WHITE, palette: undefined }
          : { color: undefined, palette: chosen },
      ),
  );
}

/**
 * @param {Editing} editing
 * @param {number[]} levels A grey, RGB or RGBW.
 */
function colorChoice({ form, amend }, [red = 0, green = red, blue = red, ...white]) {
  return colorField(form.labelling("color", "Colour"), [red, green, blue], (chosen) =>
    amend({ color: [...chosen, ...white] }),
  );
}
