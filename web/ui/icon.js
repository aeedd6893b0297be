import { h } from "../lib/dom.js";

/** Strokes on a grid of 24. */
const PATHS = {
  live: "M12 8a4 4 0 1 0 0 8a4 4 0 0 0 0-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.4 1.4M17.6 17.6L19 19M5 19l1.4-1.4M17.6 6.4L19 5",
  operate: "M7 2.5h10v19H7zM10 8h4M10 12h4M12 18v.1",
  shows: "M4 5h16v15H4zM8 3v4M16 3v4M10 10v6l5-3z",
  desk: "M6 4v16M12 4v16M18 4v16M4 15h4M10 8h4M16 12h4",
  inputs: "M2 12h3l3-7l4 14l4-11l2 4h4",
  buses: "M2 12h20M7 12V9M17 12v3M4 4h6v5H4zM14 15h6v5h-6z",
  setup: "M3 7h10M18 7h3M3 17h3M11 17h10M15.5 4.5v5M8.5 14.5v5",
  power: "M12 3v9M7 6.2a8 8 0 1 0 10 0",
  alert: "M12 4l9.5 16h-19zM12 10v4M12 17v.1",
  info: "M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18M12 11v5M12 8v.1",
  check: "M5 12.5l4.5 4.5L19 7.5",
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  chevron: "M9 6l6 6l-6 6",
  up: "M12 19V5M6 11l6-6l6 6",
  down: "M12 5v14M6 13l6 6l6-6",
  pause: "M8.5 5.5v13M15.5 5.5v13",
  stop: "M6.5 6.5h11v11h-11z",
  record: "M12 6a6 6 0 1 0 0 12a6 6 0 0 0 0-12",
  loop: "M4 12V7h15M16 4l3 3l-3 3M20 12v5H5M8 14l-3 3l3 3",
  play: "M8 5.5v13L18.5 12z",
  trash: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  download: "M12 4v11M7 10.5l5 5l5-5M5 20h14",
  upload: "M12 16V5M7 9.5l5-5l5 5M5 20h14",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13M15.5 15.5L20 20",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export function icon(name) {
  return h(
    "svg.icon",
    { viewBox: "0 0 24 24", "aria-hidden": true },
    h("path", { d: PATHS[name] }),
  );
}
