/** Lays chips and zones out over the universes. */

import { state, update } from "../state.js";
import { editDraft } from "./config.js";
import { toast } from "./feedback.js";
import { chipPixels, colorsFed, keysFor, named, runOf, runsOutside, zonePixels } from "./pixels.js";
import { dropUnusedWhite } from "./references.js";
import { shapeOf } from "./shapes.js";

const CHANNELS = 512;

/**
 * A layout's empty cells have channels too.
 * @param {Api.Config} draft
 * @param {Api.PatchConfig} patch
 */
function cellsOf(draft, patch) {
  const [chip, zone] = [named(draft.chip, patch.chip), named(draft.zone, patch.zone)];
  if (!zone) return chip ? chipPixels(chip) : 0;
  return (zone.layout && shapeOf(zone)?.places?.cells) || zonePixels(draft, zone);
}

/**
 * The channels of one pixel.
 * @param {Api.Config} draft
 * @param {Api.PatchConfig} patch
 */
function widthOf(draft, patch) {
  const [colors = 3, ...others] = new Set(colorsFed(draft, patch));
  // LEDs of several kinds take RGB.
  return ((patch.derive_white || others.length > 0 ? 3 : colors) * (patch.depth ?? 8)) / 8;
}

/**
 * How many channels of a universe a patch reads before it runs on into the next.
 * @param {Api.Config} draft
 * @param {Api.PatchConfig} patch
 * @param {number} first
 */
export function roomFrom(draft, patch, first) {
  if (patch.channels_per_universe) return patch.channels_per_universe - first + 1;
  const width = widthOf(draft, patch);
  return Math.floor((CHANNELS - first + 1) / width) * width;
}

/**
 * The universe in which a patch ends, and the channel after its last.
 * @param {Api.Config} draft
 * @param {Api.PatchConfig} patch
 */
export function endOf(draft, patch) {
  const { universe = 1, channel = 1, first_pixel = 1, group = 1 } = patch;
  const pixels = patch.pixels ?? cellsOf(draft, patch) - first_pixel + 1;
  const channels = Math.ceil(pixels / group) * widthOf(draft, patch);
  const overflow = channels - roomFrom(draft, patch, channel);
  if (overflow <= 0) return { universe, channel: channel + channels };
  const room = roomFrom(draft, patch, 1);
  const further = Math.ceil(overflow / room);
  return { universe: universe + further, channel: overflow - (further - 1) * room + 1 };
}

/**
 * @param {Api.Config} draft
 * @param {Api.PatchConfig} patch
 */
export function patchAfterLast(draft, patch) {
  const ends = draft.patch.map((other) => endOf(draft, other).universe);
  const universe = Math.max(0, ...ends.filter(Number.isFinite)) + 1;
  draft.patch.push({ ...patch, universe, channel: 1 });
}

/** @param {Api.Config} draft */
export const patchedZones = (draft) =>
  draft.zone.filter(({ name }) => draft.patch.some((patch) => patch.zone === name));

/**
 * The chips that no patch feeds, of their own or through a zone.
 * @param {Api.Config} draft
 */
export function unpatchedChips(draft) {
  const parts = patchedZones(draft).flatMap((zone) => zone.parts);
  const fed = new Set([...draft.patch, ...parts].map(({ chip }) => chip));
  return draft.chip.map(({ name }) => name).filter((name) => !fed.has(name));
}

export function addPatch() {
  editDraft((draft) => {
    patchAfterLast(draft, { chip: unpatchedChips(draft)[0] ?? draft.chip[0]?.name ?? "" });
    update({ expanded: `patch[${draft.patch.length - 1}]` });
  });
}

/**
 * @param {number} index
 * @param {Pick<Api.PatchConfig, "chip" | "zone">} target
 */
export function setPatchTarget(index, { chip, zone }) {
  editDraft((draft) => {
    Object.assign(draft.patch[index] ?? {}, { chip, zone });
    dropUnusedWhite(draft);
  });
}

/**
 * A pixel may have only one patch, so the chips' patches give up those of the zone. What is left of
 * one keeps its address if it keeps its first pixel.
 * @param {Api.ZoneConfig} zone
 */
export function patchZone(zone) {
  editDraft((draft) => {
    /** @type {Api.PatchConfig[]} */
    const moved = [];
    const changed = new Set();
    draft.patch = draft.patch.flatMap((patch) => {
      const [chip, whole] = [named(draft.chip, patch.chip), runOf(draft, patch)];
      const left = runsOutside(draft, patch, [zone]);
      if (!chip || (left[0]?.first === whole.first && left[0].last === whole.last)) return [patch];
      changed.add(chip.name);
      const rest = left.map((run) => ({ ...patch, ...keysFor(chip, run) }));
      const kept = rest.splice(0, left[0]?.first === whole.first ? 1 : 0);
      moved.push(...rest);
      return kept;
    });
    for (const patch of [{ zone: zone.name }, ...moved]) patchAfterLast(draft, patch);
    if (changed.size === 0) return;
    toast("info", `This changes the patches of ${[...changed].join(", ")}. See the patch sheet.`);
  });
}

/**
 * Patches for all of a chip's pixels outside these zones, in the pixels' order. Those that it has
 * keep their settings.
 * @param {Api.Config} draft
 * @param {Api.ChipConfig} chip
 * @param {Api.ZoneConfig[]} zones
 * @returns {Api.PatchConfig[]}
 */
function patchesFor(draft, chip, zones) {
  const taken = [...zones];
  const own = draft.patch.filter((patch) => patch.chip === chip.name);
  // While its size is mistyped, there is no telling what to cut them to.
  if (!(chipPixels(chip) > 0)) return own;
  const patches = [...own, { chip: chip.name }].flatMap((patch) => {
    const runs = runsOutside(draft, patch, taken)
      .map(({ first, last }) => ({ first, last: Math.min(last, chipPixels(chip)) }))
      .filter(({ first, last }) => first <= last);
    taken.push({ name: "", parts: runs.map((run) => keysFor(chip, run)) });
    return runs.map((run) => ({ ...patch, ...keysFor(chip, run) }));
  });
  return patches.sort((one, other) => (one.first_pixel ?? 1) - (other.first_pixel ?? 1));
}

/**
 * Gives the chips' patches new addresses, around the pixels and the universes of the zones' own.
 * Packed, a chip shares the last universe if it fits in whole.
 */
export function patchAutomatically() {
  const { universe, channels } = state.autoPatch;
  // Whole pixels are the default, and come to 510 channels of RGB.
  const size = channels && { channels_per_universe: channels === CHANNELS ? CHANNELS : undefined };
  editDraft((draft) => {
    const zones = patchedZones(draft);
    const kept = draft.patch.filter((patch) => patch.zone);
    const wanted = draft.chip
      .flatMap((chip) => patchesFor(draft, chip, zones))
      .map((patch) => ({ ...patch, ...size }));
    let next = { universe: Number(universe), channel: 1 };
    const patches = wanted.map((pixels) => {
      const fits = endOf(draft, { ...pixels, ...next }).universe === next.universe;
      const follows = next.channel === 1 || (state.autoPatch.packed && fits);
      const start = follows ? next : { universe: next.universe + 1, channel: 1 };
      const patch = clearOf(kept, draft, { ...pixels, ...start });
      next = endOf(draft, patch);
      return patch;
    });
    draft.patch = [...patches, ...kept];
  });
  update({ expanded: null });
}

/**
 * Moves a patch on until it shares no universe with the others.
 * @param {Api.PatchConfig[]} others
 * @param {Api.Config} draft
 * @param {Api.PatchConfig} patch
 * @returns {Api.PatchConfig}
 */
function clearOf(others, draft, patch) {
  const spanOf = (/** @type {Api.PatchConfig} */ any) => ({
    first: Number(any.universe ?? 1),
    last: Number(endOf(draft, any).universe),
  });
  const own = spanOf(patch);
  const clash = others
    .map(spanOf)
    .find(({ first, last }) => first <= own.last && own.first <= last);
  if (!clash || !Number.isFinite(clash.last)) return patch;
  return clearOf(others, draft, { ...patch, universe: clash.last + 1, channel: 1 });
}
