/** The timetable's windows in the coming week. */

import { upTo } from "../lib/lists.js";
import { newestOnly } from "../lib/pacing.js";
import { call, request } from "../server/api.js";
import { isShowing, state, update, watch } from "../state.js";
import { attempt } from "./feedback.js";

const DAY_MS = 86_400_000;
/** So that a page left open moves on to the next day. */
const REFRESH_MS = 600_000;

const refresh = newestOnly();

export function followWeek() {
  watch(
    () =>
      isShowing("shows") &&
      state.route.step === "timetable" &&
      [state.status?.config.etag, Math.floor(Date.now() / REFRESH_MS)].join(),
    (isWanted) => isWanted && refresh(() => attempt(fetchWeek())),
  );
}

/** @param {number} time */
const utcDate = (time) => new Date(time).toISOString().slice(0, 10);

async function fetchWeek() {
  // The timetable goes by the board's clock, which may be far from the browser's.
  const { headers } = await request("GET", "player");
  const now = Date.parse(headers.get("Date") ?? "") || Date.now();
  // The site's date may be a day off UTC's, and the night before it may still be running.
  /** @type {Api.Window[]} */
  const windows = await call("GET", `timetable?from=${utcDate(now - 2 * DAY_MS)}&days=10`);
  const nearest = windows.find(({ end }) => Date.parse(end) > now) ?? windows.at(-1);
  const today = now + (nearest ? offsetOf(nearest.start) : 0);
  update({ week: { windows, dates: upTo(7).map((day) => utcDate(today + (day - 1) * DAY_MS)) } });
}

/** @param {string} time In RFC 3339. */
const offsetOf = (time) => Date.parse(time.replace(/[+-][\d:]+$/, "Z")) - Date.parse(time);
