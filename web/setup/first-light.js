import { closeDialog } from "../actions/feedback.js";
import { h } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { button } from "../ui/button.js";
import { whyDark } from "./wizard-parts.js";

const REMEDIES = [
  "A strip stays dark: check its supply, its ground and its data line.",
  "The marks stop before the end: give the chip more pixels.",
  "The colours are wrong: open the chip, and find its colour order.",
];

/** @param {FirstLight} test */
export function firstLightDialog({ chips }) {
  const content = [
    whyDark(chips),
    h("p", {}, "The first pixel is white, every 10th blue, every 50th green and every 100th red."),
    h(
      "ul.stack.close.note",
      {},
      REMEDIES.map((remedy) => h("li", {}, remedy)),
    ),
    h("p", {}, "Closing this gives the LEDs back to your console."),
    h("div.row.end", {}, button("Done", closeDialog, { class: "primary" })),
  ];
  const subject = chips.length === 1 ? chips[0] : counted(chips.length, "chip");
  return { title: `First light on ${subject}`, content };
}
