import { identify } from "../actions/chips.js";
import { release, select, selectedChips, setBrush, show, targetChips } from "../actions/light.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { slider } from "../ui/slider.js";
import { palette } from "./palette.js";
import { pixelRange } from "./pixel-range.js";

const EFFECTS = {
  solid: "Solid",
  rainbow: "Rainbow",
  comet: "Comet",
  twinkle: "Twinkle",
  wipe: "Wipe",
  pulse: "Pulse",
};
const TESTS = {
  color_order: "Colour order",
  chase: "Chase",
  counter: "Pixel counter",
  universes: "Universes",
};
/** @type {Record<string, string>} */
const LEGENDS = {
  color_order: "You should see one red pixel, two green, three blue and four white.",
  chase: "One pixel walks from the first to the last.",
  counter: "The first pixel is white, every 10th blue, every 50th green and every 100th red.",
  universes: "Each universe has a colour of its own, and starts with a white pixel.",
};
const TAKE_A_COLOR = ["comet", "twinkle", "wipe", "pulse", "chase"];
const TAKE_A_SPEED = ["rainbow", ...TAKE_A_COLOR];

export function manualControl() {
  const [selected, chips] = [selectedChips(), targetChips()];
  const isManual = chips.some((chip) => chip.control === "manual");
  const isIdentifying = chips.some((chip) => chip.identifying);
  const look = (isManual && state.brush.look) || "";
  const names = selected.map((chip) => chip.name).join(", ");
  return card(
    {
      title: "Manual control",
      about: names ? `On ${names}` : "On all chips. Pick some on the stage to narrow it.",
      actions: names !== "" && button("All chips", () => select([]), { class: "small" }),
    },
    selected.length === 1 && selected.map(pixelRange),
    palette(TAKE_A_COLOR.includes(look) ? look : "solid"),
    looks("Effects", EFFECTS, look),
    speedSlider(TAKE_A_SPEED.includes(look)),
    looks("Test patterns", TESTS, look),
    LEGENDS[look] && h("p.note", {}, LEGENDS[look]),
    h(
      "div.tiles.two.apart",
      {},
      button("Identify", () => identify(chips, !isIdentifying), { "aria-pressed": isIdentifying }),
      button("Release", release, { class: isManual && "warn", disabled: !isManual }),
    ),
  );
}

/**
 * @param {string} title
 * @param {Record<string, string>} labels
 * @param {string} shown
 */
function looks(title, labels, shown) {
  const tiles = Object.entries(labels).map(([look, label]) =>
    button(label, () => show({ look }), { "aria-pressed": look === shown }),
  );
  const columns = tiles.length % 3 === 0 ? "three" : "two";
  return h("fieldset", {}, h("legend", {}, title), h("div.tiles", { class: columns }, tiles));
}

/**
 * A new speed starts the effect afresh, so it is sent when the slider is let go.
 * @param {boolean} isMoving
 */
function speedSlider(isMoving) {
  const { speed } = state.brush;
  return slider({
    label: "Speed",
    value: Math.round(4 * Math.log2(speed)),
    text: `${Number(speed.toPrecision(2))}×`,
    min: -12,
    max: 12,
    step: 1,
    moved: (quarterOctaves) => setBrush({ speed: 2 ** (quarterOctaves / 4) }),
    settled: () => isMoving && show({}),
  });
}
