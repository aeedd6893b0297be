/** @param {string} color Like `#ff8000`. */
export const levelsOf = (color) =>
  [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));

/** @param {number[]} levels Red, green and blue. */
export const colorOf = (levels) =>
  `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
