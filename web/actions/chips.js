import { call, chipPath } from "../server/api.js";
import { attempt } from "./feedback.js";

const IDENTIFY_SECONDS = 10;

/**
 * @param {Api.Chip[]} chips
 * @param {boolean} on
 */
export function identify(chips, on) {
  const body = { seconds: on ? IDENTIFY_SECONDS : 0 };
  attempt(Promise.all(chips.map(({ name }) => call("POST", chipPath(name, "identify"), body))));
}

/** @param {Api.Chip} chip */
export const diagnose = ({ name }) => attempt(call("POST", chipPath(name, "diagnose")));

/** @param {Api.Chip} chip */
export const reset = ({ name }) =>
  attempt(call("POST", chipPath(name, "reset")), `“${name}” has been reset.`);
