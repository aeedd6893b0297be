/** Manual control and identify work alike on a chip and on a zone. Either is a target. */

import { state } from "../state.js";

/**
 * @param {Target} target
 * @returns {target is Api.Zone}
 */
export const isZone = (target) => "parts" in target;

/**
 * Its place in the API, which also tells a zone from a chip of the same name.
 * @param {Target} target
 */
export const targetPath = (target) =>
  `${isZone(target) ? "zones" : "chips"}/${encodeURIComponent(target.name)}`;

/** @returns {Target[]} */
export function selectedTargets() {
  const { zones = [], chips = [] } = state.status ?? {};
  return [...zones, ...chips].filter((target) => state.selection.includes(targetPath(target)));
}

/**
 * What manual control acts on.
 * @returns {Target[]}
 */
export function targets() {
  const selected = selectedTargets();
  return selected.length > 0 ? selected : (state.status?.chips ?? []);
}

/** @param {Target} target */
export function chipsOf(target) {
  if (!isZone(target)) return [target];
  const names = new Set(target.parts.map((part) => part.chip));
  return state.status?.chips.filter(({ name }) => names.has(name)) ?? [];
}

/** @param {Target} target */
export const hasWhite = (target) => chipsOf(target).some((chip) => chip.color_order.length === 4);

/** @param {Target} target */
export const isLine = (target) => (isZone(target) ? target.height === 1 : !target.matrix);

/**
 * Test patterns count as effects here.
 * @param {Target[]} targets
 */
export const runningEffects = (targets) => [
  ...new Set(targets.flatMap((target) => target.pattern ?? [])),
];
