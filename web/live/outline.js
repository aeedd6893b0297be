/** Frames the chosen pixels, which fading the others does not show while all are dark. */

import { h } from "../lib/dom.js";

/** @typedef {import("./layout.js").Layout} Layout */

/**
 * @param {PixelRun[]} runs
 * @param {Layout} layout
 */
export function outline(runs, layout) {
  const d = layout.cells ? aroundCells(runs, layout) : runs.map((run) => aroundRun(run, layout));
  return h(
    "svg.outline",
    { viewBox: `0 0 ${layout.columns} ${layout.rows}`, "aria-hidden": true },
    h("path", { d: d.join("") }),
  );
}

/**
 * @param {PixelRun} run
 * @param {Layout} layout
 */
function aroundRun({ first, last }, { columns }) {
  const [left, top] = [(first - 1) % columns, Math.floor((first - 1) / columns)];
  const [right, bottom] = [((last - 1) % columns) + 1, Math.floor((last - 1) / columns)];
  if (top === bottom) return `M${left} ${top}H${right}v1H${left}z`;
  if (bottom === top + 1 && right <= left) {
    return `M${left} ${top}H${columns}v1H${left}zM0 ${bottom}H${right}v1H0z`;
  }
  return `M${left} ${top}H${columns}V${bottom}H${right}v1H0V${top + 1}H${left}z`;
}

/**
 * The sides of each chosen cell that it shares with no other. Dots get one box for all.
 * @param {PixelRun[]} runs
 * @param {Layout} layout
 */
function aroundCells(runs, { cells = [], columns, dot }) {
  const chosen = new Set();
  for (const { first, last } of runs) {
    for (let pixel = first; pixel <= last; pixel++) chosen.add(cells[pixel - 1] ?? -1);
  }
  chosen.delete(-1);
  if (dot) return chosen.size > 0 ? [aroundDots([...chosen], dot, columns)] : [];
  return [...chosen].map((cell) => {
    const [x, y] = [cell % columns, Math.floor(cell / columns)];
    return [
      chosen.has(cell - columns) ? "" : `M${x} ${y}h1`,
      chosen.has(cell + columns) ? "" : `M${x} ${y + 1}h1`,
      x > 0 && chosen.has(cell - 1) ? "" : `M${x} ${y}v1`,
      x + 1 < columns && chosen.has(cell + 1) ? "" : `M${x + 1} ${y}v1`,
    ].join("");
  });
}

/**
 * @param {number[]} cells
 * @param {number[]} dot
 * @param {number} columns
 */
function aroundDots(cells, dot, columns) {
  const size = Math.floor((dot.at(-1) ?? 0) / columns) + 1;
  const extent = (/** @type {number[]} */ all) => [
    all.reduce((one, other) => Math.min(one, other)),
    all.reduce((one, other) => Math.max(one, other)) + size,
  ];
  const [left, right] = extent(cells.map((cell) => cell % columns));
  const [top, bottom] = extent(cells.map((cell) => Math.floor(cell / columns)));
  return `M${left} ${top}H${right}V${bottom}H${left}z`;
}
