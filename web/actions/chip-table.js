/** Edits many of the draft's chips at once. Chips are known by their places in it. */

import { counted } from "../lib/format.js";
import { state, update } from "../state.js";
import { setColorOrder } from "./color-order.js";
import { editDraft } from "./config.js";
import { toast } from "./feedback.js";
import { colorOrderOf, modelNamed, named } from "./pixels.js";
import { prune, renameAll } from "./references.js";

/** @typedef {"pixels" | "color_order" | "max_milliamps" | "gamma" | "bus"} Setting */

const chips = () => state.config?.draft.chip ?? [];

/** Where a range that is ticked with Shift starts. */
let lastTicked = 0;

/**
 * @param {number} index
 * @param {boolean} isTicked
 * @param {boolean} isRange
 */
export function tick(index, isTicked, isRange) {
  const from = isRange ? lastTicked : index;
  const isChanged = (/** @type {number} */ place) => (place - from) * (place - index) <= 0;
  const ticked = [...chips().keys()].filter((place) =>
    isChanged(place) ? isTicked : state.ticked.includes(place),
  );
  lastTicked = index;
  update({ ticked });
}

/** @param {boolean} isTicked */
export const tickAll = (isTicked) => update({ ticked: isTicked ? [...chips().keys()] : [] });

/**
 * @param {number[]} places
 * @param {Setting} key
 * @param {unknown} value
 */
export function setOnChips(places, key, value) {
  editDraft((draft) => {
    for (const chip of places.map((place) => draft.chip[place])) {
      if (key === "color_order") setColorOrder(draft, chip, String(value));
      else Object.assign(chip ?? {}, { [key]: value });
    }
  });
}

/**
 * Counts on from the last number in `first`, with its leading zeros, and passes over the names that
 * other chips have. A name with no number gets one.
 * @param {number[]} places
 * @param {string} first
 */
export function numberChips(places, first) {
  const [, before = `${first}-`, digits = "1", after = ""] = first.match(/^(.*?)(\d+)(\D*)$/) ?? [];
  const others = chips().filter((_, place) => !places.includes(place));
  let number = BigInt(digits);
  /** @returns {string} */
  const next = () => {
    const name = `${before}${String(number++).padStart(digits.length, "0")}${after}`;
    return named(others, name) ? next() : name;
  };
  renameAll("chip", new Map(places.map((place) => [place, next()])));
}

/** @param {Api.ChipConfig | undefined} chip */
const isMatrix = (chip) => Boolean(chip && modelNamed(chip.model)?.grid);

/**
 * Copies a cell to the chips below it, or only to those of them that are ticked. What suits a strip
 * does not suit a matrix, so each passes the other over.
 * @param {number} index
 * @param {Setting | "name"} key
 */
export function fillDown(index, key) {
  const [all, ticked] = [chips(), state.ticked.filter((place) => place > index)];
  const source = all[index];
  const below = (ticked.length > 0 ? ticked : [...all.keys()]).filter(
    (place) => place > index && isMatrix(all[place]) === isMatrix(source),
  );
  if (!source || below.length === 0) return toast("info", "There is no chip of this kind below.");
  if (key === "name") numberChips([index, ...below], source.name);
  else if (key === "color_order") setOnChips(below, key, colorOrderOf(source));
  else setOnChips(below, key, source[key]);
  toast("info", `Filled down to ${counted(below.length, "chip")}.`);
}

/**
 * @param {number[]} places
 * @param {string | undefined} name
 */
export function setSupplyOfChips(places, name) {
  editDraft((draft) => {
    const moved = places.flatMap((place) => draft.chip[place]?.name ?? []);
    for (const supply of draft.supply) {
      supply.chips = supply.chips.filter((chip) => !moved.includes(chip));
    }
    named(draft.supply, name)?.chips.push(...moved);
  });
}

/** @param {number[]} places */
export function removeChips(places) {
  prune((draft) => {
    draft.chip = draft.chip.filter((_, place) => !places.includes(place));
  });
}
