import { channelsOf, patchesOn } from "../actions/addresses.js";
import { commandName } from "../desk/names.js";
import { h } from "../lib/dom.js";
import { span } from "../lib/format.js";
import { state } from "../state.js";

/**
 * The pixel patches, fixtures and triggers that read a universe, in the order of their channels.
 * @param {number} universe
 * @param {Api.Status} status
 */
export function readers(universe, { fixtures }) {
  const saved = state.config?.saved;
  if (!saved) return null;
  const isOn = (/** @type {{ universe?: number | null }} */ one) => one.universe === universe;
  const all = [
    ...patchesOn(saved, universe).map(({ patch, first, last }) => ({
      first,
      last,
      name: `Pixels of “${patch.zone ?? patch.chip}”`,
    })),
    ...fixtures.filter(isOn).map((one) => ({ ...channelsOf(one), name: `Fixture “${one.label}”` })),
    ...saved.trigger.filter(isOn).map(({ channel, command }) => ({
      first: Number(channel),
      last: Number(channel),
      name: `Trigger: ${commandName(command)}`,
    })),
  ];
  const items = all
    .sort((one, other) => one.first - other.first)
    .map(({ first, last, name }) => h("li", {}, h("strong", {}, span(first, last)), ` ${name}`));
  return h("ul.readers.note", { "aria-label": "Read by" }, items);
}
