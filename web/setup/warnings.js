import { warningsOf } from "../actions/config.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { notice } from "../ui/notice.js";
import { warningList } from "../ui/warning-list.js";

/** What is allowed in the draft, but is seldom meant. */
export function warnings() {
  const notices = warningsOf(state.checked).map((warning) => notice("warn", warning));
  const props = { id: "warnings", "aria-label": "Warnings", tabindex: -1 };
  return notices.length > 0 && h("section.stack.close", props, warningList(notices));
}

/** Whether the step that is open has them. */
export const showsWarnings = () =>
  ["setup/patch", "desk/", "desk/fixtures"].includes(`${state.route.view}/${state.route.step}`);
