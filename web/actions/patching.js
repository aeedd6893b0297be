/** Lays chips out over the universes. */

import { state, update } from "../state.js";
import { editDraft } from "./config.js";

const CHANNELS = 512;

/** @param {string} name */
export const modelNamed = (name) => state.models.find((model) => model.name === name);

/** @param {Api.ChipConfig} chip */
export const colorOrderOf = (chip) =>
  chip.color_order ?? modelNamed(chip.model)?.default_color_order ?? "RGB";

/** @param {Api.ChipConfig} chip */
export function mostPixels(chip) {
  const leds = Array.isArray(chip.map) ? chip.map.length : (modelNamed(chip.model)?.leds ?? 0);
  return Math.floor(leds / colorOrderOf(chip).length);
}

/**
 * The universe in which a patch ends, and the channel after its last.
 * @param {Api.PatchConfig} patch
 * @param {Api.ChipConfig} chip
 */
function endOf(patch, chip) {
  const { universe = 1, channel = 1, first_pixel = 1, depth = 8, group = 1 } = patch;
  const pixels = patch.pixels ?? (chip.pixels ?? mostPixels(chip)) - first_pixel + 1;
  const width = (colorOrderOf(chip).length * depth) / 8;
  const roomFrom = (/** @type {number} */ first) =>
    patch.channels_per_universe
      ? patch.channels_per_universe - first + 1
      : Math.floor((CHANNELS - first + 1) / width) * width;

  const channels = Math.ceil(pixels / group) * width;
  const overflow = channels - roomFrom(channel);
  if (overflow <= 0) return { universe, channel: channel + channels };
  const further = Math.ceil(overflow / roomFrom(1));
  return { universe: universe + further, channel: overflow - (further - 1) * roomFrom(1) + 1 };
}

/**
 * @param {Api.Config} draft
 * @param {string} name
 */
export function patchAfterLast(draft, name) {
  const ends = draft.patch.map((patch) => {
    const chip = draft.chip.find((chip) => chip.name === patch.chip);
    return chip ? endOf(patch, chip).universe : 0;
  });
  const universe = Math.max(0, ...ends.filter(Number.isFinite)) + 1;
  draft.patch.push({ chip: name, universe, channel: 1 });
}

export function addPatch() {
  editDraft((draft) => {
    const unpatched = draft.chip.find(({ name }) => !draft.patch.some(({ chip }) => chip === name));
    patchAfterLast(draft, (unpatched ?? draft.chip[0])?.name ?? "");
    update({ expanded: `patch[${draft.patch.length - 1}]` });
  });
}

/** Replaces every patch. Packed, a chip shares the last universe if it fits in whole. */
export function patchAutomatically() {
  editDraft((draft) => {
    let next = { universe: state.autoPatch.universe, channel: 1 };
    draft.patch = draft.chip.map((chip) => {
      const fits = endOf({ chip: chip.name, ...next }, chip).universe === next.universe;
      const follows = next.channel === 1 || (state.autoPatch.packed && fits);
      const start = follows ? next : { universe: next.universe + 1, channel: 1 };
      const patch = { chip: chip.name, ...start };
      next = endOf(patch, chip);
      return patch;
    });
  });
  update({ expanded: null });
}
