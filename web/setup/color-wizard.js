import { closeDialog } from "../actions/feedback.js";
import { answer, startWizard, switchWhite, unseenColors } from "../actions/wizard.js";
import { h } from "../lib/dom.js";
import { update } from "../state.js";
import { button } from "../ui/button.js";
import { heading, LED_COLORS, whyDark } from "./wizard-parts.js";

const PAGES = {
  ask: question,
  mixed: mixedColors,
  saving: () => heading("Saving…"),
  saved: result,
};

/** @param {ColorWizard} wizard */
export function colorWizardDialog(wizard) {
  const content = [
    whyDark([wizard.chip]),
    h("div.stack", { key: `${wizard.page} ${wizard.seen}` }, PAGES[wizard.page](wizard)),
  ];
  return { title: `Colour order of ${wizard.chip}`, content };
}

/** @param {string} letter */
const lamp = (letter) => h("span.lamp", { vars: { color: LED_COLORS[letter]?.color ?? "" } });

/** @param {ColorWizard} wizard */
function question(wizard) {
  const answers = unseenColors(wizard).map((letter) =>
    button([lamp(letter), LED_COLORS[letter]?.name], () => answer(wizard, letter)),
  );
  const step = `Question ${wizard.seen.length + 1} of ${wizard.order.length - 1}`;
  return [
    heading("Which colour do you see?"),
    h("p.note", {}, `${step}. Look at the LEDs themselves.`),
    h("div.answers", {}, answers),
    wizard.seen.length === 0
      ? button("Several colours", () => update({ dialog: { ...wizard, page: "mixed" } }))
      : button("Start again", () => startWizard(wizard.chip, wizard.order)),
  ];
}

/** @param {ColorWizard} wizard */
function mixedColors(wizard) {
  const [has, format] = wizard.order.includes("W") ? ["no", "RGB"] : ["a", "RGBW"];
  return [
    heading(`These pixels seem to have ${has} white LED`),
    h(
      "p",
      {},
      `As ${format} they take a different number of channels, so check the patch afterwards.`,
    ),
    h(
      "div.row.end",
      {},
      button("Back", () => startWizard(wizard.chip, wizard.order)),
      button(`Save as ${format} and go on`, () => switchWhite(wizard), { class: "primary" }),
    ),
  ];
}

/** @param {ColorWizard} wizard */
function result(wizard) {
  return [
    heading(`The order is ${wizard.order}`),
    h(
      "p",
      {},
      "It is saved. You should now see one red pixel, two green, three blue and four white.",
    ),
    h("div.lamps", {}, [..."RGGBBBWWWW"].map(lamp)),
    h(
      "div.row.end",
      {},
      button("Start again", () => startWizard(wizard.chip, wizard.order)),
      button("Done", closeDialog, { class: "primary" }),
    ),
  ];
}
