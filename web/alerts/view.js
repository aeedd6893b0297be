import { dismiss } from "../actions/alerts.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { icon } from "../ui/icon.js";
import { prose } from "../ui/notice.js";
import { alertsOf } from "./kinds.js";

/**
 * The list is always there, or a screen reader would miss its first entry.
 * @param {Api.Status} status
 */
export function alerts(status) {
  const known = state.connection === "online" ? alertsOf(status) : [];
  const shown = known.filter(({ id }) => !state.dismissed.includes(id));
  return h("ul.alerts", { "aria-label": "Alerts", "aria-live": "polite" }, shown.map(banner));
}

/** @param {import("./kinds.js").Alert} alert */
function banner({ id, level, title, detail, remedies, dismissible }) {
  return h(
    "li.alert",
    { key: id, class: level, "aria-label": title },
    icon("alert"),
    h("strong", {}, title),
    h("p", {}, prose(detail)),
    h(
      "div.remedies",
      {},
      remedies.map((remedy) =>
        "href" in remedy
          ? h("a.button", { href: remedy.href }, remedy.label)
          : button(remedy.label, remedy.action),
      ),
      dismissible &&
        button(null, () => dismiss(id), {
          icon: "close",
          class: "square",
          "aria-label": "Dismiss",
        }),
    ),
  );
}
