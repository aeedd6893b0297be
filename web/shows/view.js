import { h } from "../lib/dom.js";
import { steppedView } from "../setup/steps.js";
import { state } from "../state.js";
import { playlistsCard } from "./playlists.js";
import { recorderCard } from "./recorder.js";
import { rehearsalStep } from "./rehearsal.js";
import { scheduledCard } from "./scheduled.js";
import { sequencesCard } from "./sequences.js";
import { syncStep } from "./sync.js";
import { timetableStep } from "./timetable.js";
import { transport } from "./transport.js";

/** @type {import("../setup/steps.js").Step[]} */
const STEPS = [
  {
    name: "play",
    title: "Play",
    view: (_, status) => [
      transport(status),
      scheduledCard(status.scheduled),
      sequencesCard(status),
      recorderCard(status.recorder),
    ],
  },
  {
    name: "playlists",
    title: "Playlists",
    view: (draft, status) => [transport(status), playlistsCard(draft, status.player)],
  },
  { name: "timetable", title: "Timetable", view: timetableStep },
  { name: "rehearsal", title: "Rehearsal", view: rehearsalStep },
  { name: "sync", title: "Sync", view: syncStep },
];

/** @param {Api.Status} status */
export function showsView(status) {
  if (!state.sequences) return h("p.note", {}, "Loading the shows…");
  return steppedView("Shows", STEPS, status);
}
