import { cancelRehearsal, chooseRehearsal, isRunning, rehearse } from "../actions/rehearsal.js";
import { playableSequences, storedSequence } from "../actions/sequences.js";
import { h } from "../lib/dom.js";
import { sentence, withFieldNames } from "../lib/field-names.js";
import { capitalized, duration } from "../lib/format.js";
import { plainChoices } from "../setup/form.js";
import { state } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { selectField, switchField } from "../ui/field.js";
import { notice, prose } from "../ui/notice.js";
import { progressBar } from "../ui/progress-bar.js";
import { table } from "../ui/table.js";
import { passageTimes, rates, rehearsalPlot } from "./rehearsal-plot.js";

export function rehearsalStep() {
  const { rehearsal } = state;
  return [
    card(
      {
        title: "Rehearsal",
        about:
          "Runs a whole sequence on simulated wires with the saved setup, to tell whether the buses will keep up. It lights nothing.",
      },
      choiceForm(),
      rehearsal && isRunning(rehearsal) && progress(rehearsal),
      rehearsal?.error && notice("bad", `${capitalized(rehearsal.error)}.`),
    ),
    rehearsal?.report && [
      result(rehearsal.sequence, rehearsal.report),
      alternatives(rehearsal.report),
    ],
  ];
}

function choiceForm() {
  const names = playableSequences().map(({ name }) => name);
  const { sequence = state.rehearsal?.sequence, realistic } = state.rehearsalChoice;
  const chosen = storedSequence(sequence ?? "")?.name ?? names[0];
  if (!chosen) return empty("There is no sequence yet.", { label: "Upload one", href: "#shows" });
  return h(
    "div.take",
    {},
    selectField({ id: "rehearsed", label: "Sequence" }, chosen, plainChoices(names), (sequence) =>
      chooseRehearsal({ sequence }),
    ),
    switchField({ id: "realistic", label: "Add a real board's delays" }, realistic, (realistic) =>
      chooseRehearsal({ realistic }),
    ),
    button("Rehearse", () => rehearse(chosen), { class: "primary" }),
  );
}

/** @param {Api.Rehearsal} rehearsal */
function progress({ sequence, progress }) {
  return h(
    "div",
    {},
    h(
      "div.item",
      {},
      h("p.grow", { role: "status" }, `Rehearsing “${sequence}”…`),
      button("Cancel", cancelRehearsal, { class: "small" }),
    ),
    progressBar("Rehearsal progress", progress),
  );
}

/**
 * @param {string} sequence
 * @param {Api.RehearsalReport} report
 */
function result(sequence, report) {
  const { warning, worst_passage: worst } = report;
  const keepsUp = report.buses.every((bus) => bus.worst_passages.length === 0);
  return card(
    {
      title: "Frame rates",
      badges: badge("simulated", "Simulated"),
      about: `Of “${sequence}”, ${duration(report.seconds)} long. They count different pictures a second, so a still passage has few.`,
    },
    warning && notice("warn", sentence(warning)),
    worst && notice("warn", `The LEDs are furthest from the show at ${passageTimes(worst)}.`),
    keepsUp && notice("good", "Every bus keeps up with the show."),
    report.buses.map((bus) => rehearsalPlot(bus, report)),
  );
}

/** @param {Api.RehearsalReport} report */
function alternatives({ worst_passage: worst, alternatives }) {
  if (!worst) return null;
  const rows = [{ ...worst, change: "as it is now" }, ...alternatives].map((one) => [
    prose(capitalized(withFieldNames(one.change))),
    rates(one),
    one.error.toFixed(1),
  ]);
  return card(
    {
      title: "What would help",
      badges: badge("simulated", "Simulated"),
      about: `At ${passageTimes(worst)}. The error is how far the levels are from the show's, from 0 to 255.`,
    },
    table(["Change", "Frame rate", "Error"], rows),
    alternatives.length === 0 &&
      h("p.note", {}, "No other wiring or setting that was tried does better."),
  );
}
