import { addAdapter, findAdapters } from "../actions/hardware.js";
import { h } from "../lib/dom.js";
import { clock, dotted } from "../lib/format.js";
import { state } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { notice } from "../ui/notice.js";

const NONE_FOUND =
  "This machine shows no I²C device. Turn I²C on (on a Raspberry Pi, in `raspi-config`) and load " +
  "the `i2c-dev` module. A container needs the device passed in.";

/** @param {Api.Config} draft */
export function adapters(draft) {
  const row = (/** @type {Api.Adapter} */ adapter) => {
    const { device, name, speed_hz } = adapter;
    return h(
      "li.item",
      { key: device },
      h(
        "div.grow",
        {},
        h("strong", {}, device),
        h("p.note", {}, dotted(name, speed_hz ? clock(speed_hz) : null)),
      ),
      draft.bus.some((bus) => bus.device === device)
        ? badge("good", "Added")
        : button("Add and scan", () => addAdapter(adapter), { class: "primary" }),
    );
  };
  return card(
    {
      title: "This machine's I²C devices",
      actions: button("Look again", findAdapters, { class: "small" }),
    },
    state.adapters.length > 0
      ? h("ul.list", {}, state.adapters.map(row))
      : notice("neutral", NONE_FOUND),
  );
}
