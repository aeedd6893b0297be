import { update } from "../state.js";

/**
 * Goes to something within a view. Left to a link, the step would be drawn at a time unknown, too
 * late to take the focus.
 * @param {string} place Like `setup/chips`.
 * @param {string | null} expanded
 * @param {() => HTMLElement | null} find What is to take the focus there.
 */
export function reveal(place, expanded, find) {
  const [view = "", step = ""] = place.split("/");
  history.pushState(null, "", `#${place}`);
  update({ route: { view, step }, expanded });
  requestAnimationFrame(() => find()?.focus());
}

/** @param {string} name Of a chip, whose row under Buses may be the last of 25. */
export const revealChip = (name) =>
  reveal("buses", null, () => document.getElementById(chipRowId(name)));

/** @param {string} name */
export const chipRowId = (name) => `chip-${encodeURIComponent(name)}`;
