import { h } from "../lib/dom.js";

/**
 * Stands where there is nothing to list yet, and says what to do about it.
 * @param {string} text
 * @param {{ label: string, href: string }} [link]
 */
export function empty(text, link) {
  const next = link && h("a.button.primary", { href: link.href }, link.label);
  return h("div.empty", {}, h("p", {}, text), next);
}
