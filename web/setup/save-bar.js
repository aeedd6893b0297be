import { discardDraft, isEdited, saveDraft, warningsOf } from "../actions/config.js";
import { ask } from "../actions/feedback.js";
import { reveal } from "../actions/reveal.js";
import { h } from "../lib/dom.js";
import { settingName, tableName } from "../lib/field-names.js";
import { counted } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { fieldName, pathOf, placeOf } from "./faults.js";
import { valueAt } from "./form.js";

/**
 * What had the focus before the bar took it.
 * @type {HTMLElement | null}
 */
let cameFrom = null;

/** @param {Api.Config} draft */
export function saveBar(draft) {
  const { stale, saving, faults } = state;
  if (!isEdited() && !stale) return null;
  const onfocus = (/** @type {FocusEvent} */ { relatedTarget: from }) => {
    if (from instanceof HTMLElement && !from.closest(".save-bar, dialog")) cameFrom = from;
  };
  return h(
    "section.save-bar",
    { "aria-label": "Unsaved changes" },
    h("div.grow", { role: "status" }, summary(draft)),
    h(
      "div.row",
      {},
      button("Discard", askToDiscard, { onfocus }),
      button(saving ? "Saving…" : "Save and apply", () => saveDraft().then(returnFocus), {
        class: "primary",
        disabled: stale || faults.length > 0,
        onfocus,
      }),
    ),
  );
}

function askToDiscard() {
  ask({
    title: "Discard your changes?",
    text: "All that you have changed under Shows, Desk and Setup since the last save is lost.",
    verb: "Discard changes",
    agreed: () => discardDraft().then(returnFocus),
  });
}

/** The button that was pressed has gone with the bar, or a fault has disabled it. */
function returnFocus() {
  requestAnimationFrame(() => {
    // On a phone, a text field would bring the keyboard back.
    const isTyping = cameFrom?.matches("[type=text]") && matchMedia("(pointer: coarse)").matches;
    const places = [
      document.querySelector(".save-bar a.fault"),
      isTyping ? null : cameFrom,
      document.querySelector(".steps [aria-current]"),
    ];
    for (const place of places) {
      const isLost = document.activeElement?.matches("body, main, .save-bar, :disabled");
      if (isLost && place instanceof HTMLElement) place.focus({ preventScroll: true });
    }
  });
}

/** @param {Api.Config} draft */
function summary(draft) {
  if (state.stale) {
    return h("p.fault", {}, "The config has been changed elsewhere. Discard your edits to see it.");
  }
  const [first] = state.faults;
  if (!first) return [h("strong", {}, "Unsaved changes"), warningLink(), restartNote()];
  return [
    h("strong", {}, `${counted(state.faults.length, "fault")} to correct`),
    faultLink(first, draft),
  ];
}

function restartNote() {
  const names = (state.checked?.restart_needed ?? []).map(settingName);
  return names.length > 0 && h("p.note", {}, `A restart will be needed for ${names.join(", ")}.`);
}

function warningLink() {
  const [first, ...others] = warningsOf(state.checked);
  if (!first) return null;
  const more = others.length > 0 ? ` And ${counted(others.length, "more warning")}.` : "";
  const place = state.route.view === "desk" ? "desk/fixtures" : "setup/patch";
  const onclick = leadTo(place, null, () => document.getElementById("warnings"));
  // The remedy is left to the notice, since the bar covers the page.
  return h("a.note.warn", { href: `#${place}`, onclick }, first.replace(/; [^;]*$/, ".") + more);
}

/**
 * One control may stand for several keys, or for all the items of a list.
 * @param {Api.Fault} fault
 * @returns {HTMLElement | null}
 */
const controlFor = ({ field }) =>
  document.getElementById(field) ??
  document.querySelector('main [aria-invalid="true"], main .group:has(.fault)');

/**
 * @param {Api.Fault} fault
 * @param {Api.Config} draft
 */
function faultLink(fault, draft) {
  const path = pathOf(fault.field);
  const entry = typeof path[1] === "number" ? path.slice(0, 2) : null;
  const owner =
    entry &&
    ["name", "label", "chip", "zone"].map((key) => valueAt(draft, [...entry, key])).find(Boolean);
  const place = [tableName(String(path[0] ?? "config")), owner].filter(Boolean).join(" ");
  const onclick = leadTo(placeOf(fault), entry && fieldName(entry), () => controlFor(fault));
  return h("a.fault", { href: `#${placeOf(fault)}`, onclick }, `${place}: ${fault.cause}`);
}

/**
 * @param {Parameters<typeof reveal>} where
 * @returns {Handler}
 */
const leadTo =
  (...where) =>
  (event) => {
    event.preventDefault();
    reveal(...where);
  };
