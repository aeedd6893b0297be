/** Finds the place in the panel for each of the server's faults. */

import { explained } from "../lib/format.js";
import { state } from "../state.js";

/** @type {Record<string, string>} */
const PLACE_OF_TABLE = {
  bus: "setup/buses",
  chip: "setup/chips",
  supply: "setup/chips",
  zone: "setup/zones",
  patch: "setup/patch",
  fixture: "desk/fixtures",
  trigger: "desk/triggers",
  osc: "desk/triggers",
  playlist: "shows/playlists",
  timetable: "shows/timetable",
  site: "shows/timetable",
  multisync: "shows/sync",
  player: "shows/sync",
};

/**
 * As the server writes it, like `chip[0].address`.
 * @param {Path} path
 */
export const fieldName = (path) =>
  path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .slice(1);

/**
 * @param {string} field
 * @returns {Path}
 */
export const pathOf = (field) =>
  (field.match(/[^.[\]]+/g) ?? []).map((step) => (/^\d+$/.test(step) ? Number(step) : step));

/**
 * The faults of a field, and of all that it holds.
 * @param {Path} path
 */
export function faultsWithin(path) {
  return state.faults.filter(({ field }) => {
    const faulty = pathOf(field);
    return path.every((step, depth) => step === faulty[depth]);
  });
}

/**
 * Those faults as sentences, each said once.
 * @param {Path} path
 */
export const faultText = (path) => [...new Set(faultsWithin(path).map(explained))].join(" ");

/**
 * The view and its step, like `setup/chips`.
 * @param {Api.Fault} fault
 */
export const placeOf = ({ field }) => PLACE_OF_TABLE[pathOf(field)[0] ?? ""] ?? "setup/settings";
