/** Where a chip's pixels are drawn. */

const LARGEST_PITCH = 22;
export const SMALLEST_PITCH = 4;
/** The strips together should be about this many times as high as the stage is wide. */
const STAGE_SHAPE = 0.42;

/**
 * @typedef {object} Layout
 * @property {number} columns
 * @property {number} rows
 * @property {number} pitch From one LED to the next, in CSS pixels.
 * @property {ArrayLike<number>} [cells] The cell of each pixel, or -1 for one that has none. Without
 *   them, the pixels simply follow each other.
 * @property {number[]} [dot] The cells that a pixel covers, counted from its own.
 * @property {boolean} [plain] The cells are too small to be rounded into LEDs.
 */

/**
 * Every strip has the same pitch, so that their lengths compare.
 * @param {number} pixels
 * @param {number} pixelsOnStage
 * @param {number} width
 * @returns {Layout}
 */
export function stripLayout(pixels, pixelsOnStage, width) {
  const ideal = Math.floor(width * Math.sqrt(STAGE_SHAPE / pixelsOnStage));
  const pitch = Math.max(SMALLEST_PITCH, Math.min(LARGEST_PITCH, ideal));
  const columns = Math.max(1, Math.min(pixels, Math.floor(width / pitch)));
  return { columns, rows: Math.ceil(pixels / columns), pitch };
}

/**
 * A strip in rows, as large as will go into a box.
 * @param {number} pixels
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
export function foldedLayout(pixels, width, height) {
  let best = { columns: pixels, rows: 1, pitch: 0 };
  for (let rows = 1; rows <= pixels && height / rows > best.pitch; rows++) {
    const columns = Math.ceil(pixels / rows);
    const pitch = crisp(Math.min(LARGEST_PITCH, width / columns, height / rows));
    if (pitch > best.pitch) best = { columns, rows, pitch };
  }
  return { ...best, plain: best.pitch < SMALLEST_PITCH };
}

/**
 * @param {Layout} layout
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
export function shrunk(layout, width, height) {
  const pitch = crisp(Math.min(layout.pitch, width / layout.columns, height / layout.rows));
  return { ...layout, pitch, plain: pitch < SMALLEST_PITCH };
}

/**
 * Round LEDs need a whole pitch, or they would differ in size.
 * @param {number} pitch
 */
const crisp = (pitch) => (pitch < SMALLEST_PITCH ? pitch : Math.floor(pitch));

/**
 * A pixel of several LEDs stands where its first does, and lines that start no pixel are left out.
 * @param {Api.Matrix} matrix
 * @param {number} colors
 * @returns {Layout}
 */
export function matrixLayout({ leds }, colors) {
  const firsts = leds.filter((_, index) => index % colors === 0);
  const lines = (/** @type {"sw" | "cs"} */ kind) =>
    [...new Set(firsts.map((led) => led[kind]))].sort((a, b) => a - b);
  const [rows, columns] = [lines("sw"), lines("cs")];
  const cells = firsts.map(({ sw, cs }) => rows.indexOf(sw) * columns.length + columns.indexOf(cs));
  return { columns: columns.length, rows: rows.length, pitch: LARGEST_PITCH, cells };
}
