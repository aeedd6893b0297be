import { discardDraft, isEdited, saveDraft } from "../actions/config.js";
import { h } from "../lib/dom.js";
import { counted, words } from "../lib/format.js";
import { state, update } from "../state.js";
import { button } from "../ui/button.js";
import { prose } from "../ui/notice.js";
import { fieldName, pathOf, placeOf } from "./faults.js";
import { valueAt } from "./form.js";

/** @param {Api.Config} draft */
export function saveBar(draft) {
  const { stale, saving, faults } = state;
  if (!isEdited() && !stale) return null;
  return h(
    "section.save-bar",
    { "aria-label": "Unsaved changes" },
    h("div.grow", { role: "status" }, summary(draft)),
    h(
      "div.row",
      {},
      button("Discard", discardDraft),
      button(saving ? "Saving…" : "Save and apply", saveDraft, {
        class: "primary",
        disabled: stale || faults.length > 0,
      }),
    ),
  );
}

/** @param {Api.Config} draft */
function summary(draft) {
  if (state.stale) {
    return h("p.fault", {}, "The config has been changed elsewhere. Discard your edits to see it.");
  }
  const [first] = state.faults;
  if (!first) return [h("strong", {}, "Unsaved changes"), restartNote()];
  return [
    h("strong", {}, `${counted(state.faults.length, "fault")} to correct`),
    faultLink(first, draft),
  ];
}

function restartNote() {
  const keys = state.checked?.restart_needed ?? [];
  return keys.length > 0 && h("p.note", {}, `A restart will be needed for ${keys.join(", ")}.`);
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
    entry && ["name", "chip", "zone"].map((key) => valueAt(draft, [...entry, key])).find(Boolean);
  const place = [words(String(path[0] ?? "config")), owner].filter(Boolean).join(" ");
  const href = `#${placeOf(fault)}`;
  const [view = "", step = ""] = placeOf(fault).split("/");
  /** @type {Handler} */
  const reveal = (event) => {
    // Left to the browser, the step would be drawn at a time unknown, too late to take the focus.
    event.preventDefault();
    history.pushState(null, "", href);
    update({ route: { view, step }, expanded: entry && fieldName(entry) });
    requestAnimationFrame(() => controlFor(fault)?.focus());
  };
  return h("a.fault", { href, onclick: reveal }, `${place}: `, prose(fault.cause));
}
