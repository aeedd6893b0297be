import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { placeOf } from "./faults.js";

/**
 * Links to the steps of the view that is open. Those with faults or warnings are flagged.
 * @param {string} label
 * @param {{ name: string, title: string }[]} steps
 * @param {string | undefined} shown
 */
export function stepLinks(label, steps, shown) {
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
