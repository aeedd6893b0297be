/** Renames and removes the draft's entries, and keeps whatever refers to them right. */

import { counted, listed } from "../lib/format.js";
import { update } from "../state.js";
import { editDraft } from "./config.js";
import { toast } from "./feedback.js";
import { colorsFed, named } from "./pixels.js";
import { dropTriggersFor } from "./triggers.js";

/**
 * @param {string} stem
 * @param {{ name: string }[]} others
 */
export function freeName(stem, others) {
  let [name, number] = [stem, 1];
  while (named(others, name)) name = `${stem}-${++number}`;
  return name;
}

/** @typedef {"bus" | "chip" | "zone"} Referred */

/**
 * The places of the entries that were given a name which another had already.
 * @type {Record<Referred, number[]>}
 */
const latecomers = { bus: [], chip: [], zone: [] };

/**
 * While it is typed, a name may pass through another's. What refers to the entry then waits under a
 * name that is nobody's, and follows once its own is unique again.
 * @param {Api.Config} draft
 * @param {Referred} list
 */
function referredAs(draft, list) {
  const names = draft[list].map(({ name }) => name);
  return names.map((name, index) => {
    const isShared = names.indexOf(name) !== names.lastIndexOf(name);
    return isShared && latecomers[list].includes(index) ? `${name} #${index + 1}` : name;
  });
}

/**
 * @param {Referred} list
 * @param {number} index
 * @param {string} name
 */
export const rename = (list, index, name) => renameAll(list, new Map([[index, name]]));

/**
 * @param {Referred} list
 * @param {Map<number, string>} names By the entries' places.
 */
export function renameAll(list, names) {
  editDraft((draft) => {
    const before = referredAs(draft, list);
    latecomers[list] = [...before.keys()].filter(
      (index) => names.has(index) || before[index] !== draft[list][index]?.name,
    );
    for (const [index, name] of names) Object.assign(draft[list][index] ?? {}, { name });
    const after = referredAs(draft, list);
    const follow = (/** @type {string} */ old) => after[before.indexOf(old)] ?? old;
    if (list === "bus") {
      for (const chip of draft.chip) chip.bus = follow(chip.bus);
      return;
    }
    const commands = draft.trigger.map(({ command }) => command);
    for (const user of [...draft.patch, ...draft.fixture, ...commands]) {
      const old = user[list];
      if (typeof old === "string") user[list] = follow(old);
    }
    if (list === "zone") return;
    for (const part of draft.zone.flatMap((zone) => zone.parts)) part.chip = follow(part.chip);
    for (const supply of draft.supply) supply.chips = supply.chips.map(follow);
  });
}

/**
 * @param {List} list
 * @param {number} index
 */
export function remove(list, index) {
  prune((draft) => draft[list].splice(index, 1));
}

/**
 * Chips go with their bus, zones and supplies with their last chip, and patches, fixtures and
 * triggers with what they are for.
 * @param {(draft: Api.Config) => unknown} cut
 */
export function prune(cut) {
  editDraft((draft) => {
    const before = structuredClone(draft);
    cut(draft);
    draft.chip = draft.chip.filter((chip) => named(draft.bus, chip.bus));
    draft.supply = draft.supply.flatMap((supply) => {
      const chips = supply.chips.filter((name) => named(draft.chip, name));
      return chips.length > 0 || supply.chips.length === 0 ? [{ ...supply, chips }] : [];
    });
    draft.zone = draft.zone.flatMap((zone) => restOf(zone, draft));
    draft.patch = draft.patch.filter(
      (patch) => named(draft.chip, patch.chip) ?? named(draft.zone, patch.zone),
    );
    dropUnusedWhite(draft);
    const news = [...reshaped(draft, before), pruneDesk(draft, before)].filter(Boolean);
    if (news.length > 0) toast("warn", news.join(" "));
  });
  // Faults, ticks and the sheet's rows are known by their places, which have just moved.
  update({ expanded: null, ticked: [], faults: [], checked: null, layoutUpload: null });
}

/**
 * These are in another view, so it returns what to tell the user.
 * @param {Api.Config} draft
 * @param {Api.Config} before
 */
function pruneDesk(draft, before) {
  const [fixtures, triggers] = [draft.fixture.length, draft.trigger.length];
  for (const list of /** @type {const} */ (["chip", "zone", "playlist"])) {
    /** @type {{ name: string }[]} */
    const left = draft[list];
    const gone = before[list].map(({ name }) => name).filter((name) => !named(left, name));
    dropTriggersFor(draft, list, gone);
    if (list === "playlist") continue;
    draft.fixture = draft.fixture.filter((fixture) => !gone.some((name) => fixture[list] === name));
  }
  const lost = {
    fixture: fixtures - draft.fixture.length,
    trigger: triggers - draft.trigger.length,
  };
  const losses = Object.entries(lost).flatMap(([kind, count]) =>
    count ? counted(count, kind) : [],
  );
  return losses.length > 0 && `That also removes ${listed(losses)} under Desk.`;
}

/**
 * A zone that loses a part no longer fills its shape, so it becomes a line.
 * @param {Api.ZoneConfig} zone
 * @param {Api.Config} draft
 */
function restOf(zone, draft) {
  const parts = zone.parts.filter((part) => named(draft.chip, part.chip));
  if (parts.length === zone.parts.length) return [zone];
  if (parts.length === 0) return [];
  return [{ name: zone.name, parts }];
}

/**
 * What to tell the user of those.
 * @param {Api.Config} draft
 * @param {Api.Config} before
 */
function reshaped(draft, before) {
  const hasShape = (/** @type {Api.ZoneConfig} */ zone) => Boolean(zone.grid || zone.layout);
  return draft.zone
    .filter((zone) => !hasShape(zone) && named(before.zone.filter(hasShape), zone.name))
    .map(({ name }) => `“${name}” has lost a part, and is now a line.`);
}

/**
 * The server refuses `derive_white` for LEDs that have no white.
 * @param {Api.Config} config
 */
export function dropUnusedWhite(config) {
  for (const patch of config.patch) {
    if (patch.derive_white && !colorsFed(config, patch).includes(4)) patch.derive_white = undefined;
  }
}
