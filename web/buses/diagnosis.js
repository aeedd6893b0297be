import { h } from "../lib/dom.js";
import { ledName } from "../lib/format.js";
import { notice } from "../ui/notice.js";
import { ledGrid } from "./led-grid.js";

/**
 * @param {Api.Matrix} matrix
 * @param {Api.Diagnosis} diagnosis
 */
export function diagnosisReport({ grid, leds }, diagnosis) {
  const [open, short] = [diagnosis.open.map(ledName), diagnosis.short.map(ledName)];
  const used = leds.map(ledName);
  const findingAt = (/** @type {string} */ name) => {
    if (open.includes(name)) return { finding: "open", mark: "O" };
    if (short.includes(name)) return { finding: "shorted", mark: "S" };
    return { finding: used.includes(name) ? "sound" : "unused", mark: "" };
  };
  const cell = (/** @type {Api.Led} */ led) => {
    const { finding, mark } = findingAt(ledName(led));
    return h("span.led", { class: finding, title: `${ledName(led)}: ${finding}` }, mark);
  };
  return h(
    "div.diagnosis",
    {},
    ledGrid(grid, cell),
    h(
      "div.stack",
      {},
      open.length + short.length === 0 && notice("good", "The last diagnosis found no broken LED."),
      open.length > 0 && notice("bad", `Open (O), so no current flows: ${open.join(", ")}.`),
      short.length > 0 && notice("warn", `Shorted (S): ${short.join(", ")}.`),
    ),
  );
}
