import { addBus, dropSimulation, SIMULATED, scan } from "../actions/hardware.js";
import { rename } from "../actions/references.js";
import { h } from "../lib/dom.js";
import { counted, dotted } from "../lib/format.js";
import { state } from "../state.js";
import { simulatedBadge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { textField } from "../ui/field.js";
import { notice } from "../ui/notice.js";
import { adapters } from "./adapters.js";
import { advanced } from "./advanced.js";
import { entry } from "./entry.js";
import { formFor } from "./form.js";
import { scanResults } from "./scan.js";

/** @param {Api.Config} draft */
export function busesStep(draft) {
  return [
    draft.bus.some((bus) => bus.device === SIMULATED) &&
      notice(
        "simulated",
        "Simulated buses light no real LEDs. To start with your own hardware, drop them and their chips.",
        button("Drop simulated buses", dropSimulation, { class: "small" }),
      ),
    card(
      {
        title: "Buses",
        about: "Scan each bus, and add the chips that answer.",
        actions: button("Add by hand", () => addBus("/dev/i2c-1"), {
          class: "small",
          icon: "plus",
        }),
      },
      draft.bus.length === 0
        ? empty("There is no bus yet. Add one of this machine's I²C devices below.")
        : h(
            "ul.list",
            {},
            draft.bus.map((bus, index) => busEntry(bus, index, draft)),
          ),
    ),
    adapters(draft),
  ];
}

/**
 * @param {Api.BusConfig} bus
 * @param {number} index
 * @param {Api.Config} draft
 */
function busEntry(bus, index, draft) {
  const simulated = bus.device === SIMULATED;
  const chips = draft.chip.filter((chip) => chip.bus === bus.name);
  const canScan = !simulated || state.status?.buses.some(({ name }) => name === bus.name);
  return entry(["bus", index], {
    title: bus.name,
    badges: simulatedBadge({ simulated }),
    summary: dotted(
      !simulated && bus.device,
      counted(chips.length, "chip"),
      !canScan && "save it to scan it",
    ),
    beside: button("Scan", () => scan(bus), { icon: "search", disabled: !canScan }),
    form: () => busForm(bus, index),
    below: scanResults(bus, chips),
  });
}

/**
 * @param {Api.BusConfig} bus
 * @param {number} index
 */
function busForm(bus, index) {
  const form = formFor("bus", index);
  /** @type {[string, string][]} */
  const schedules = [
    ["exact", "Exact: whole frames"],
    ["adaptive", "Adaptive: fluid motion"],
  ];
  return [
    h(
      "div.fields",
      {},
      textField(form.labelling("name", "Name"), bus.name, (name) => rename("bus", index, name)),
      form.text("device", "Device", { hint: "Like `/dev/i2c-1`, or `sim` to simulate." }),
      form.choice("schedule", "Schedule", schedules, {
        usual: "exact",
        hint: "What to keep when the wire is too slow.",
      }),
      form.number("max_fps", "Frame rate limit (fps)", {
        placeholder: "No limit",
        hint: "From 1 to 1000, like 12.5.",
      }),
    ),
    advanced(
      form.whole("speed_hz", "Clock (Hz)", {
        placeholder: "From the device tree",
        hint: "What the bus runs at. This does not set it.",
      }),
      form.whole("max_write", "Longest message (bytes)", {
        placeholder: "Automatic",
        hint: "Known adapters need none. Set it if yours refuses long writes.",
      }),
      form.flag("lockstep", "Lockstep", {
        usual: true,
        hint: "Shows each frame together with the other buses.",
      }),
      form.flag("follow_render", "Follow the render", {
        usual: true,
        hint: "Writes behind a render under way instead of waiting it out.",
      }),
    ),
  ];
}
