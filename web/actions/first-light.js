/** Lights new chips for as long as the user looks at them. */

import { chipPath } from "../server/api.js";
import { update } from "../state.js";
import { hold } from "./holding.js";

/** @param {string[]} chips */
export function startFirstLight(chips) {
  update({ dialog: { kind: "wizard", task: "first-light", chips } });
  const paths = chips.map((chip) => chipPath(chip, "manual"));
  // It lights few pixels, which is easy on a supply that has not been proved yet.
  hold(paths, { pattern: "counter" });
}
