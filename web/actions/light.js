/** The master, and manual control of the selected chips. */

import { newestOnly } from "../lib/pacing.js";
import { call, chipPath } from "../server/api.js";
import { state, update } from "../state.js";
import { attempt, toast } from "./feedback.js";

const [dim, paint] = [newestOnly(), newestOnly()];

/** @param {Partial<Api.Master>} change */
async function setMaster(change) {
  /** @type {Api.Master & { save_error?: string }} */
  const { save_error, ...master } = await call("PATCH", "master", change);
  if (state.status) update({ status: { ...state.status, master } });
  if (save_error) toast("warn", `The master will not outlast a restart: ${save_error}`);
}

/** @param {boolean} blackout */
export const setBlackout = (blackout) => attempt(setMaster({ blackout }));

/** @param {number} brightness */
export function setBrightness(brightness) {
  update({ brightness });
  dim(async () => {
    await attempt(setMaster({ brightness }));
    if (state.brightness === brightness) update({ brightness: null });
  });
}

export function selectedChips() {
  return state.status?.chips.filter((chip) => state.selection.includes(chip.name)) ?? [];
}

/** The chips that manual control acts on. */
export function targetChips() {
  const selected = selectedChips();
  return selected.length > 0 ? selected : (state.status?.chips ?? []);
}

/** @param {string[]} selection */
export function select(selection) {
  update({ selection, range: {} });
  forgetLook();
}

/** @param {State["range"]} change */
export function setRange(change) {
  update({ range: { ...state.range, ...change } });
  forgetLook();
}

/**
 * The chosen pixels of the one selected chip, or `null` if they are not among its own.
 * @param {Api.Chip} chip
 */
export function rangeOn({ pixels }) {
  const { first = 1, last = pixels } = state.range;
  const fits = [first, last].every(Number.isInteger) && first >= 1 && first <= last;
  return fits && last <= pixels ? { first, last } : null;
}

export function forgetLook() {
  update({ brush: { ...state.brush, look: null } });
}

/** @param {Partial<Brush>} change */
export function setBrush(change) {
  update({ brush: { ...state.brush, ...change } });
}

/**
 * Changes the brush, and shows it on the selection.
 * @param {Partial<Brush>} change
 */
export function show(change) {
  setBrush(change);
  const { look, color, white, speed } = state.brush;
  const levels = color && [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
  const rgbw = levels ? [...levels, targetChips().some(hasWhite) ? white : 0] : undefined;
  // An effect in black would show nothing, so it then picks its own colours.
  const effect = { pattern: look, color: rgbw?.some(Boolean) ? rgbw : undefined, speed };
  const body = look === "solid" ? { color: rgbw ?? [255, 255, 255] } : effect;
  onSelection((path, range) => call("PUT", path, { ...body, ...range }));
}

export function release() {
  forgetLook();
  onSelection((path, range) => {
    const query = Object.entries(range).map(([key, value]) => `${key}=${value}`);
    return call("DELETE", `${path}?${query.join("&")}`);
  });
}

export function releaseAll() {
  forgetLook();
  paint(() => attempt(call("DELETE", "manual")));
}

/** @param {Api.Chip} chip */
export const hasWhite = (chip) => chip.color_order.length === 4;

/** @param {(path: string, range: object) => Promise<unknown>} send */
function onSelection(send) {
  const chips = selectedChips();
  const only = chips.length === 1 ? chips[0] : undefined;
  const range = only && rangeOn(only);
  if (range === null) return toast("bad", "Correct the pixel range first.");
  const pixels = range ? { first_pixel: range.first, count: range.last - range.first + 1 } : {};
  const paths = chips.length > 0 ? chips.map(({ name }) => chipPath(name, "manual")) : ["manual"];
  paint(() => attempt(Promise.all(paths.map((path) => send(path, pixels)))));
}
