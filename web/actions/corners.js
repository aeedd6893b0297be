/** Holds a zone with the pattern that shows where its corners are. */

import { update } from "../state.js";
import { hold } from "./holding.js";
import { targetPath } from "./targets.js";

/** @param {Api.Zone} zone */
export function startCornerTest(zone) {
  update({ dialog: { kind: "corners", zone } });
  hold([`${targetPath(zone)}/manual`], { pattern: "corners" });
}
