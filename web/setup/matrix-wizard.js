import {
  endMatrixWizard,
  litLed,
  turnTo,
  useWiring,
  wiringFound,
} from "../actions/matrix-wizard.js";
import { h } from "../lib/dom.js";
import { counted, ledName } from "../lib/format.js";
import { upTo } from "../lib/lists.js";
import { button } from "../ui/button.js";
import { selectField } from "../ui/field.js";
import { heading, LED_COLORS, whyDark } from "./wizard-parts.js";

/** @param {MatrixWizard} wizard */
export function matrixWizardDialog(wizard) {
  const page = !wizard.seen ? shape : litLed(wizard) ? question : result;
  const content = [whyDark([wizard.chip]), h("div.stack", { key: page.name }, page(wizard))];
  return { title: `Wiring of ${wizard.chip}`, content, close: () => endMatrixWizard(wizard) };
}

/** @param {MatrixWizard} wizard */
function shape(wizard) {
  const most = Math.floor((wizard.leds.length + wizard.off.length) / wizard.order.length);
  /** @type {[number, string][]} */
  const counts = upTo(most).map((count) => [count, String(count)]);
  const size = (/** @type {"across" | "down"} */ key) =>
    selectField({ id: `board-${key}`, label: `Pixels ${key}` }, wizard[key], counts, (count) =>
      turnTo({ ...wizard, [key]: count }),
    );
  return [
    heading("How is the board laid out?"),
    h("p", {}, "One LED at a time will light, and you click where it is, seen from the front."),
    h("div.tiles.two", {}, size("across"), size("down")),
    h(
      "div.row.end",
      {},
      button("Light the first LED", () => turnTo({ ...wizard, seen: [] }), { class: "primary" }),
    ),
  ];
}

/** @param {MatrixWizard} wizard */
function back(wizard) {
  const seen = wizard.seen?.length ? wizard.seen.slice(0, -1) : null;
  return button("Back", () => turnTo({ ...wizard, seen }));
}

/** @param {MatrixWizard} wizard */
function question(wizard) {
  const { leds, order, across, down } = wizard;
  const [seen, led] = [wizard.seen ?? [], litLed(wizard)];
  const answer = (/** @type {number | null} */ slot) =>
    turnTo({ ...wizard, seen: [...seen, slot] });

  const place = (/** @type {number} */ row, /** @type {number} */ column) =>
    [...order].map((letter, color) => {
      const slot = ((row - 1) * across + column - 1) * order.length + color;
      const [isTaken, hue] = [seen.includes(slot), order.length > 1 && LED_COLORS[letter]];
      return h(
        "button.board-led",
        {
          "aria-label": `Row ${row}, column ${column}${hue ? `, ${hue.name.toLowerCase()}` : ""}`,
          // A disabled button would drop the focus.
          "aria-disabled": isTaken,
          vars: hue ? { color: hue.color } : {},
          onclick: () => isTaken || answer(slot),
        },
        hue && letter,
      );
    });
  const places = upTo(down).map((row) =>
    upTo(across).map((column) => h("div.board-pixel", {}, place(row, column))),
  );
  const progress = `LED ${seen.length + 1} of ${leds.length}, at ${led && ledName(led)}.`;
  return [
    heading(
      order.length > 1 ? "Where is the lit LED, and in which colour?" : "Where is the lit LED?",
    ),
    h("p.note", { role: "status" }, progress),
    h("div.board.dark", { role: "group", "aria-label": "The board", vars: { across } }, places),
    h(
      "div.row.end",
      {},
      back(wizard),
      button("Skip the rest", () =>
        turnTo({ ...wizard, seen: leds.map((_, at) => seen[at] ?? null) }),
      ),
      button("None is lit", () => answer(null)),
    ),
  ];
}

/** @param {MatrixWizard} wizard */
function result(wizard) {
  const found = wiringFound(wizard);
  const dark = found?.standIns.map(ledName) ?? [];
  return [
    heading(
      found ? `${counted(found.pixels, "pixel")} found` : "These answers make no whole pixels",
    ),
    h(
      "p",
      {},
      found
        ? "They count row by row from the top left. Save afterwards to apply the wiring."
        : "Go back and correct them, or check the chip's colour order.",
    ),
    dark.length > 0 &&
      h("p.note", {}, `Switched off, and standing in for LEDs not seen: ${dark.join(", ")}.`),
    h(
      "div.row.end",
      {},
      back(wizard),
      found && button("Use this wiring", () => useWiring(wizard), { class: "primary" }),
    ),
  ];
}
