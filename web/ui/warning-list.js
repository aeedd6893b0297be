import { h } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { icon } from "./icon.js";

/** One wrong size can make each patch overlap the next. */
const SHOWN = 3;

/**
 * The first few, and the rest folded away.
 * @param {View[]} notices
 */
export function warningList(notices) {
  const rest = notices.slice(SHOWN);
  return [
    notices.slice(0, SHOWN),
    rest.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, icon("chevron"), counted(rest.length, "more warning")),
        h("div.stack.close", {}, rest),
      ),
  ];
}
