import { h } from "../lib/dom.js";

/**
 * @param {{ title: string, badges?: View, about?: View, actions?: View } & Props} heading
 * @param {View[]} content
 */
export function card({ title, badges, about, actions, ...props }, ...content) {
  return h(
    "section.card",
    { key: title, "aria-label": title, ...props },
    h(
      "header.card-header",
      {},
      h("div.row", {}, h("h2", {}, title), badges),
      actions && h("div.row.end.card-actions", {}, actions),
      about && h("p.note", {}, about),
    ),
    content,
  );
}
