import { h } from "../lib/dom.js";
import { withFieldNames } from "../lib/field-names.js";
import { clock, dotted, microseconds, milliseconds, percent, whole } from "../lib/format.js";
import { state } from "../state.js";
import { badge, simulatedBadge } from "../ui/badge.js";
import { card } from "../ui/card.js";
import { figures } from "../ui/figures.js";
import { notice } from "../ui/notice.js";
import { chipRow } from "./chip.js";
import { plot } from "./plot.js";

/** The frame rate's scale grows in these steps, so that it seldom jumps. */
const FPS_STEP = 25;

/**
 * @param {Api.Bus} bus
 * @param {Api.Status} status
 */
export function busCard(bus, status) {
  const chips = status.chips.filter((chip) => chip.bus === bus.name);
  const online = chips.filter((chip) => chip.online).length;
  const sharing = status.buses.filter((other) => other !== bus && other.wire === bus.wire);
  return card(
    {
      title: bus.name,
      badges: simulatedBadge(bus),
      about: dotted(
        !bus.simulated && bus.device,
        clockOf(bus),
        `${bus.schedule} schedule`,
        bus.max_fps ? `at most ${bus.max_fps}\u00a0fps` : null,
        sharing.length > 0 && `shares its wire with ${sharing.map(({ name }) => name).join(", ")}`,
      ),
      actions: badge(online < chips.length ? "bad" : "good", `${online} of ${chips.length} online`),
    },
    bus.advice &&
      notice(
        "warn",
        withFieldNames(bus.advice),
        h("a.button.small", { href: "#setup/buses" }, "Set up buses"),
      ),
    chips.length > 0 && [
      h("div.pace", {}, plots(bus), paceFigures(bus)),
      h(
        "ul.list",
        {},
        chips.map((chip) => chipRow(chip, status.supplies)),
      ),
    ],
  );
}

/** @param {Api.Bus} bus */
function clockOf({ speed_hz, measured_hz, stretch_us }) {
  const stated = speed_hz ? clock(speed_hz) : null;
  if (!measured_hz) return stated ?? "Clock unknown";
  const stretching = stretch_us > 0 ? `, stretched by ${microseconds(stretch_us)} a byte` : "";
  return dotted(stated && `${stated} set`, `${clock(measured_hz)} measured${stretching}`);
}

/** @param {Api.Bus} bus */
function plots({ name, fps, load, advice }) {
  const history = state.history.get(name) ?? [];
  const rates = history.map((sample) => sample.fps);
  const top = FPS_STEP * Math.ceil(Math.max(1, ...rates) / FPS_STEP);
  return [
    plot({
      label: "Frame rate",
      now: `${fps.toFixed(1)} fps`,
      values: rates,
      top,
      topText: `${top} fps`,
    }),
    plot({
      label: "Wire load",
      now: percent(load),
      values: history.map((sample) => sample.load),
      top: 1,
      topText: "100%",
      tone: advice ? "warn" : "good",
    }),
  ];
}

/** @param {Api.Bus} bus */
function paceFigures({ latency_ms, lateness_ms, advised_delay_ms, frames_skipped, capacity }) {
  return figures([
    ["Latency", latency_ms > 0 ? milliseconds(latency_ms) : "–"],
    ["Lateness", milliseconds(lateness_ms)],
    ["Advised delay", milliseconds(advised_delay_ms)],
    ["Frames skipped", whole(frames_skipped)],
    ["If all pixels change", `${capacity.full_change_fps.toFixed(1)} fps`],
    ["May change at 25 fps", percent(capacity.share_at_25_fps)],
  ]);
}
