import { h } from "../lib/dom.js";
import { logIn } from "../server/connection.js";
import { tokenIn } from "../server/token.js";
import { state } from "../state.js";
import { brand } from "./brand.js";

/** @type {Handler<HTMLFormElement>} */
function submit(event) {
  event.preventDefault();
  const typed = String(new FormData(event.currentTarget).get("token")).trim();
  logIn(tokenIn(typed) ?? typed);
}

export function login() {
  const { refusal } = state;
  return h(
    "main.alone",
    {},
    brand(),
    h(
      "form.card",
      { onsubmit: submit },
      h("h1", {}, "Log in"),
      h(
        "p.note",
        {},
        "Paste the link that lumabus printed when it started, or the token from its config.",
      ),
      h(
        "div.field",
        {},
        h("label", { for: "token" }, "Token"),
        h("input", {
          id: "token",
          name: "token",
          type: "password",
          autocomplete: "current-password",
          required: true,
          autofocus: true,
          "aria-invalid": Boolean(refusal),
          "aria-describedby": "refusal",
        }),
        h("p.fault", { id: "refusal", role: "alert" }, refusal),
      ),
      h("button.button.primary", {}, "Log in"),
    ),
  );
}
