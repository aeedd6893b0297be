/** The fixtures that a console patches: edits to the draft's, and what the running ones do. */

import { state, update } from "../state.js";
import { FOOTPRINTS, freeAddress } from "./addresses.js";
import { editDraft } from "./config.js";
import { chipsOf, isZone } from "./targets.js";

/** For the first zone that has none yet, or with no zones for the first such chip. */
export function addFixture() {
  editDraft((draft) => {
    const list = draft.zone.length > 0 ? "zone" : "chip";
    const bare = draft[list].find(({ name }) => !draft.fixture.some((one) => one[list] === name));
    const mode = draft.fixture.at(-1)?.mode ?? "effects";
    update({ expanded: `fixture[${draft.fixture.length}]` });
    draft.fixture.push({ [list]: bare?.name, ...freeAddress(draft, FOOTPRINTS[mode]), mode });
  });
}

/**
 * @param {number} index
 * @param {Api.FixtureConfig} change
 */
export const amendFixture = (index, change) =>
  editDraft((draft) => Object.assign(draft.fixture[index] ?? {}, change));

/**
 * There is none while its address, its mode or its LEDs are unsaved.
 * @param {Api.FixtureConfig} fixture
 */
export function runningFixture({ zone, chip, universe = 1, channel = 1, mode = "effects" }) {
  const keyOf = (/** @type {Api.FixtureConfig} */ one) =>
    JSON.stringify([one.zone, one.chip, one.universe, one.channel, one.mode]);
  const key = keyOf({ zone, chip, universe, channel, mode });
  return state.status?.fixtures.find((running) => keyOf(running) === key);
}

/**
 * Whether a console's fixture keeps all of a chip or a zone dark.
 * @param {Target} target
 */
export function isHeldDark(target) {
  const dark = state.status?.fixtures.filter((fixture) => fixture.holds_dark) ?? [];
  if (dark.length === 0) return false;
  if (isZone(target) && dark.some(({ zone }) => zone === target.name)) return true;
  // A wider fixture still counts as dark while manual control lights this part of it.
  if (target.control === "manual") return false;
  return chipsOf(target).every(({ name }) =>
    dark.some(({ zone, chip }) => !zone && (chip ?? name) === name),
  );
}
