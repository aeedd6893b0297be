/** What the draft's chips and zones come to in pixels. */

import { sum } from "../lib/lists.js";
import { state } from "../state.js";

/** @typedef {{ first: number, last: number }} Run Pixels of a chip, counted from 1. */

/** @param {string} name */
export const modelNamed = (name) => state.models.find((model) => model.name === name);

/** @param {Api.ChipConfig} chip */
export const colorOrderOf = (chip) =>
  chip.color_order ?? modelNamed(chip.model)?.default_color_order ?? "RGB";

/** @param {Api.ChipConfig} chip */
export function mostPixels(chip) {
  const leds = Array.isArray(chip.map) ? chip.map.length : (modelNamed(chip.model)?.leds ?? 0);
  return Math.floor(leds / colorOrderOf(chip).length) - (Number(chip.skip_pixels) || 0);
}

/** @param {Api.ChipConfig} chip */
export const chipPixels = (chip) => Number(chip.pixels ?? mostPixels(chip));

/**
 * @template {{ name: string }} T
 * @param {T[]} list
 * @param {string | null | undefined} name
 */
export const named = (list, name) => list.find((entry) => entry.name === name);

/**
 * @param {Api.Config} draft
 * @param {Api.ZonePartConfig | Api.PatchConfig} part
 * @returns {Run}
 */
export function runOf(draft, { chip: name, first_pixel = 1, pixels }) {
  const [chip, first] = [named(draft.chip, name), Number(first_pixel)];
  return { first, last: pixels ? first + Number(pixels) - 1 : chip ? chipPixels(chip) : 0 };
}

/**
 * @param {Api.Config} draft
 * @param {Api.ZonePartConfig} part
 */
export function partPixels(draft, part) {
  const { first, last } = runOf(draft, part);
  return Math.max(0, last - first + 1) || 0;
}

/**
 * @param {Api.Config} draft
 * @param {Api.ZoneConfig} zone
 */
export const zonePixels = (draft, zone) => sum(zone.parts, (part) => partPixels(draft, part));

/**
 * What is left of a chip's run without the pixels that these zones have.
 * @param {Api.Config} draft
 * @param {Api.ZonePartConfig | Api.PatchConfig} whole
 * @param {Api.ZoneConfig[]} zones
 */
export function runsOutside(draft, whole, zones) {
  const parts = zones.flatMap((zone) => zone.parts).filter((part) => part.chip === whole.chip);
  let runs = [runOf(draft, whole)];
  for (const taken of parts.map((part) => runOf(draft, part))) {
    runs = runs
      .flatMap(({ first, last }) => [
        { first, last: Math.min(last, taken.first - 1) },
        { first: Math.max(first, taken.last + 1), last },
      ])
      .filter(({ first, last }) => first <= last);
  }
  return runs;
}

/**
 * The keys that give a part or a patch this run, without those that are the default.
 * @param {Api.ChipConfig} chip
 * @param {Run} run
 */
export const keysFor = (chip, { first, last }) => ({
  chip: chip.name,
  first_pixel: first === 1 ? undefined : first,
  pixels: last === chipPixels(chip) ? undefined : last - first + 1,
});

/**
 * The LEDs in a pixel, for each chip that a patch feeds.
 * @param {Api.Config} draft
 * @param {Api.PatchConfig} patch
 */
export function colorsFed(draft, patch) {
  const names = named(draft.zone, patch.zone)?.parts.map((part) => part.chip) ?? [patch.chip];
  const chips = draft.chip.filter(({ name }) => names.includes(name));
  return chips.map((chip) => colorOrderOf(chip).length);
}
