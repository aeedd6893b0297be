import { closeDialog } from "../actions/feedback.js";
import { breathingDialog } from "../buses/breathing.js";
import { h } from "../lib/dom.js";
import { cornersDialog } from "../setup/corners.js";
import { wizardDialog } from "../setup/wizard.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { notice } from "../ui/notice.js";
import { newTokenDialog } from "./new-token.js";
import { toasts } from "./toasts.js";

/** @typedef {{ title: string, content: View, close?: () => void }} Content */

/** The element stays on the page, so that closing it returns the focus to where it was. */
export function dialog() {
  const shown = state.newToken ? newTokenDialog(state.newToken) : contentOf(state.dialog);
  const close = shown?.close ?? closeDialog;
  return h(
    "dialog",
    {
      "aria-label": shown?.title,
      onclose: ({ currentTarget }) => shown && !currentTarget.open && close(),
      rendered(/** @type {HTMLDialogElement} */ element) {
        if (shown && !element.open) element.showModal();
        if (!shown && element.open) element.close();
      },
    },
    shown && [
      h(
        "header.card-header",
        {},
        h("h2", {}, shown.title),
        button(null, close, { icon: "close", class: "quiet square", "aria-label": "Close" }),
      ),
      shown.content,
      toasts(),
    ],
  );
}

/**
 * @param {State["dialog"]} open
 * @returns {Content | null}
 */
function contentOf(open) {
  if (open?.kind === "wizard") return wizardDialog(open);
  if (open?.kind === "breathing") return breathingDialog(open);
  if (open?.kind === "corners") return cornersDialog(open);
  return open && questionDialog(open);
}

/** @param {Question} question */
function questionDialog({ title, text, warning, verb, agreed }) {
  const agree = () => {
    closeDialog();
    agreed();
  };
  const buttons = [button("Cancel", closeDialog), button(verb, agree, { class: "primary" })];
  const caution = warning && notice("warn", warning);
  return { title, content: [h("p", {}, text), caution, h("div.row.end", {}, buttons)] };
}
