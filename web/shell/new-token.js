import { h } from "../lib/dom.js";
import { update } from "../state.js";
import { button } from "../ui/button.js";

/**
 * @param {string} token
 * @returns {import("./dialog.js").Content}
 */
export function newTokenDialog(token) {
  const close = () => update({ newToken: null });
  const content = [
    h(
      "p",
      {},
      "This change left the server on the network without a token, so it has generated one. Note it now: the panel shows it only once.",
    ),
    h("code.token", {}, token),
    h("p.note", {}, "This browser stays logged in. Other devices and scripts need the new token."),
    h("div.row.end", {}, button("I have noted it", close, { class: "primary" })),
  ];
  return { title: "New token", content, close };
}
