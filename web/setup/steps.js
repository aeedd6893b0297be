import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { placeOf } from "./faults.js";
import { saveBar } from "./save-bar.js";

/** @typedef {{ name: string, title: string, view(draft: Api.Config, status: Api.Status): View }} Step */

/**
 * A view that edits the draft in several steps.
 * @param {string} label
 * @param {Step[]} steps
 * @param {Api.Status} status
 */
export function steppedView(label, steps, status) {
  if (!state.config) return h("p.note", {}, "Loading the config…");
  const shown = steps.find(({ name }) => name === state.route.step) ?? steps[0];
  return h(
    "div.setup.stack",
    {},
    stepLinks(label, steps, shown?.name),
    h("div.stack", { key: shown?.name }, shown?.view(state.config.draft, status)),
    saveBar(state.config.draft),
  );
}

/**
 * Steps with faults or warnings are flagged.
 * @param {string} label
 * @param {Step[]} steps
 * @param {string | undefined} shown
 */
function stepLinks(label, steps, shown) {
  const links = steps.map(({ name, title }) => {
    const place = `${state.route.view}/${name}`;
    return h(
      "a",
      { href: `#${place}`, "aria-current": name === shown ? "step" : null },
      title,
      state.faults.some((fault) => placeOf(fault) === place) &&
        h("span.flag.bad", { role: "img", "aria-label": "has faults" }),
      place === "setup/patch" &&
        Boolean(state.checked?.warnings?.length) &&
        h("span.flag.warn", { role: "img", "aria-label": "has warnings" }),
    );
  });
  return h("nav.steps", { "aria-label": label }, links);
}
