/** Picks pixels by dragging: a run of them along a line, as in a text, and a rectangle on a shape. */

import { pick, toggle } from "../actions/light.js";

/** @typedef {import("./layout.js").Layout} Layout */
/** @typedef {{ column: number, row: number }} Cell */

/** In CSS pixels. A hand that clicks moves a little too. */
const SHORTEST_DRAG = 5;

/** The browser ends a drag with a click, which must not undo it. */
let hasDragged = false;

/**
 * The props of a button that has the target's canvas in it.
 * @param {Target} target
 * @param {Layout | undefined} layout
 * @returns {Props}
 */
export function picking(target, layout) {
  return {
    onclick(event) {
      const isByKeyboard = event instanceof MouseEvent && event.detail === 0;
      if (isByKeyboard || !hasDragged) toggle(target);
    },
    onpointerdown(event) {
      hasDragged = false;
      if (layout && event.isPrimary && event.button === 0) follow(event, target, layout);
    },
  };
}

/**
 * @param {PointerEvent & { currentTarget: HTMLElement }} start
 * @param {Target} target
 * @param {Layout} layout
 */
function follow(start, target, layout) {
  const button = start.currentTarget;
  const canvas = button.querySelector("canvas");
  if (!canvas) return;
  const from = cellAt(start, canvas, layout);
  const ended = new AbortController();
  const { signal } = ended;
  const moved = (/** @type {PointerEvent} */ event) => {
    const [across, down] = [event.clientX - start.clientX, event.clientY - start.clientY];
    // A finger that sets off up or down is scrolling.
    const way =
      event.pointerType === "touch" ? Math.abs(across) - Math.abs(down) : Math.hypot(across, down);
    hasDragged ||= way >= SHORTEST_DRAG;
    if (!hasDragged) return;
    const to = cellAt(event, canvas, layout);
    pick(
      target,
      layout.cells ? runsWithin(from, to, layout) : [runBetween(from, to, layout, target)],
    );
  };
  button.setPointerCapture(start.pointerId);
  button.addEventListener("pointermove", moved, { signal });
  button.addEventListener("lostpointercapture", () => ended.abort(), { signal });
}

/**
 * Beyond the canvas, it is the nearest.
 * @param {PointerEvent} event
 * @param {Element} canvas
 * @param {Layout} layout
 * @returns {Cell}
 */
function cellAt({ clientX, clientY }, canvas, { columns, rows }) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const step = (/** @type {number} */ share, /** @type {number} */ count) =>
    Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  return {
    column: step((clientX - left) / width, columns),
    row: step((clientY - top) / height, rows),
  };
}

/**
 * @param {Cell} from
 * @param {Cell} to
 * @param {Layout} layout
 * @param {Target} target
 */
function runBetween(from, to, { columns }, { pixels }) {
  const ends = [from, to].map(({ column, row }) => Math.min(pixels, row * columns + column + 1));
  return { first: Math.min(...ends), last: Math.max(...ends) };
}

/**
 * @param {Cell} from
 * @param {Cell} to
 * @param {Layout} layout
 */
function runsWithin(from, to, { cells = [], columns, dot = [0] }) {
  const isBetween = (/** @type {keyof Cell} */ axis, /** @type {number} */ at) =>
    at >= Math.min(from[axis], to[axis]) && at <= Math.max(from[axis], to[axis]);
  const isWithin = (/** @type {number} */ cell) =>
    isBetween("column", cell % columns) && isBetween("row", Math.floor(cell / columns));
  const middle = dot[dot.length >> 1] ?? 0;
  /** @type {PixelRun[]} */
  const runs = [];
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index] ?? -1;
    if (cell < 0 || !isWithin(cell + middle)) continue;
    const run = runs.at(-1);
    if (run?.last === index) run.last++;
    else runs.push({ first: index + 1, last: index + 1 });
  }
  return runs;
}
