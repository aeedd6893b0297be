/** Names and chooses what a playlist's item or a timetable's row plays. */

import { playableSequences, storedSequence } from "../actions/sequences.js";
import { capitalized } from "../lib/format.js";
import { state } from "../state.js";
import { selectField } from "../ui/field.js";

/** @typedef {keyof Playable} Kind */

/** @param {Playable} playable */
export const nameOf = ({ playlist, sequence, scene }) => playlist ?? sequence ?? scene ?? "";

/** @param {Kind} kind */
function namesOf(kind) {
  const all = {
    playlist: state.config?.draft.playlist,
    sequence: playableSequences(),
    scene: state.status?.scenes,
  };
  return (all[kind] ?? []).map(({ name }) => name);
}

/**
 * @param {import("../ui/field.js").Labelling} labelling
 * @param {Kind[]} kinds
 * @param {Playable} chosen
 * @param {(playable: Playable) => unknown} changed
 * @param {string} [none] What it means to choose nothing, if that is allowed.
 */
export function playableField(labelling, kinds, chosen, changed, none) {
  const labelOf = (/** @type {Kind} */ kind, /** @type {string} */ name) =>
    `${capitalized(kind)}: ${name}`;
  const choices = kinds.flatMap((kind) =>
    namesOf(kind).map(
      (name) => /** @type {[Playable, string]} */ ([{ [kind]: name }, labelOf(kind, name)]),
    ),
  );
  const kind = kinds.find((one) => typeof chosen[one] === "string");
  // The config may name a sequence with its file's ending.
  const name = storedSequence(chosen.sequence ?? "")?.name ?? nameOf(chosen);
  if (none) choices.push([{}, none]);
  const listed = choices.find(([choice]) => (kind ? choice[kind] === name : !nameOf(choice)));
  if (!listed) choices.unshift([chosen, kind ? `${labelOf(kind, name)} (missing)` : "Choose…"]);
  return selectField(labelling, listed?.[0] ?? chosen, choices, changed);
}
