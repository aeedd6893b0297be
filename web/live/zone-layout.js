/** Where the pixels of a zone with a shape are drawn. */

import { SMALLEST_PITCH } from "./layout.js";

/** @typedef {import("./layout.js").Layout} Layout */

/** In CSS pixels. Only a shape whose LEDs would otherwise run together may have the larger. */
const [USUAL_HEIGHT, LARGEST_HEIGHT] = [240, 420];
/** The larger is less than a strip's, so that small zones stand side by side. */
const [CLEAR_PITCH, LARGEST_PITCH] = [10, 14];
/** Of a step. Points lie unevenly, and larger dots would hide each other. */
const DOT_SHARE = 0.55;

/** @type {WeakMap<Api.Places, { pitch: number, layout: Layout }>} */
const known = new WeakMap();

/**
 * @param {Api.Places} shape
 * @param {number} room The width that it may have.
 * @param {number} [height] The height that it may have, if that is given too.
 */
export function zoneLayout(shape, room, height) {
  const clear = Math.min(CLEAR_PITCH, LARGEST_HEIGHT / shape.height);
  const byHeight = height ? height / shape.height : Math.max(USUAL_HEIGHT / shape.height, clear);
  const pitch = Math.min(LARGEST_PITCH, room / shape.width, byHeight);
  const last = known.get(shape);
  if (last?.pitch === pitch) return last.layout;
  const layout = shape.kind === "grid" && pitch >= 1 ? onGrid(shape, pitch) : asDots(shape, pitch);
  known.set(shape, { pitch, layout });
  return layout;
}

/**
 * @param {Api.Places} shape
 * @param {number} pitch
 * @returns {Layout}
 */
function onGrid({ width, height, places }, pitch) {
  const cells = Int32Array.from(places, (place) => cellOf(place, 1, width));
  const plain = pitch < SMALLEST_PITCH;
  return { columns: width, rows: height, pitch: plain ? pitch : Math.floor(pitch), cells, plain };
}

/**
 * @param {Api.Places} shape
 * @param {number} pitch
 * @returns {Layout}
 */
function asDots({ width, height, places }, pitch) {
  const size = Math.max(2, Math.round(DOT_SHARE * pitch));
  // A shape's size is rounded, so a place may lie half a step beyond it.
  const extent = (/** @type {number} */ steps) => Math.ceil((steps - 0.5) * pitch) + size;
  const [columns, rows, radius] = [extent(width), extent(height), size / 2];
  const dot = [];
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      if (Math.hypot(x + 0.5 - radius, y + 0.5 - radius) <= radius) dot.push(y * columns + x);
    }
  }
  const cells = Int32Array.from(places, (place) => cellOf(place, pitch, columns));
  return { columns, rows, pitch: 1, cells, dot, plain: true };
}

/**
 * @param {number[] | null} place
 * @param {number} scale
 * @param {number} columns
 */
function cellOf(place, scale, columns) {
  if (!place) return -1;
  const [x = 0, y = 0] = place;
  return Math.round(y * scale) * columns + Math.round(x * scale);
}
