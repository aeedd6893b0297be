/** Edits to the draft's buses and chips. */

import { call, Problem } from "../server/api.js";
import { state, update } from "../state.js";
import { editDraft } from "./config.js";
import { attempt } from "./feedback.js";
import { patchAfterLast } from "./patching.js";
import { modelNamed } from "./pixels.js";
import { dropUnusedWhite, freeName, prune } from "./references.js";

export const SIMULATED = "sim";

/** @param {string} device */
export function addBus(device) {
  editDraft((draft) => {
    const name = freeName(device.split("/").at(-1) || "bus", draft.bus);
    draft.bus.push({ name, device });
    update({ expanded: `bus[${draft.bus.length - 1}]` });
  });
}

/** @param {Api.Adapter} adapter */
export function addAdapter({ device }) {
  addBus(device);
  update({ expanded: null });
  scan({ name: "", device });
}

export function findAdapters() {
  attempt(call("GET", "adapters").then((adapters) => update({ adapters })));
}

/**
 * A real bus can be scanned before it is saved, by its device.
 * @param {Api.BusConfig} bus
 */
const scanTarget = ({ name, device }) => (device === SIMULATED ? { bus: name } : { device });

/** @param {Api.BusConfig} bus */
const scanKey = (bus) => JSON.stringify(scanTarget(bus));

/** @param {Api.BusConfig} bus */
export const scanOf = (bus) => state.scans.get(scanKey(bus));

/** @param {Api.BusConfig} bus */
export async function scan(bus, askId = false) {
  const note = (/** @type {Scan} */ outcome) =>
    update({ scans: new Map(state.scans).set(scanKey(bus), outcome) });
  note({});
  try {
    note({ found: await call("POST", "scan", { ...scanTarget(bus), ask_id: askId }) });
  } catch (error) {
    note({ failure: Problem.from(error).message });
  }
}

/** @param {Api.ChipConfig} chip */
export const addressOf = (chip) => chip.address ?? modelNamed(chip.model)?.addresses[0];

/**
 * The chips are patched too, so that saving is all that is left to do. Several are ticked, to be
 * named and sized together.
 * @param {string} bus
 * @param {Pick<Api.ChipConfig, "model" | "address">[]} chips
 */
export function addChips(bus, chips) {
  editDraft((draft) => {
    for (const { model, address } of chips) {
      const stem = `${modelNamed(model)?.grid ? "matrix" : "strip"}-${address}`;
      const name = freeName(stem, draft.chip);
      draft.chip.push({ name, bus, model, address });
      patchAfterLast(draft, { chip: name });
    }
    if (chips.length > 1) update({ ticked: [...draft.chip.keys()].slice(-chips.length) });
  });
}

/** @param {Api.Config} draft */
export function addChipByHand({ bus: [bus], chip: chips }) {
  const [model] = state.models;
  if (!bus || !model) return;
  const taken = chips.filter((chip) => chip.bus === bus.name).map(addressOf);
  const free = model.addresses.find((address) => !taken.includes(address));
  addChips(bus.name, [{ model: model.name, address: free ?? model.addresses[0] }]);
  update({ expanded: `chip[${chips.length}]` });
}

/**
 * The old model's own keys would be refused, and its size and colours need not fit.
 * @param {number} index
 * @param {Api.ModelName} model
 */
export function changeModel(index, model) {
  editDraft((draft) => {
    const [old, addresses] = [draft.chip[index], modelNamed(model)?.addresses ?? []];
    if (!old) return;
    const address = addresses.find((address) => address === old.address) ?? addresses[0];
    const { name, bus, gamma, max_milliamps } = old;
    draft.chip[index] = { name, bus, model, address, gamma, max_milliamps };
    dropUnusedWhite(draft);
  });
}

export function dropSimulation() {
  prune((draft) => {
    draft.bus = draft.bus.filter((bus) => bus.device !== SIMULATED);
  });
  findAdapters();
}
