import { h } from "../lib/dom.js";
import { sentence, withFieldNames } from "../lib/field-names.js";
import { clock, dotted, microseconds, percent } from "../lib/format.js";
import { simulatedBadge } from "../ui/badge.js";
import { figures } from "../ui/figures.js";
import { notice } from "../ui/notice.js";

/** @param {Api.BusReport} bus */
export function busResult(bus) {
  const { name, speed_hz } = bus;
  const about = dotted(
    !bus.simulated && bus.device,
    bus.adapter,
    speed_hz ? `set to ${clock(speed_hz)}` : null,
  );
  return h(
    "li.result",
    { key: name, "aria-label": `Result of bus ${name}` },
    h(
      "div.row",
      {},
      h("strong", {}, `Bus ${name}`),
      simulatedBadge(bus),
      about && h("span.note", {}, about),
    ),
    figures([
      ["Measured clock", measured(bus.measured_hz, clock)],
      ["Cost of a call", measured(bus.call_overhead_us, microseconds)],
      ["Stretching a byte", measured(bus.stretch_us, microseconds)],
      ["If all pixels change", `${bus.full_change_fps.toFixed(1)} fps`],
      ["May change at 25 fps", percent(bus.share_at_25_fps)],
    ]),
    bus.advice.map(adviceNotice),
  );
}

/**
 * @param {number | null | undefined} value
 * @param {(value: number) => string} print
 */
const measured = (value, print) => (typeof value === "number" ? print(value) : "Unknown");

/** @param {Api.Advice} advice */
function adviceNotice({ setting, reason }) {
  if (!setting) return notice("warn", sentence(reason));
  const link = h("a.button.small", { href: "#setup/buses" }, "Set up buses");
  return notice("info", withFieldNames(`Set \`${setting}\`: ${reason}.`), link);
}
