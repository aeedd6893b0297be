import { h } from "../lib/dom.js";
import { capitalized } from "../lib/format.js";

/** @param {Api.SelfTestProgress} progress */
export function progress({ chip, number, chips, look_for }) {
  const isStarting = number === 0;
  return h(
    "div.progress.info",
    { role: "status", "aria-label": "Self-test progress" },
    h(
      "p",
      {},
      isStarting ? "Starting the self-test…" : `Testing “${chip}”, chip ${number} of ${chips}…`,
    ),
    look_for && h("p.look-for", {}, h("span", {}, "Look for: "), `${capitalized(look_for)}.`),
    h("div.meter", { vars: { share: isStarting ? 0 : (number - 1) / chips } }),
  );
}
