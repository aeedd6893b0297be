import { answer, endWizard, startWizard, switchWhite, unseenColors } from "../actions/wizard.js";
import { h } from "../lib/dom.js";
import { runningChip, state, update } from "../state.js";
import { button } from "../ui/button.js";
import { notice } from "../ui/notice.js";

/** @type {Record<string, { name: string, color: string }>} */
const COLORS = {
  R: { name: "Red", color: "#ff4040" },
  G: { name: "Green", color: "#30e070" },
  B: { name: "Blue", color: "#4070ff" },
  W: { name: "White", color: "#ffffff" },
};
const PAGES = {
  ask: question,
  mixed: mixedColors,
  saving: () => heading("Saving…"),
  saved: result,
};

/** @param {Wizard} wizard */
export function wizardDialog(wizard) {
  const [master, chip] = [state.status?.master, runningChip(wizard.chip)];
  const isDark = master?.blackout || master?.brightness === 0;
  const content = [
    isDark && notice("warn", "Nothing is lit while blackout is on or the master is at zero."),
    chip?.online === false && notice("warn", "This chip is offline, so nothing is lit."),
    chip?.simulated && notice("simulated", "This chip is simulated, so no real LED is lit."),
    h("div.stack", { key: `${wizard.page} ${wizard.seen}` }, PAGES[wizard.page](wizard)),
  ];
  return { title: `Colour order of ${wizard.chip}`, content, close: () => endWizard(wizard) };
}

/**
 * Each page replaces the button that led to it, so its heading takes the focus.
 * @param {string} text
 */
function heading(text) {
  const rendered = (/** @type {HTMLElement} */ element) => {
    if (document.activeElement === document.body) element.focus();
  };
  return h("h3", { tabindex: -1, rendered }, text);
}

/** @param {string} letter */
const lamp = (letter) => h("span.lamp", { vars: { color: COLORS[letter]?.color ?? "" } });

/** @param {Wizard} wizard */
function question(wizard) {
  const answers = unseenColors(wizard).map((letter) =>
    button([lamp(letter), COLORS[letter]?.name], () => answer(wizard, letter)),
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

/** @param {Wizard} wizard */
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

/** @param {Wizard} wizard */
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
      button("Done", () => endWizard(wizard), { class: "primary" }),
    ),
  ];
}
