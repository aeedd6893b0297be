/** Works out a matrix's wiring from where the user sees one LED at a time. */

import { upTo } from "../lib/lists.js";
import { newestOnly } from "../lib/pacing.js";
import { call, chipPath } from "../server/api.js";
import { state, update } from "../state.js";
import { editDraft } from "./config.js";
import { attempt, closeDialog } from "./feedback.js";
import { asPairs, gridOf, ledsIn, placeAmong } from "./matrix.js";
import { colorOrderOf, mostPixels, named } from "./pixels.js";

/** The server puts the LED out by itself, so a page that is closed leaves nothing behind. */
const LIT_SECONDS = 20;
const RENEW_MS = 8000;

const newest = newestOnly();
let renewal = 0;

/** @param {Api.ChipConfig} chip */
export function startMatrixWizard(chip) {
  const [grid, order, off] = [gridOf(chip), colorOrderOf(chip), ledsIn(chip, "leds_off")];
  const all = upTo(grid.sw).flatMap((sw) => upTo(grid.cs).map((cs) => ({ sw, cs })));
  const pixels = Math.floor(all.length / order.length);
  const across = Math.min(grid.cs, pixels);
  turnTo({
    kind: "wizard",
    task: "matrix",
    chip: chip.name,
    order,
    leds: all.filter((led) => placeAmong(off, led) < 0),
    off: all.filter((led) => placeAmong(off, led) >= 0),
    across,
    down: Math.ceil(pixels / across),
    seen: null,
  });
}

/**
 * The one that is asked about.
 * @param {MatrixWizard} wizard
 */
export const litLed = ({ leds, seen }) => (seen ? leds[seen.length] : undefined);

/** @param {MatrixWizard} wizard */
export function turnTo(wizard) {
  update({ dialog: wizard });
  light(wizard.chip, litLed(wizard));
}

/**
 * @param {string} chip
 * @param {Api.Led} [led]
 */
function light(chip, led) {
  const wasLit = renewal !== 0;
  clearTimeout(renewal);
  renewal = led ? setTimeout(() => light(chip, isOpen() ? led : undefined), RENEW_MS) : 0;
  if (!led && !wasLit) return;
  const body = { led, seconds: led ? LIT_SECONDS : 0 };
  newest(() => attempt(call("POST", chipPath(chip, "identify"), body)));
}

const isOpen = () => state.dialog?.kind === "wizard" && state.dialog.task === "matrix";

/** @param {MatrixWizard} wizard */
export function endMatrixWizard({ chip }) {
  closeDialog();
  light(chip);
}

/**
 * LEDs that were not seen stand in where a pixel lacks a colour. They also stand in for missing
 * pixels if there are enough, so that a dead LED does not move those after it. `null` if some pixel
 * cannot be made whole.
 * @param {MatrixWizard} wizard
 */
export function wiringFound({ leds, off, order, seen }) {
  const [slots, colors] = [seen ?? [], order.length];
  const dark = [...leds.filter((_, asked) => typeof slots[asked] !== "number"), ...off];
  const found = new Set(slots.flatMap((slot) => (slot === null ? [] : Math.floor(slot / colors))));
  const all = upTo(Math.max(-1, ...found) + 1).map((pixel) => pixel - 1);
  const fits = (/** @type {number[]} */ pixels) =>
    pixels.length > 0 && pixels.length * colors <= leds.length + off.length;
  const pixels = [all, all.filter((pixel) => found.has(pixel))].find(fits);
  if (!pixels) return null;

  /** @type {Api.Led[]} */
  const standIns = [];
  const map = pixels.flatMap((pixel) =>
    [...order].flatMap((_, color) => {
      const led = leds[slots.indexOf(pixel * colors + color)];
      if (led) return [led];
      standIns.push(...dark.splice(0, 1));
      return standIns.slice(-1);
    }),
  );
  return { map, standIns, pixels: pixels.length };
}

/** @param {MatrixWizard} wizard */
export function useWiring(wizard) {
  const found = wiringFound(wizard);
  endMatrixWizard(wizard);
  editDraft((draft) => {
    const chip = named(draft.chip, wizard.chip);
    if (!chip || !found) return;
    const off = ledsIn(chip, "leds_off");
    chip.map = asPairs(found.map);
    chip.leds_off = asPairs([...off, ...found.standIns.filter((led) => placeAmong(off, led) < 0)]);
    if (Number(chip.pixels) > mostPixels(chip)) chip.pixels = undefined;
  });
}
