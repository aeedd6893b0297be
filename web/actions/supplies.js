/** Edits to the draft's supplies. */

import { update } from "../state.js";
import { editDraft } from "./config.js";
import { freeName } from "./references.js";

/** A small one, since too low a budget only dims. */
const FIRST_MILLIAMPS = 10_000;

export function addSupply() {
  editDraft((draft) => {
    const free = draft.chip.find(({ name }) => !supplyOf(draft, name));
    const [name, chips] = [freeName("supply", draft.supply), free ? [free.name] : []];
    draft.supply.push({ name, max_milliamps: FIRST_MILLIAMPS, chips });
    update({ expanded: `supply[${draft.supply.length - 1}]` });
  });
}

/**
 * @param {Api.Config} draft
 * @param {string} chip
 */
export const supplyOf = (draft, chip) => draft.supply.find(({ chips }) => chips.includes(chip));

/**
 * A chip has one supply, so it leaves any other.
 * @param {number} index
 * @param {string} chip
 * @param {boolean} isFed
 */
export function setFed(index, chip, isFed) {
  editDraft((draft) => {
    for (const supply of draft.supply) supply.chips = supply.chips.filter((name) => name !== chip);
    if (isFed) draft.supply[index]?.chips.push(chip);
  });
}
