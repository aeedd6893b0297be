import { ask } from "../actions/feedback.js";
import { addChips, addressOf, scan, scanOf } from "../actions/hardware.js";
import { h } from "../lib/dom.js";
import { address, capitalized, counted, dotted } from "../lib/format.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { notice } from "../ui/notice.js";

const UNSURE = "It gave no ID, so it may be another device, such as an EEPROM.";

/**
 * @param {Api.BusConfig} bus
 * @param {Api.ChipConfig[]} chips Those that the draft has on this bus.
 */
export function scanResults(bus, chips) {
  const outcome = scanOf(bus);
  return outcome && h("div.entry-body", { "aria-live": "polite" }, report(bus, chips, outcome));
}

/**
 * @param {Api.BusConfig} bus
 * @param {Api.ChipConfig[]} chips
 * @param {Scan} outcome
 */
function report(bus, chips, { found, failure }) {
  if (failure) return notice("bad", capitalized(failure));
  if (!found) return h("p.note", {}, "Scanning…");
  if (found.length === 0) {
    return notice(
      "warn",
      "Nothing answers. Check the chips' power, ground, SDA, SCL and pull-ups.",
    );
  }
  const chipAt = (/** @type {Api.Found} */ device) =>
    chips.find((chip) => addressOf(chip) === device.address);
  const fresh = found.filter((device) => device.models.length > 0 && !chipAt(device));
  const certain = fresh.filter((device) => device.certain);
  const addAll = () => {
    const sure = certain.flatMap(({ models: [model], address }) =>
      model ? { model, address } : [],
    );
    addChips(bus.name, sure);
    // The button has gone, and the link that takes its place is the way on.
    requestAnimationFrame(() => document.getElementById(`after-scan-${bus.name}`)?.focus());
  };
  const next = { id: `after-scan-${bus.name}`, href: "#setup/chips" };
  return [
    h(
      "div.row",
      {},
      h("p.grow", {}, `${counted(found.length, "device")} found`),
      fresh.length > certain.length && button("Ask for IDs…", () => askForIds(bus)),
      certain.length > 1 && button(`Add all ${certain.length}`, addAll, { class: "primary" }),
      found.some(chipAt) &&
        h(
          "a.button",
          { ...next, class: certain.length === 0 && "primary" },
          "Next: name and size the chips",
        ),
    ),
    h(
      "ul.list.found",
      {},
      found.map((device) => foundRow(bus, device, chipAt(device))),
    ),
  ];
}

/**
 * @param {Api.BusConfig} bus
 * @param {Api.Found} device
 * @param {Api.ChipConfig | undefined} chip
 */
function foundRow(bus, device, chip) {
  const { models, certain, address_pins, note } = device;
  const names = models.map((model) => model.toUpperCase()).join(" or ");
  const isUnsure = !certain && models.length > 0;
  const add = (/** @type {Api.ModelName} */ model) =>
    button(
      certain ? "Add" : `Add as ${model.toUpperCase()}`,
      () => addChips(bus.name, [{ model, address: device.address }]),
      {
        class: "small",
        icon: "plus",
      },
    );
  return h(
    "li.item",
    { key: device.address, "aria-label": `Address ${device.address}` },
    h(
      "div.grow",
      {},
      h("strong", {}, isUnsure ? `Perhaps ${names}` : names || "Another kind of device"),
      ` at ${address(device.address)}`,
      h("p.note", {}, dotted(address_pins, note)),
      isUnsure && h("p.note.warn", {}, UNSURE),
    ),
    chip ? badge("good", `Added as ${chip.name}`) : h("div.row", {}, models.map(add)),
  );
}

/** @param {Api.BusConfig} bus */
function askForIds(bus) {
  ask({
    title: "Ask each device for its ID?",
    text: "This tells LED chips from other devices at a strip's address, but some other devices take the question for a write. Go on only if you know what is on this bus.",
    verb: "Ask",
    agreed: () => scan(bus, true),
  });
}
