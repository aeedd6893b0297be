import { clearLeds, gridOf, ledsIn, placeAmong, toggleLed } from "../actions/matrix.js";
import { startMatrixWizard } from "../actions/matrix-wizard.js";
import { colorOrderOf, modelNamed, named } from "../actions/pixels.js";
import { h } from "../lib/dom.js";
import { ledName } from "../lib/format.js";
import { upTo } from "../lib/lists.js";
import { runningChip, state, update } from "../state.js";
import { button } from "../ui/button.js";
import { fieldGroup } from "../ui/field.js";
import { formFor } from "./form.js";

const LISTS = /** @type {const} */ ({
  map: {
    label: "Put in order",
    hint: "Click the LEDs in the order of the pixels, and again to take one out.",
    clear: "Use the usual order",
  },
  leds_off: {
    label: "Switch off",
    hint: "Click the LEDs that are to stay dark. Diagnosis leaves them out.",
    clear: "Switch all on",
  },
});

/**
 * A matrix's LEDs where their lines cross, each with the pixel that it shows.
 * @param {Api.ChipConfig} chip
 * @param {number} index
 */
export function matrixGrid(chip, index) {
  const [form, key, order] = [formFor("chip", index), state.ledList, colorOrderOf(chip)];
  const colors = key === "map" && order.length > 1 ? ` Each pixel takes ${order}.` : "";
  const labelling = form.labelling("map", "LED wiring", { hint: LISTS[key].hint + colors });
  const fault = labelling.fault || form.labelling("leds_off", "").fault;
  const modes = /** @type {const} */ (["map", "leds_off"]).map((ledList) =>
    button(LISTS[ledList].label, () => update({ ledList }), {
      class: "small",
      "aria-pressed": ledList === key,
    }),
  );
  // The wizard lights the chip as it runs.
  const saved = named(state.config?.saved.chip ?? [], chip.name);
  const isSaved = ["model", "bus", "address", "scan_lines", "leds_off"].every(
    (same) => JSON.stringify(saved?.[same]) === JSON.stringify(chip[same]),
  );
  return fieldGroup({ ...labelling, fault }, [
    h(
      "div.row",
      {},
      modes,
      h("span.grow"),
      ledsIn(chip, key).length > 0 &&
        button(LISTS[key].clear, () => clearLeds(index, key), { class: "small" }),
      button(
        isSaved ? "Find the wiring" : "Save to find the wiring",
        () => startMatrixWizard(chip),
        {
          class: "small",
          disabled: !isSaved,
        },
      ),
    ),
    grid(chip, index),
  ]);
}

/**
 * The chip's own order, or else the usual one if the running chip can tell it.
 * @param {Api.ChipConfig} chip
 */
function orderShown(chip) {
  const [own, order, running] = [ledsIn(chip, "map"), colorOrderOf(chip), runningChip(chip.name)];
  if (own.length > 0) return { leds: own, letters: order, isOwn: true };
  const saved = named(state.config?.saved.chip ?? [], chip.name);
  const isUsual = !saved?.map && running?.model === chip.model && running.color_order === order;
  const letters = order.length > 1 ? "RGBW".slice(0, order.length) : order;
  return { leds: (isUsual && running.matrix?.leds) || [], letters, isOwn: false };
}

/**
 * @param {Api.ChipConfig} chip
 * @param {number} index
 */
function grid(chip, index) {
  const [all, inUse, key] = [modelNamed(chip.model)?.grid, gridOf(chip), state.ledList];
  const [{ leds, letters, isOwn }, off] = [orderShown(chip), ledsIn(chip, "leds_off")];
  const cell = (/** @type {Api.Led} */ led) => {
    const [place, isOff] = [placeAmong(leds, led), placeAmong(off, led) >= 0];
    const isListed = key === "map" ? isOwn && place >= 0 : isOff;
    const color = letters.length > 1 ? letters[place % letters.length] : "";
    const pixel = place >= 0 && `${Math.floor(place / letters.length) + 1}${color}`;
    return h(
      "button.matrix-led",
      {
        class: [isOwn && pixel && "own", isOff && "off"].filter(Boolean).join(" "),
        "aria-label": [ledName(led), pixel && `pixel ${pixel}`, isOff && "off"]
          .filter(Boolean)
          .join(", "),
        "aria-pressed": isListed,
        disabled: led.sw > inUse.sw && !isListed,
        vars: led,
        onclick: () => toggleLed(index, key, led),
      },
      pixel,
    );
  };
  const [rows, columns] = [upTo(all?.sw ?? 0), upTo(all?.cs ?? 0)];
  return h(
    "div.matrix-grid",
    {},
    columns.map((cs) => h("span.note", { vars: { sw: 0, cs } }, `CS${cs}`)),
    rows.map((sw) => [
      h("span.note", { vars: { sw, cs: 0 } }, `SW${sw}`),
      columns.map((cs) => cell({ sw, cs })),
    ]),
  );
}
