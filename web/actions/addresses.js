/** Which channels of the console's universes a config uses, and which are free. */

import { endOf, roomFrom } from "./patching.js";

const CHANNELS = 512;
const LAST_UNIVERSE = 63_999;

/** @type {Record<Api.FixtureMode, number>} */
export const FOOTPRINTS = { dimmer: 1, color: 5, effects: 13 };

/** @typedef {{ first: number, last: number }} Channels */

/** @param {Api.FixtureConfig} fixture */
export function channelsOf({ channel = 1, mode = "effects" }) {
  return { first: Number(channel), last: Number(channel) + FOOTPRINTS[mode] - 1 };
}

/**
 * Each patch that reads the universe, with its channels there.
 * @param {Api.Config} config
 * @param {number} universe
 */
export function patchesOn(config, universe) {
  return config.patch.flatMap((patch) => {
    const [start, end] = [patch.universe ?? 1, endOf(config, patch)];
    if (!(start <= universe && universe <= end.universe)) return [];
    const first = universe === start ? Number(patch.channel ?? 1) : 1;
    const next = universe === end.universe ? end.channel : first + roomFrom(config, patch, first);
    return { patch, first, last: next - 1 };
  });
}

/**
 * @param {Api.Config} config
 * @param {number} universe
 * @param {object} [own] The fixture or the trigger that is looking for room.
 * @returns {Channels[]}
 */
function takenOn(config, universe, own) {
  const fixtures = config.fixture.filter((one) => one !== own && (one.universe ?? 1) === universe);
  const triggers = config.trigger.filter((one) => one !== own && one.universe === universe);
  return [
    ...patchesOn(config, universe),
    ...fixtures.map(channelsOf),
    ...triggers.map(({ channel }) => ({ first: Number(channel), last: Number(channel) })),
  ];
}

/**
 * @param {Channels[]} taken
 * @param {Channels} wanted
 */
const fits = (taken, { first, last }) =>
  last <= CHANNELS && !taken.some((other) => other.first <= last && first <= other.last);

/**
 * @param {Api.Config} config
 * @param {Api.FixtureConfig} fixture
 */
export const hasRoom = (config, fixture) =>
  fits(takenOn(config, fixture.universe ?? 1, fixture), channelsOf(fixture));

/**
 * In the universe that the desk has already, or else in the first without pixels. Whatever sends
 * those may fill its whole universe with zeros, which would hold a fixture dark.
 * @param {Api.Config} config
 * @param {number} count
 * @param {Api.FixtureConfig} [own]
 */
export function freeAddress(config, count, own) {
  const roomIn = (/** @type {number} */ universe) => {
    const taken = takenOn(config, universe, own);
    const starts = [1, ...taken.map(({ last }) => last + 1)].filter(Number.isInteger);
    const free = starts.filter(
      (first) => first > 0 && fits(taken, { first, last: first + count - 1 }),
    );
    return free.length > 0 && { universe, channel: Math.min(...free) };
  };
  const others = [...config.trigger, ...config.fixture].filter((other) => other !== own);
  const usual = others
    .map(({ universe }) => universe)
    .filter(Number.isInteger)
    .at(-1);
  let found = typeof usual === "number" && roomIn(usual);
  for (let universe = 1; !found && universe <= LAST_UNIVERSE; universe++) {
    found = patchesOn(config, universe).length === 0 && roomIn(universe);
  }
  return found || { universe: 1, channel: 1 };
}
