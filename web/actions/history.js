import { state, update } from "../state.js";

const SAMPLE_MS = 500;
export const SAMPLES_KEPT = 60_000 / SAMPLE_MS;

/** The status comes only when it changes, and a plot needs even steps. */
export function recordHistory() {
  setInterval(() => {
    const history = new Map();
    const buses = (state.connection === "online" && state.status?.buses) || [];
    for (const { name, fps, load } of buses) {
      history.set(name, [...(state.history.get(name) ?? []), { fps, load }].slice(-SAMPLES_KEPT));
    }
    update({ history });
  }, SAMPLE_MS);
}
