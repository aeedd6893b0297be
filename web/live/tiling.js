/** Shares a rectangle out among tiles, which keep their order and stand in rows. */

import { sum, upTo } from "../lib/lists.js";

/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

/**
 * @typedef {object} Content
 * @property {number} pixels
 * @property {(box: Box) => number} pitchIn How large its LEDs would be.
 */

/** In CSS pixels: room for a name, and a few LEDs below it. */
const [LEAST_WIDTH, LEAST_HEIGHT] = [80, 46];

/**
 * Of the ways that fit, the one whose smallest LEDs are largest. If the tiles cannot all be read in
 * this height, they take more.
 * @param {Content[]} contents
 * @param {number} width
 * @param {number} height
 */
export function tiling(contents, width, height) {
  // Half of the room goes by size, and half is shared evenly, so that small tiles are usable too.
  const total = sum(contents, ({ pixels }) => pixels);
  const shares = contents.map(({ pixels }) => (pixels / total + 1 / contents.length) / 2);
  const stacked = shares.map((share) => [share]);
  const ways = [...upTo(shares.length).map((count) => inRows(shares, count)), stacked];
  const isWideEnough = (/** @type {number[]} */ row) =>
    row.length === 1 || (width * Math.min(...row)) / sum(row, Number) >= LEAST_WIDTH;
  const readable = ways.filter((rows) => rows.every(isWideEnough));
  const room = Math.max(height, LEAST_HEIGHT * Math.min(...readable.map((rows) => rows.length)));
  const smallestPitch = (/** @type {Box[]} */ boxes) =>
    Math.min(...boxes.map((box, index) => contents[index]?.pitchIn(box) ?? 0));
  return readable
    .filter((rows) => rows.length * LEAST_HEIGHT <= room)
    .map((rows) => boxesOf(rows, width, room))
    .reduce((best, boxes) => (smallestPitch(boxes) > smallestPitch(best) ? boxes : best));
}

/**
 * Rows of about equal shares. A large tile may take the place of several.
 * @param {number[]} shares They add up to 1.
 * @param {number} count
 */
function inRows(shares, count) {
  const rows = upTo(count).map(() => /** @type {number[]} */ ([]));
  let before = 0;
  for (const share of shares) {
    rows[Math.floor((before + share / 2) * count)]?.push(share);
    before += share;
  }
  return rows.filter((row) => row.length > 0);
}

/**
 * @param {number[][]} rows
 * @param {number} width
 * @param {number} height
 * @returns {Box[]}
 */
function boxesOf(rows, width, height) {
  const spare = height - rows.length * LEAST_HEIGHT;
  let y = 0;
  return rows.flatMap((row) => {
    const rowShare = sum(row, Number);
    const rowHeight = LEAST_HEIGHT + spare * rowShare;
    let x = 0;
    const boxes = row.map((share) => {
      const box = { x, y, width: (width * share) / rowShare, height: rowHeight };
      x += box.width;
      return box;
    });
    y += rowHeight;
    return boxes;
  });
}
