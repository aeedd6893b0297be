import { h } from "../lib/dom.js";
import { icon } from "./icon.js";

/**
 * @param {Tone} tone
 * @param {string} text What stands in backticks is set as code, as in the server's messages.
 * @param {View} [action]
 */
export function notice(tone, text, action) {
  return h(
    "div.notice",
    { class: tone, role: tone === "bad" && "alert" },
    icon(tone === "good" ? "check" : tone === "bad" || tone === "warn" ? "alert" : "info"),
    h("p", {}, prose(text)),
    action,
  );
}

/** @param {string} text */
export function prose(text) {
  return text.split("`").map((part, index) => (index % 2 === 1 ? h("code", {}, part) : part));
}
