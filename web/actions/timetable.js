/** Edits the draft's timetable and site. */

import { move } from "../lib/lists.js";
import { state, update } from "../state.js";
import { editDraft } from "./config.js";
import { playableSequences } from "./sequences.js";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/**
 * The file may spell a day in any case, and with two letters or more.
 * @param {Api.TimetableRow} [row]
 */
export function daysOf(row) {
  const starts = (row?.days ?? WEEKDAYS).map((day) => day.trim().slice(0, 2).toLowerCase());
  return WEEKDAYS.filter((day) => starts.includes(day.slice(0, 2)));
}

export function addRow() {
  editDraft(({ timetable, playlist, site }) => {
    const what = playlist[0]
      ? { playlist: playlist[0].name }
      : playableSequences()[0]
        ? { sequence: playableSequences()[0]?.name }
        : { scene: state.status?.scenes[0]?.name };
    const hasPlace = typeof site.latitude === "number" && typeof site.longitude === "number";
    update({ expanded: `timetable[${timetable.length}]` });
    timetable.push({ from: hasPlace ? "sunset" : "18:00", to: "22:00", ...what });
  });
}

/**
 * @param {number} index
 * @param {Partial<Api.TimetableRow>} change
 */
const amendRow = (index, change) =>
  editDraft((draft) => Object.assign(draft.timetable[index] ?? {}, change));

/**
 * @param {number} index
 * @param {Playable} playable
 */
export const setPlayed = (index, { playlist, sequence, scene }) =>
  amendRow(index, { playlist, sequence, scene });

/**
 * @param {number} index
 * @param {string} day
 */
export function toggleDay(index, day) {
  const before = daysOf(state.config?.draft.timetable[index]);
  const days = WEEKDAYS.filter((other) => before.includes(other) !== (other === day));
  amendRow(index, { days: days.length < WEEKDAYS.length ? days : undefined });
}

/** @param {number} index */
export function raiseRow(index) {
  editDraft((draft) => move(draft.timetable, index, index - 1));
  update({ expanded: `timetable[${index - 1}]`, faults: [] });
}

/** @param {string} time_zone */
export const setTimeZone = (time_zone) =>
  editDraft((draft) => Object.assign(draft.site, { time_zone }));
