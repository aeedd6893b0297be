/** The master, and manual control of the selected chips and zones. */

import { levelsOf } from "../lib/colors.js";
import { newestOnly } from "../lib/pacing.js";
import { call } from "../server/api.js";
import { state, update } from "../state.js";
import { attempt, toast } from "./feedback.js";
import { hasWhite, selectedTargets, targetPath, targets } from "./targets.js";

/** Each run of an area takes a request of its own. */
export const MOST_RUNS = 400;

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

/** @param {string[]} selection */
export function select(selection) {
  update({ selection, range: {}, area: null });
  forgetLook();
}

/** @param {Target} target */
export function toggle(target) {
  const [path, paths] = [targetPath(target), selectedTargets().map(targetPath)];
  select(paths.includes(path) ? paths.filter((other) => other !== path) : [...paths, path]);
}

/** @param {State["range"]} change */
export function setRange(change) {
  update({ range: { ...state.range, ...change }, area: null });
  forgetLook();
}

/**
 * Selects one target, and only these of its pixels.
 * @param {Target} target
 * @param {PixelRun[]} runs
 */
export function pick(target, runs) {
  select([targetPath(target)]);
  update(runs.length === 1 ? { range: { ...runs[0] } } : { area: runs });
}

/**
 * The chosen pixels of the one selected target, or `null` if they are not among its own.
 * @param {Target} target
 */
export function rangeOn({ pixels }) {
  const { first = 1, last = pixels } = state.range;
  const fits = [first, last].every(Number.isInteger) && first >= 1 && first <= last;
  return fits && last <= pixels ? { first, last } : null;
}

/**
 * The same, whether they were chosen as a range or as an area.
 * @param {Target} target
 * @returns {PixelRun[] | null}
 */
export function runsOn(target) {
  const { area } = state;
  if (!area) {
    const range = rangeOn(target);
    return range && [range];
  }
  const fits = area.every(({ last }) => last <= target.pixels);
  return fits && area.length > 0 && area.length <= MOST_RUNS ? area : null;
}

export function forgetLook() {
  update({ brush: { ...state.brush, look: null } });
}

/** @param {Partial<Brush>} change */
function setBrush(change) {
  update({ brush: { ...state.brush, ...change } });
}

/**
 * Changes the brush, and shows it on the selection.
 * @param {Partial<Brush>} change
 */
export function show(change) {
  setBrush(change);
  const body = requestFor(state.brush);
  onSelection((path, range) => call("PUT", path, { ...body, ...range }));
}

/** @param {Brush} brush */
function requestFor({ look, color, white, palette, speed, size, direction, text }) {
  const rgbw = color ? [...levelsOf(color), targets().some(hasWhite) ? white : 0] : undefined;
  if (look === "solid") return { color: rgbw ?? [255, 255, 255] };
  const effect = { pattern: look, speed, size, direction };
  // An empty field means no text, and not the server's usual one.
  const words = look === "text" ? { text: text || " " } : {};
  if (palette) {
    return {
      ...effect,
      ...words,
      palette: Array.isArray(palette) ? palette.map(levelsOf) : palette,
    };
  }
  // An effect in black would show nothing, so it then picks its own colours.
  return { ...effect, ...words, color: rgbw?.some(Boolean) ? rgbw : undefined };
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

/** @param {(path: string, range: object) => Promise<unknown>} send */
function onSelection(send) {
  const selected = selectedTargets();
  const only = selected.length === 1 ? selected[0] : undefined;
  const runs = only && runsOn(only);
  if (runs === null) return toast("bad", "Correct the pixel range first.");
  const ranges = runs?.map(({ first, last }) => ({ first_pixel: first, count: last - first + 1 }));
  const paths =
    selected.length > 0 ? selected.map((target) => `${targetPath(target)}/manual`) : ["manual"];
  paint(() =>
    attempt(
      Promise.all(paths.flatMap((path) => (ranges ?? [{}]).map((range) => send(path, range)))),
    ),
  );
}
