import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { notice } from "../ui/notice.js";

export function toasts() {
  return h(
    "div.toasts",
    { "aria-live": "polite" },
    state.toasts.map(({ id, tone, text }) => h("div", { key: id }, notice(tone, text))),
  );
}
