import {
  addRow,
  daysOf,
  raiseRow,
  setPlayed,
  setTimeZone,
  toggleDay,
  WEEKDAYS,
} from "../actions/timetable.js";
import { h } from "../lib/dom.js";
import { capitalized, dotted } from "../lib/format.js";
import { entry } from "../setup/entry.js";
import { formFor } from "../setup/form.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { fieldGroup } from "../ui/field.js";
import { nameOf, playableField } from "./playable.js";
import { weekCard } from "./week.js";

const BROWSER_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @param {Api.Config} draft */
export const timetableStep = (draft) => [weekCard(), rowsCard(draft), siteCard(draft)];

/** @param {Api.Config} draft */
function rowsCard({ timetable }) {
  const entries = timetable.map((row, index) =>
    entry(["timetable", index], {
      title: nameOf(row),
      summary: summary(row),
      form: () => rowForm(row, index),
      actions:
        index > 0 && button("Move up", () => raiseRow(index), { class: "small", icon: "up" }),
    }),
  );
  return card(
    {
      title: "Timetable",
      about: "Where rows overlap, the upper one plays.",
      actions: button("Add a row", addRow, { class: "small", icon: "plus" }),
    },
    entries.length > 0
      ? h("ul.list", {}, entries)
      : empty("Add a row to play by the clock or by the sun."),
  );
}

/** @param {Api.TimetableRow} row */
function summary({ from, to, days, first_date, last_date, once }) {
  return dotted(
    `${capitalized(from ?? "…")} to ${to ?? "…"}`,
    days?.map(capitalized).join(", ") ?? "every day",
    first_date && `from ${first_date}`,
    last_date && `until ${last_date}`,
    once && "once",
  );
}

/**
 * @param {Api.TimetableRow} row
 * @param {number} index
 */
function rowForm(row, index) {
  const form = formFor("timetable", index);
  const key = row.sequence ? "sequence" : row.scene ? "scene" : "playlist";
  const days = WEEKDAYS.map((day) =>
    button(capitalized(day), () => toggleDay(index, day), {
      class: "small",
      "aria-pressed": daysOf(row).includes(day),
    }),
  );
  return [
    h(
      "div.fields",
      {},
      playableField(
        form.labelling(key, "Plays"),
        ["playlist", "sequence", "scene"],
        row,
        (chosen) => setPlayed(index, chosen),
      ),
      form.text("from", "From", { hint: "`18:30`, `sunset`, `dusk`, `dawn` or `sunrise`." }),
      form.text("to", "To", { hint: "The sun may have an offset, like `sunrise-0:30`." }),
      form.flag("once", "Play only once"),
      form.text("first_date", "First date", {
        placeholder: "None",
        hint: "`2027-12-01`, or `12-01` for every year.",
      }),
      form.text("last_date", "Last date", { placeholder: "None" }),
    ),
    fieldGroup(form.labelling("days", "Days on which it starts"), h("div.row", {}, days)),
  ];
}

/** @param {Api.Config} draft */
function siteCard({ site }) {
  const form = formFor("site");
  return card(
    {
      title: "Site",
      about: "Where the LEDs are. Times by the sun need the latitude and the longitude.",
    },
    h(
      "div.fields",
      {},
      form.signedNumber("latitude", "Latitude", { hint: "In degrees, negative in the south." }),
      form.signedNumber("longitude", "Longitude", { hint: "Negative in the west." }),
      form.text("time_zone", "Time zone", {
        placeholder: "The system's",
        hint: "Like `Europe/Berlin`.",
      }),
    ),
    site.time_zone !== BROWSER_ZONE &&
      h(
        "div.row",
        {},
        button(`Use this browser's zone, ${BROWSER_ZONE}`, () => setTimeZone(BROWSER_ZONE), {
          class: "small",
        }),
      ),
  );
}
