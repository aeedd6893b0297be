import { warningsOf } from "../actions/config.js";
import { h } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { state } from "../state.js";
import { icon } from "../ui/icon.js";
import { notice } from "../ui/notice.js";

/** One wrong size can make each patch overlap the next. */
const SHOWN = 3;

/** What is allowed in the draft, but is seldom meant. */
export function warnings() {
  const notices = warningsOf(state.checked).map((warning) => notice("warn", warning));
  const rest = notices.slice(SHOWN);
  return (
    notices.length > 0 &&
    h(
      "section.stack.close",
      { id: "warnings", "aria-label": "Warnings", tabindex: -1 },
      notices.slice(0, SHOWN),
      rest.length > 0 &&
        h(
          "details",
          {},
          h("summary", {}, icon("chevron"), counted(rest.length, "more warning")),
          h("div.stack.close", {}, rest),
        ),
    )
  );
}
