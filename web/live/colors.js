import { show } from "../actions/light.js";
import { hasWhite, targets } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { percent } from "../lib/format.js";
import { state } from "../state.js";
import { icon } from "../ui/icon.js";
import { slider } from "../ui/slider.js";

const COLORS = {
  Red: "#ff0000",
  Orange: "#ff5a00",
  Yellow: "#ffd000",
  Green: "#00ff00",
  Cyan: "#00e0ff",
  Blue: "#0000ff",
  Violet: "#8000ff",
  Pink: "#ff0090",
  "Warm white": "#ffb060",
  White: "#ffffff",
  Off: "#000000",
};

/** @param {string} look What a colour is shown as: solid, or the effect that is playing. */
export function colors(look) {
  const { color: chosen, white, palette } = state.brush;
  const swatch = (/** @type {[string, string]} */ [name, color]) =>
    h("button.swatch", {
      title: name,
      vars: { color },
      "aria-label": name,
      "aria-pressed": color === chosen,
      onclick: () => show({ look, color, white: 0, palette: null }),
    });
  const picker = h("input", {
    type: "color",
    value: chosen ?? "#ffffff",
    "aria-label": "Any colour",
    oninput: (event) => show({ look, color: event.currentTarget.value, palette: null }),
  });
  const ownColors = h(
    "button.link",
    { onclick: () => show({ look, color: null, palette: null }) },
    "Let the effect choose",
  );
  return [
    h(
      "fieldset",
      {},
      h("legend", {}, "Colour", look !== "solid" && (chosen || palette) && ownColors),
      h(
        "div.swatches",
        {},
        Object.entries(COLORS).map(swatch),
        h("label.swatch.picker", { title: "Any colour" }, icon("plus"), picker),
      ),
    ),
    targets().some(hasWhite) &&
      slider({
        label: "White LED",
        value: white,
        text: percent(white / 255),
        max: 255,
        step: 1,
        moved: (level) => show({ look, white: level, color: chosen ?? COLORS.Off, palette: null }),
      }),
  ];
}
