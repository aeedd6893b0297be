import { h } from "../lib/dom.js";
import { selfTest } from "../selftest/view.js";
import { empty } from "../ui/empty.js";
import { busCard } from "./bus.js";
import { suppliesCard } from "./supplies.js";

/** @param {Api.Status} status */
export function busesView(status) {
  if (status.buses.length === 0) {
    return empty("There are no buses yet.", { label: "Add a bus", href: "#setup" });
  }
  return h(
    "div.stack",
    {},
    status.buses.map((bus) => busCard(bus, status)),
    status.supplies.length > 0 && suppliesCard(status.supplies),
    h(
      "p.note",
      {},
      "Currents are estimated from the picture and the chips' settings, not measured.",
    ),
    status.chips.length > 0 && selfTest(status),
  );
}
