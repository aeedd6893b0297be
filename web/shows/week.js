/** The coming week. Times are read off the server's text, as `Date` would make them the browser's. */

import { isEdited } from "../actions/config.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { nameOf } from "./playable.js";

/** @type {Tone[]} */
const ROW_TONES = ["info", "good", "warn"];
const DAY_NAME = new Intl.DateTimeFormat("en-GB", {
  weekday: "short",
  day: "numeric",
  month: "short",
  timeZone: "UTC",
});

/** @param {string} time In RFC 3339. */
const wallClock = (time) => time.slice(11, 16);

/**
 * How far through a date a time is, from 0 to 1.
 * @param {string} time
 * @param {string} date
 */
function shareOf(time, date) {
  const days = (Date.parse(`${time.slice(0, 19)}Z`) - Date.parse(date)) / 86_400_000;
  return Math.max(0, Math.min(1, days));
}

export function weekCard() {
  if (!state.week) return null;
  const { dates, windows } = state.week;
  const zone = state.config?.saved.site.time_zone ?? "the board's time zone";
  const hours = ["0:00", "6:00", "12:00", "18:00"].map((hour) => h("span", {}, hour));
  return card(
    {
      title: "Coming week",
      about: `By the clock in ${zone}.${isEdited() ? " Save to see your changes here." : ""}`,
    },
    dates.some((date) => partsOn(date, windows).length > 0)
      ? h(
          "div.week",
          {},
          h("div.plot-scale", { "aria-hidden": true }, hours),
          h(
            "ol.stack.close",
            {},
            dates.map((date) => day(date, windows)),
          ),
        )
      : empty("Nothing is due in the next seven days."),
  );
}

/**
 * A window that passes midnight has a part on both dates.
 * @param {string} date
 * @param {Api.Window[]} windows
 */
function partsOn(date, windows) {
  return windows
    .map((window) => ({ window, from: shareOf(window.start, date), to: shareOf(window.end, date) }))
    .filter(({ from, to }) => from < 1 && to > 0);
}

/**
 * @param {string} date
 * @param {Api.Window[]} windows
 */
function day(date, windows) {
  const parts = partsOn(date, windows);
  const toneOf = (/** @type {Api.Window} */ { row }) => ROW_TONES[(row - 1) % ROW_TONES.length];
  const bars = parts.map(({ window, from, to }) =>
    h("span", { class: toneOf(window), vars: { from, to } }),
  );
  const captions = parts.map(({ window }) => {
    const end =
      window.end.startsWith(date) || window.start.startsWith(date)
        ? wallClock(window.end)
        : "24:00";
    const times = window.start.startsWith(date)
      ? `${wallClock(window.start)}–${end}`
      : `until ${end}`;
    return h("li", { class: toneOf(window) }, h("span.dot"), `${times} ${nameOf(window)}`);
  });
  return h(
    "li.day",
    { key: date },
    h("time", { datetime: date }, DAY_NAME.format(Date.parse(date))),
    h("div.day-track", { "aria-hidden": true }, bars),
    captions.length > 0 ? h("ul.row.note", {}, captions) : h("p.note", {}, "Nothing"),
  );
}
