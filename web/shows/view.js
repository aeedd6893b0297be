import { h } from "../lib/dom.js";
import { saveBar } from "../setup/save-bar.js";
import { stepLinks } from "../setup/steps.js";
import { state } from "../state.js";
import { playlistsCard } from "./playlists.js";
import { recorderCard } from "./recorder.js";
import { rehearsalStep } from "./rehearsal.js";
import { scheduledCard } from "./scheduled.js";
import { sequencesCard } from "./sequences.js";
import { syncStep } from "./sync.js";
import { timetableStep } from "./timetable.js";
import { transport } from "./transport.js";

/** @type {{ name: string, title: string, view(draft: Api.Config, status: Api.Status): View }[]} */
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
  if (!state.config || !state.sequences) return h("p.note", {}, "Loading the shows…");
  const shown = STEPS.find(({ name }) => name === state.route.step) ?? STEPS[0];
  return h(
    "div.setup.stack",
    {},
    stepLinks("Shows", STEPS, shown?.name),
    h("div.stack", { key: shown?.name }, shown?.view(state.config.draft, status)),
    saveBar(state.config.draft),
  );
}
