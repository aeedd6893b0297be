import { h } from "../lib/dom.js";
import { duration, whole } from "../lib/format.js";

const HEIGHT = 100;

/** @param {Api.Passage} passage */
export const passageTimes = ({ from_seconds, to_seconds }) =>
  `${duration(from_seconds)}–${duration(to_seconds)}`;

/** @param {{ fps: number, show_fps: number }} score */
export const rates = ({ fps, show_fps }) => `${whole(fps)} of ${whole(show_fps)}\u00a0fps`;

/**
 * A bus's frame rate against the show's, with its worst passages shaded.
 * @param {Api.RehearsedBus} bus
 * @param {Api.RehearsalReport} report
 */
export function rehearsalPlot(bus, { seconds, interval_seconds }) {
  if (bus.timeline.every(({ show_fps }) => show_fps === 0)) {
    return h("p.note", { key: bus.name }, `Nothing moves on bus “${bus.name}” in this show.`);
  }
  const highest = Math.max(1, ...bus.timeline.flatMap(({ fps, show_fps }) => [fps, show_fps]));
  const top = 10 * Math.ceil(highest / 10);
  // Each value holds for its whole interval, so it is drawn as a step.
  const line = (/** @type {"fps" | "show_fps"} */ key) =>
    bus.timeline
      .flatMap((score, index) =>
        [index, index + 1].map(
          (edge) =>
            `${Math.min(seconds, edge * interval_seconds)},${(HEIGHT * (1 - score[key] / top)).toFixed(1)}`,
        ),
      )
      .join(" ");
  const marks = bus.worst_passages.map(({ from_seconds, to_seconds }) =>
    h("rect", { x: from_seconds, width: to_seconds - from_seconds, height: HEIGHT }),
  );
  const passages = bus.worst_passages.map(
    (passage) => `${passageTimes(passage)} (${rates(passage)})`,
  );
  return h(
    "figure.plot.rehearsed.info",
    { key: bus.name, "aria-label": `Bus ${bus.name}` },
    h("figcaption", {}, h("strong", {}, bus.name), h("span", {}, `${rates(bus)} on average`)),
    h(
      "div.plot-scale",
      {},
      h("span", {}, `0–${top} fps`),
      h(
        "span.row",
        {},
        h("span.legend.info", {}, "This bus"),
        h("span.legend.neutral.dashed", {}, "The show"),
      ),
    ),
    h(
      "svg",
      { viewBox: `0 0 ${seconds} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": true },
      marks,
      h("path", { d: [0, HEIGHT / 2, HEIGHT].map((y) => `M0 ${y}H${seconds}`).join("") }),
      h("polygon", { points: `0,${HEIGHT} ${line("fps")} ${seconds},${HEIGHT}` }),
      h("polyline.neutral.dashed", { points: line("show_fps") }),
      h("polyline", { points: line("fps") }),
    ),
    h(
      "div.plot-scale",
      { "aria-hidden": true },
      [0, seconds / 2, seconds].map((time) => h("span", {}, duration(time))),
    ),
    passages.length > 0 && h("p.note.warn", {}, `Worst passages, shaded: ${passages.join(", ")}.`),
  );
}
