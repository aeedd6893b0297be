/** Works out a chip's colour order from what the user sees when one colour at a time is sent. */

import { chipPath } from "../server/api.js";
import { state, update } from "../state.js";
import { setColorOrder } from "./color-order.js";
import { amendConfig } from "./config.js";
import { attempt } from "./feedback.js";
import { hold } from "./holding.js";
import { named } from "./pixels.js";

const LETTERS = [..."RGBW"];
/** Bright enough to tell, and easy on a supply that has not been proved yet. */
const LEVEL = 128;

/**
 * @param {string} chip
 * @param {string} order
 */
export function startWizard(chip, order) {
  turnTo({ kind: "wizard", task: "color-order", chip, order, seen: [], page: "ask" });
}

/** @param {ColorWizard} wizard */
function turnTo(wizard) {
  update({ dialog: wizard });
  const color = LETTERS.map((_, index) => (index === wizard.seen.length ? LEVEL : 0));
  const look = wizard.page === "saved" ? { pattern: "color_order" } : { color };
  hold([chipPath(wizard.chip, "manual")], look);
}

/** @param {ColorWizard} wizard */
export const unseenColors = ({ order, seen }) =>
  LETTERS.filter((letter) => order.includes(letter) && !seen.includes(letter));

/**
 * @param {ColorWizard} wizard
 * @param {string} letter
 */
export async function answer(wizard, letter) {
  const next = { ...wizard, seen: [...wizard.seen, letter] };
  const unseen = unseenColors(next);
  if (unseen.length > 1) return turnTo(next);

  // Each colour went to the place that the present order has for it, so what was seen sits there.
  const seen = [...next.seen, ...unseen];
  const order = [...wizard.order].map((sent) => seen[LETTERS.indexOf(sent)]).join("");
  if (await saveOrder(wizard, order)) turnTo({ ...wizard, order, page: "saved" });
}

/**
 * For pixels that have one LED more or less than the chip is set to.
 * @param {ColorWizard} wizard
 */
export async function switchWhite(wizard) {
  const order = wizard.order.includes("W") ? wizard.order.replace("W", "") : `${wizard.order}W`;
  if (await saveOrder(wizard, order)) startWizard(wizard.chip, order);
}

/**
 * Whether it is saved, and the wizard is still open.
 * @param {ColorWizard} wizard
 * @param {string} order
 */
async function saveOrder(wizard, order) {
  /** @type {ColorWizard} */
  const saving = { ...wizard, page: "saving" };
  update({ dialog: saving });
  const saved = await attempt(
    amendConfig((config) => setColorOrder(config, named(config.chip, wizard.chip), order)),
  );
  if (state.dialog !== saving) return false;
  if (!saved) update({ dialog: wizard });
  return saved;
}
