import { identify } from "../actions/chips.js";
import { setColorOrder } from "../actions/color-order.js";
import { editDraft } from "../actions/config.js";
import { addChipByHand, addressOf, changeModel } from "../actions/hardware.js";
import { colorOrderOf, modelNamed, mostPixels } from "../actions/pixels.js";
import { rename } from "../actions/references.js";
import { startWizard } from "../actions/wizard.js";
import { h } from "../lib/dom.js";
import { address, dotted, pixelsOf } from "../lib/format.js";
import { state } from "../state.js";
import { badge, simulatedBadge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { selectField, textField } from "../ui/field.js";
import { advanced } from "./advanced.js";
import { colorList } from "./color-list.js";
import { entry } from "./entry.js";
import { formFor, plainChoices } from "./form.js";
import { modelOptions } from "./model-options.js";
import { suppliesCard } from "./supplies.js";

const RGB_ORDERS = ["RGB", "RBG", "GRB", "GBR", "BRG", "BGR"];
const COLOR_ORDERS = [
  ...RGB_ORDERS,
  ...[3, 0, 1, 2].flatMap((at) => RGB_ORDERS.map((rgb) => `${rgb.slice(0, at)}W${rgb.slice(at)}`)),
  "W",
];

/**
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
export function chipsStep(draft, status) {
  const entries = draft.chip.map((chip, index) => chipEntry(chip, index, draft, status));
  const chips = card(
    {
      title: "Chips",
      about: "Give each a name, its number of pixels and its colour order.",
      actions: button("Add by hand", () => addChipByHand(draft), {
        class: "small",
        icon: "plus",
        disabled: draft.bus.length === 0,
      }),
    },
    entries.length > 0
      ? h("ul.list", {}, entries)
      : empty("There are no chips yet.", { label: "Scan for them", href: "#setup/buses" }),
  );
  return [chips, entries.length > 0 && suppliesCard(draft)];
}

/**
 * @param {Api.ChipConfig} chip
 * @param {number} index
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
function chipEntry(chip, index, draft, status) {
  const [at, order] = [addressOf(chip), colorOrderOf(chip)];
  const running = status.chips.find(({ bus, address }) => bus === chip.bus && address === at);
  // The wizard lights the chip as it runs, and saves under its name.
  const isSaved = running?.name === chip.name && running.color_order === order;
  const pixels = Number(chip.pixels ?? mostPixels(chip));
  return entry(["chip", index], {
    title: chip.name,
    badges: running
      ? [simulatedBadge(running), !running.online && badge("bad", "Offline")]
      : badge("info", "Not saved yet"),
    summary: dotted(
      `${chip.model.toUpperCase()} at ${at} on ${chip.bus}`,
      pixels > 0 && pixelsOf(pixels, order),
    ),
    beside:
      running &&
      button("Identify", () => identify([running], !running.identifying), {
        class: "small",
        "aria-pressed": running.identifying,
      }),
    form: () => chipForm(chip, index, draft),
    actions:
      order !== "W" &&
      button(
        isSaved ? "Find the colour order" : "Save to find the colour order",
        () => startWizard(chip.name, order),
        {
          class: "small",
          disabled: !isSaved,
        },
      ),
  });
}

/**
 * @param {Api.ChipConfig} chip
 * @param {number} index
 * @param {Api.Config} draft
 */
function chipForm(chip, index, draft) {
  const [form, model] = [formFor("chip", index), modelNamed(chip.model)];
  const addresses = model?.addresses ?? [];
  return [
    h(
      "div.fields",
      {},
      textField(form.labelling("name", "Name"), chip.name, (name) => rename("chip", index, name)),
      form.number("pixels", "Pixels", { placeholder: String(mostPixels(chip)) }),
      selectField(
        form.labelling("color_order", "Colour order"),
        colorOrderOf(chip),
        plainChoices(COLOR_ORDERS),
        (order) => editDraft((draft) => setColorOrder(draft, draft.chip[index], order)),
      ),
      form.number("max_milliamps", "Current budget (mA)", {
        placeholder: "No limit",
        hint: "Dims the picture to fit, by estimate.",
      }),
      form.choice("bus", "Bus", plainChoices(draft.bus.map((bus) => bus.name))),
      selectField(
        form.labelling("model", "Model"),
        chip.model,
        state.models.map(({ name }) => [name, name.toUpperCase()]),
        (name) => changeModel(index, name),
      ),
      chip.custom_address
        ? form.signedNumber("address", "Address")
        : form.choice(
            "address",
            "Address",
            addresses.map((value) => [value, address(value)]),
            { usual: addresses.length === 1 ? addresses[0] : undefined },
          ),
      form.number("gamma", "Gamma", { placeholder: "1", hint: "1 passes levels on unchanged." }),
    ),
    advanced(
      form.number("skip_pixels", "Skipped pixels", {
        placeholder: "0",
        hint: "Dark ones before the first, which are not counted.",
      }),
      form.flag("custom_address", "Custom address", {
        hint: "Accepts one that the model does not usually have.",
      }),
      model && modelOptions(model, index),
      colorList(index, "color_gamma", "Gamma for each colour", {
        usual: chip.gamma ?? 1,
        hint: "In place of the one gamma.",
      }),
    ),
  ];
}
