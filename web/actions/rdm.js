/** A console may set fixtures by RDM at any time. That should not cost the user their draft. */

const SETTABLE = /** @type {const} */ (["channel", "mode", "label"]);

/**
 * The draft with what has changed from `saved` to `latest`. There is none if that is more than RDM
 * can set, or if it clashes with the user's own edits.
 * @param {Api.Config} draft
 * @param {Api.Config} saved
 * @param {Api.Config} latest
 */
export function withRdmEdits(draft, saved, latest) {
  const isOfFixtures = JSON.stringify(saved.fixture) !== JSON.stringify(latest.fixture);
  if (!isOfFixtures || unsettable(saved) !== unsettable(latest)) return null;
  const merged = structuredClone(draft);
  for (const [index, before] of saved.fixture.entries()) {
    const own = merged.fixture[placeIn(draft, before, saved)];
    for (const key of SETTABLE) {
      const value = latest.fixture[index]?.[key];
      if (value === before[key]) continue;
      if (!own || (own[key] !== before[key] && own[key] !== value)) return null;
      Object.assign(own, { [key]: value });
    }
  }
  return merged;
}

/** @param {Api.Config} config */
function unsettable(config) {
  const fixture = config.fixture.map(({ channel, mode, label, ...rest }) => rest);
  return JSON.stringify({ ...config, fixture });
}

/**
 * The draft may have moved a saved fixture, or renamed its zone. So it is known by its LEDs or else
 * by its address, as long as no other fixture has the same.
 * @param {Api.Config} draft
 * @param {Api.FixtureConfig} fixture
 * @param {Api.Config} saved
 */
function placeIn(draft, fixture, saved) {
  for (const keys of /** @type {const} */ ([
    ["zone", "chip"],
    ["universe", "channel"],
  ])) {
    const isAlike = (/** @type {Api.FixtureConfig} */ other) =>
      keys.every((key) => other[key] === fixture[key]);
    if ([draft, saved].every((config) => config.fixture.filter(isAlike).length === 1)) {
      return draft.fixture.findIndex(isAlike);
    }
  }
  return -1;
}
