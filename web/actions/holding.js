/** Manual control that lasts only while a dialog is open, so that no console is left held off. */

import { inTurn } from "../lib/pacing.js";
import { call, credentials } from "../server/api.js";
import { state, watch } from "../state.js";
import { attempt } from "./feedback.js";

/** Or a quick close could overtake the look, and leave it on. */
const queue = inTurn();
/** @type {Set<string>} */
const held = new Set();

/**
 * @param {string[]} paths The `manual` routes of chips or zones.
 * @param {object} look
 */
export function hold(paths, look) {
  const show = async (/** @type {string} */ path) => {
    held.add(path);
    await call("PUT", path, look);
  };
  attempt(queue(() => allOf(paths.map(show))));
}

function letGo() {
  const release = async (/** @type {string} */ path) => {
    await call("DELETE", path).catch((problem) => {
      // One that has been removed meanwhile is held no more.
      if (problem.status !== 404) throw problem;
    });
    held.delete(path);
  };
  attempt(queue(() => allOf([...held].map(release))));
}

/**
 * Fails only once all are over, so that nothing is still on its way when the queue moves on.
 * @param {Promise<unknown>[]} requests
 */
const allOf = (requests) => Promise.allSettled(requests).then(() => Promise.all(requests));

// However the dialog went. If the server was out of reach then, this waits until it is back.
watch(
  () => state.connection === "online" && !state.dialog,
  (isFree) => isFree && letGo(),
);

addEventListener("pagehide", () => {
  for (const path of held) {
    const options = { method: "DELETE", headers: credentials(), keepalive: true };
    // There is nobody left to tell of a failure.
    fetch(`/api/v1/${path}`, options).catch(() => {});
  }
});
