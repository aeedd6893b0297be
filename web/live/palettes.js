import { show } from "../actions/light.js";
import { h } from "../lib/dom.js";
import { capitalized } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { icon } from "../ui/icon.js";

const MOST_COLORS = 16;
const FIRST_COLORS = ["#ff5a00", "#0000ff"];

/** @param {Brush["palette"]} palette */
const choose = (palette) => show({ palette, color: null });

export function palettes() {
  const { palette } = state.brush;
  const own = Array.isArray(palette) ? palette : null;
  const ownSwatch = h(
    "button.swatch.own",
    {
      title: "Your own palette",
      "aria-label": "Your own palette",
      "aria-pressed": own !== null,
      onclick: () => choose(own ?? FIRST_COLORS),
    },
    icon("plus"),
  );
  return h(
    "fieldset.stack.close",
    {},
    h("legend", {}, "Palette"),
    h("div.swatches.narrow", {}, state.palettes.map(namedSwatch), ownSwatch),
    own && ownColors(own),
  );
}

/** @param {Api.Palette} palette */
function namedSwatch({ name, colors }) {
  const stops = colors.map((levels) => `rgb(${levels.join(" ")})`);
  return h("button.swatch.blend", {
    title: capitalized(name),
    vars: { stops: [stops[0], ...stops].join() },
    "aria-label": `${capitalized(name)} palette`,
    "aria-pressed": name === state.brush.palette,
    onclick: () => choose(name),
  });
}

/** @param {string[]} colors */
function ownColors(colors) {
  const pickers = colors.map((color, index) =>
    h(
      "label.swatch",
      { vars: { color } },
      h("input", {
        type: "color",
        value: color,
        "aria-label": `Colour ${index + 1} of the palette`,
        oninput: ({ currentTarget }) =>
          choose(colors.map((other, at) => (at === index ? currentTarget.value : other))),
      }),
    ),
  );
  return [
    h("div.swatches.narrow", {}, pickers),
    h(
      "div.tiles.two",
      {},
      button("Add a colour", () => choose([...colors, "#ffffff"]), {
        class: "small",
        disabled: colors.length === MOST_COLORS,
      }),
      button("Drop the last", () => choose(colors.slice(0, -1)), {
        class: "small",
        disabled: colors.length === 1,
      }),
    ),
  ];
}
