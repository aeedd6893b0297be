import { rangeOn, releaseAll, select, selectedChips } from "../actions/light.js";
import { h } from "../lib/dom.js";
import { counted, current, dotted, pixelsOf } from "../lib/format.js";
import { sum } from "../lib/lists.js";
import { controlBadge } from "../shell/control.js";
import { state, update } from "../state.js";
import { badge, simulatedBadge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { matrixLayout, stripLayout } from "./layout.js";
import { ledCanvas } from "./led-canvas.js";

const ruler = new ResizeObserver(([entry]) => {
  const width = Math.floor(entry?.contentRect.width ?? 0);
  // Drawing at once could resize the ruler again within this frame, which browsers call an error.
  if (width > 0) requestAnimationFrame(() => update({ stageWidth: width }));
});
/** @type {Element | undefined} */
let measured;

/** @param {Element} element */
function measure(element) {
  if (element === measured) return;
  ruler.disconnect();
  ruler.observe(element);
  measured = element;
}

/** @param {Api.Status} status */
export function stage({ chips, master }) {
  const pixels = sum(chips, (chip) => chip.pixels);
  const milliamps = sum(chips, (chip) => chip.milliamps);
  return card(
    {
      title: "Stage",
      class: "stage",
      badges: master.blackout
        ? badge("bad", "Blacked out")
        : master.brightness === 0 && badge("bad", "Master at zero"),
      about: dotted(counted(pixels, "pixel"), `${current(milliamps)} estimated`),
      actions:
        chips.some((chip) => chip.control === "manual") &&
        button("Release all", releaseAll, { class: "small warn" }),
    },
    h(
      "div.fixtures",
      {},
      h("div.ruler", { rendered: measure }),
      state.stageWidth > 0 && chips.map((chip) => fixture(chip, pixels)),
    ),
  );
}

/**
 * @param {Api.Chip} chip
 * @param {number} pixelsOnStage
 */
function fixture(chip, pixelsOnStage) {
  const { name, matrix } = chip;
  const selected = selectedChips().map((other) => other.name);
  const isSelected = selected.includes(name);
  const layout = matrix
    ? matrixLayout(matrix, chip.color_order.length)
    : stripLayout(chip.pixels, pixelsOnStage, state.stageWidth);
  const toggle = () =>
    select(isSelected ? selected.filter((other) => other !== name) : [...selected, name]);
  return h(
    "button.fixture",
    { key: name, class: matrix ? "matrix" : "strip", "aria-pressed": isSelected, onclick: toggle },
    h(
      "span.fixture-label",
      {},
      h("strong", {}, name),
      h("span.note.grow", {}, pixelsOf(chip.pixels, chip.color_order)),
      condition(chip),
      simulatedBadge(chip),
      controlBadge(chip.control),
    ),
    ledCanvas(name, layout, isSelected && selected.length === 1 ? rangeOn(chip) : null),
  );
}

/** @param {Api.Chip} chip */
function condition({ online, identifying, limited }) {
  if (!online) return badge("bad", "Offline");
  if (identifying) return badge("info", "Identifying");
  return limited && badge("warn", "Limited");
}
