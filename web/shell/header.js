import { isEdited } from "../actions/config.js";
import { alerts } from "../alerts/view.js";
import { h } from "../lib/dom.js";
import { measuring } from "../lib/size.js";
import { state } from "../state.js";
import { icon } from "../ui/icon.js";
import { brand } from "./brand.js";
import { controlSummary } from "./control.js";
import { blackoutButton, masterSlider } from "./master.js";
import { offlineNotice } from "./notices.js";

/**
 * @typedef {object} Page
 * @property {import("../ui/icon.js").IconName} name
 * @property {string} title
 * @property {(status: Api.Status) => View} view
 */

/** Alerts make the header grow, and what sticks below it has to know. */
const measure = measuring((_, height) =>
  document.documentElement.style.setProperty("--top", `${height}px`),
);

/**
 * @param {Api.Status} status
 * @param {Page[]} pages
 */
export function header(status, pages) {
  /** @type {Record<string, string | false>} */
  const flags = {
    shows: status.recorder.state !== "stopped" && "is recording",
    desk: status.triggers.some(({ error }) => error) && "a trigger has failed",
    inputs: status.hints.length > 0 && "has hints",
    buses: status.chips.some((chip) => !chip.online) && "a chip is offline",
    setup: isEdited() && "has unsaved changes",
  };
  const link = (/** @type {Page} */ { name, title }) =>
    h(
      "a",
      { href: `#${name}`, "aria-current": name === state.route.view ? "page" : null },
      icon(name),
      title,
      flags[name] && h("span.flag", { role: "img", "aria-label": flags[name], title: flags[name] }),
    );
  return h(
    "header.top",
    { rendered: measure },
    h(
      "div.top-bar",
      {},
      brand(),
      h("nav.pages", { "aria-label": "Views" }, pages.map(link)),
      controlSummary(status),
      // The operator's page has larger ones of its own.
      state.route.view !== "operate" && [masterSlider(status), blackoutButton(status.master)],
    ),
    offlineNotice(),
    alerts(status),
  );
}
