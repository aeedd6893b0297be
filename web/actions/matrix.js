/** Edits which LED of a matrix shows what. */

import { ledName } from "../lib/format.js";
import { editDraft } from "./config.js";
import { modelNamed } from "./pixels.js";

/** @typedef {"map" | "leds_off"} LedList */

/**
 * The lines that are in use, which may be fewer than the model has.
 * @param {Api.ChipConfig} chip
 * @returns {Api.Grid}
 */
export function gridOf(chip) {
  const { sw, cs } = modelNamed(chip.model)?.grid ?? { sw: 0, cs: 0 };
  return { sw: Math.min(sw, Number(chip.scan_lines) || sw), cs };
}

/**
 * A file may write an LED as a pair, or as a table.
 * @param {Api.ChipConfig} chip
 * @param {LedList} key
 * @returns {Api.Led[]}
 */
export function ledsIn(chip, key) {
  const list = Array.isArray(chip[key]) ? chip[key] : [];
  return list.map((led) => (Array.isArray(led) ? { sw: led[0], cs: led[1] } : led));
}

/**
 * Its place in the list, or -1.
 * @param {Api.Led[]} leds
 * @param {Api.Led} led
 */
export const placeAmong = (leds, led) => leds.map(ledName).indexOf(ledName(led));

/** @param {Api.Led[]} leds */
export const asPairs = (leds) => (leds.length > 0 ? leds.map(({ sw, cs }) => [sw, cs]) : undefined);

/**
 * @param {number} index
 * @param {LedList} key
 * @param {(leds: Api.Led[]) => Api.Led[]} change
 */
function editLeds(index, key, change) {
  editDraft(({ chip: { [index]: chip } }) => {
    if (chip) chip[key] = asPairs(change(ledsIn(chip, key)));
  });
}

/**
 * Adds an LED at the end of a list, or takes it out.
 * @param {number} index
 * @param {LedList} key
 * @param {Api.Led} led
 */
export function toggleLed(index, key, led) {
  editLeds(index, key, (leds) => {
    const others = leds.filter((other) => ledName(other) !== ledName(led));
    return others.length < leds.length ? others : [...leds, led];
  });
}

/**
 * @param {number} index
 * @param {LedList} key
 */
export const clearLeds = (index, key) => editLeds(index, key, () => []);
