import { fillDown, tick } from "../actions/chip-table.js";
import { isEdited } from "../actions/config.js";
import { startFirstLight } from "../actions/first-light.js";
import { addChipByHand, addressOf } from "../actions/hardware.js";
import { chipPixels, colorOrderOf } from "../actions/pixels.js";
import { startWizard } from "../actions/wizard.js";
import { h } from "../lib/dom.js";
import { dotted, pixelsOf } from "../lib/format.js";
import { identifyButton } from "../shell/identify.js";
import { state } from "../state.js";
import { badge, simulatedBadge, unsavedBadge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { cell, cellHeadings } from "./cells.js";
import { chipFields } from "./chip-fields.js";
import { chipForm } from "./chip-form.js";
import { entry } from "./entry.js";
import { suppliesCard } from "./supplies.js";
import { tickedChips } from "./ticked-chips.js";

const COLUMNS = /** @type {const} */ (["name", "pixels", "color_order", "max_milliamps"]);
const HEADINGS = ["Name", "Pixels", "Colour order", "Budget (mA)", "Chip and address"];

/**
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
export function chipsStep(draft, status) {
  const entries = draft.chip.map((chip, index) => chipEntry(chip, index, draft, status));
  const chips = card(
    {
      title: "Chips",
      class: "chip-table",
      about: "Give each a name, its number of pixels and its colour order.",
      actions: [
        entries.length > 0 && lightButton(draft),
        button("Add by hand", () => addChipByHand(draft), {
          class: "small",
          icon: "plus",
          disabled: draft.bus.length === 0,
        }),
      ],
    },
    entries.length > 1 && tickedChips(draft),
    entries.length > 0
      ? [cellHeadings(HEADINGS), h("ul.list", {}, entries)]
      : empty("There are no chips yet.", { label: "Scan for them", href: "#setup/buses" }),
  );
  return [chips, entries.length > 0 && suppliesCard(draft)];
}

/**
 * It lights the chips as they run, which would say nothing about an edit.
 * @param {Api.Config} draft
 */
function lightButton(draft) {
  const { ticked } = state;
  const chips = draft.chip.filter((_, index) => ticked.length === 0 || ticked.includes(index));
  const [which, disabled] = [chips.length < draft.chip.length ? "ticked" : "all", isEdited()];
  const light = () => startFirstLight(chips.map(({ name }) => name));
  return button(disabled ? "Save to light" : `Light ${which}`, light, { class: "small", disabled });
}

/**
 * @param {Api.ChipConfig} chip
 * @param {number} index
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
function chipEntry(chip, index, draft, status) {
  const [at, order, pixels] = [addressOf(chip), colorOrderOf(chip), chipPixels(chip)];
  const running = status.chips.find(({ bus, address }) => bus === chip.bus && address === at);
  // The wizard lights the chip as it runs, and saves under its name.
  const isSaved = running?.name === chip.name && running.color_order === order;
  const place = `${chip.model.toUpperCase()} at ${at} on ${chip.bus}`;
  const trouble = running ? !running.online && badge("bad", "Offline") : unsavedBadge();
  const fields = chipFields(chip, index, ` of chip ${index + 1}`);
  return entry(["chip", index], {
    title: chip.name,
    badges: [running && simulatedBadge(running), trouble],
    summary: dotted(place, pixels > 0 && pixelsOf(pixels, order)),
    before: tickBox(index),
    cells: [
      COLUMNS.map((key) => cell(fields[key], () => fillDown(index, key))),
      h("div.row", {}, h("span.note", {}, place), trouble),
    ],
    beside: running && identifyButton([running], { class: "small" }),
    form: () => chipForm(chip, index, draft),
    actions:
      order !== "W" &&
      button(
        isSaved ? "Find the colour order" : "Save to find the colour order",
        () => startWizard(chip.name, order),
        { class: "small", disabled: !isSaved },
      ),
  });
}

/** @param {number} index */
function tickBox(index) {
  const isTicked = state.ticked.includes(index);
  const box = h("input", {
    type: "checkbox",
    "aria-label": `Tick chip ${index + 1}`,
    checked: isTicked,
    onclick: (event) => tick(index, !isTicked, event instanceof MouseEvent && event.shiftKey),
  });
  return h("label.tick", {}, box);
}
