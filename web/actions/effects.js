/** The server's effects, with the frame rates that it expects for the selection, and its palettes. */

import { newestOnly } from "../lib/pacing.js";
import { call, Problem } from "../server/api.js";
import { isShowing, state, update, watch } from "../state.js";
import { isZone, selectedTargets } from "./targets.js";

const newest = newestOnly();

export function followEffects() {
  watch(
    () => (isShowing("live") || isShowing("desk")) && `${state.status?.config.etag} ${paths()}`,
    (shown) => shown && loadEffects(),
  );
}

/** The server rates a zone or else every chip, so a selection with a chip in it gets the latter. */
function paths() {
  const selected = selectedTargets();
  if (selected.length === 0 || !selected.every(isZone)) return ["effects"];
  return selected.map(({ name }) => `effects?zone=${encodeURIComponent(name)}`);
}

export function loadEffects() {
  update({ effects: { list: state.effects.list, rated: false } });
  return newest(async () => {
    const asked = paths();
    try {
      if (state.palettes.length === 0) update({ palettes: await call("GET", "palettes") });
      /** @type {Api.Effect[][]} */
      const lists = await Promise.all(asked.map((path) => call("GET", path)));
      update({ effects: { list: slowest(lists), rated: String(asked) === String(paths()) } });
    } catch (error) {
      update({ effects: { ...state.effects, failure: Problem.from(error).message } });
    }
  });
}

/** @param {Api.Effect[][]} lists */
const slowest = (lists) =>
  (lists[0] ?? []).map((effect, index) => ({
    ...effect,
    fps: Math.min(...lists.map((list) => list[index]?.fps ?? effect.fps)),
  }));

/** @param {string | null} name */
export const effectNamed = (name) => state.effects.list.find((effect) => effect.name === name);
