import { call, chipPath } from "../server/api.js";
import { attempt } from "./feedback.js";
import { targetPath } from "./targets.js";

const IDENTIFY_SECONDS = 10;

/**
 * @param {Target[]} targets
 * @param {boolean} on
 */
export function identify(targets, on) {
  const body = { seconds: on ? IDENTIFY_SECONDS : 0 };
  attempt(
    Promise.all(targets.map((target) => call("POST", `${targetPath(target)}/identify`, body))),
  );
}

/** @param {Api.Chip} chip */
export const diagnose = ({ name }) => attempt(call("POST", chipPath(name, "diagnose")));

/** @param {Api.Chip} chip */
export const reset = ({ name }) =>
  attempt(call("POST", chipPath(name, "reset")), `“${name}” has been reset.`);
