/** Makes the change to the config that the server offers with a hint. */

import { pathOf } from "../setup/faults.js";
import { state } from "../state.js";
import { amendConfig } from "./config.js";
import { attempt } from "./feedback.js";

/** @param {NonNullable<Api.Hint["cure"]>} cure */
export function applyCure({ fields, value }) {
  const saved = state.config?.saved;
  return attempt(
    amendConfig((config) => {
      for (const path of fields.map(pathOf)) {
        const key = String(path.pop());
        Object.assign(tableAt(path, config, saved) ?? {}, { [key]: value });
      }
    }),
  );
}

/**
 * The path counts the entries of the saved config. A draft may have moved or removed them.
 * @param {Path} path
 * @param {unknown} config
 * @param {unknown} saved
 * @returns {object | undefined}
 */
function tableAt([step, ...rest], config, saved) {
  if (step === undefined || !config) return config ?? undefined;
  const original = Object(saved)[step];
  const isIt = (/** @type {unknown} */ entry) => identity(entry) === identity(original);
  const here = Object(config)[step];
  const found = Array.isArray(config) && !isIt(here) ? config.find(isIt) : here;
  return tableAt(rest, found, original);
}

/** @param {unknown} entry */
function identity(entry) {
  const { name, chip, zone, first_pixel } = Object(entry);
  return JSON.stringify([name, chip, zone, first_pixel ?? 1]);
}
