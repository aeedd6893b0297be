/** Holds a zone with the pattern that shows where its corners are. */

import { inTurn } from "../lib/pacing.js";
import { call } from "../server/api.js";
import { update } from "../state.js";
import { attempt, closeDialog } from "./feedback.js";
import { targetPath } from "./targets.js";

/** Or a quick close could overtake the pattern, and leave it on. */
const queue = inTurn();

/** @param {Api.Zone} zone */
export function startCornerTest(zone) {
  update({ dialog: { kind: "corners", zone } });
  attempt(queue(() => call("PUT", `${targetPath(zone)}/manual`, { pattern: "corners" })));
}

/** @param {Api.Zone} zone */
export function endCornerTest(zone) {
  closeDialog();
  attempt(queue(() => call("DELETE", `${targetPath(zone)}/manual`)));
}
