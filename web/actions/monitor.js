import { newestOnly } from "../lib/pacing.js";
import { call, Problem } from "../server/api.js";
import { isShowing, state, update } from "../state.js";

const POLL_MS = 250;

/** The one that was picked, or else the first that a console has sent. */
export function monitoredUniverse() {
  const universes = state.status?.universes ?? [];
  return (
    universes.find(({ universe }) => universe === state.monitored) ??
    universes.find(({ sources, lost }) => sources.length > 0 || lost) ??
    universes[0]
  );
}

async function readLevels() {
  const monitored = monitoredUniverse();
  if (!monitored || !isShowing("inputs")) return;
  /** @type {State["levels"] | Problem} */
  const levels = await call("GET", `universes/${monitored.universe}`).catch(Problem.from);
  update({ levels: levels instanceof Problem ? null : levels });
}

export function followLevels() {
  const poll = newestOnly();
  setInterval(() => poll(readLevels), POLL_MS);
}
