/** Finds the place in the setup for each of the server's faults. */

import { state } from "../state.js";

/** @type {Record<string, string>} */
const STEP_OF_LIST = {
  bus: "buses",
  chip: "chips",
  supply: "chips",
  zone: "zones",
  patch: "patch",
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

/** @param {Api.Fault} fault */
export const stepOf = ({ field }) => STEP_OF_LIST[pathOf(field)[0] ?? ""] ?? "settings";
