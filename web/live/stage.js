import { releaseAll } from "../actions/light.js";
import { runningEffects } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { counted, current, dotted, frameRate, listed, patternName } from "../lib/format.js";
import { sum } from "../lib/lists.js";
import { measuring } from "../lib/size.js";
import { state, update } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { chipFixture, zoneFixture } from "./fixture.js";
import { healthLegend } from "./health.js";
import { overview } from "./overview.js";

/** Beyond either, the detailed stage is longer than a screen. */
const [MANY_CHIPS, MANY_PIXELS] = [8, 5000];

/** Buses whose rates are this close differ only by chance. */
const ALIKE = 0.8;

const measure = measuring((stageWidth, stageHeight) => update({ stageWidth, stageHeight }));

/** @param {Api.Status} status */
export function stage(status) {
  const { chips, master } = status;
  const pixels = sum(chips, (chip) => chip.pixels);
  const milliamps = sum(chips, (chip) => chip.milliamps);
  const isLarge = chips.length > MANY_CHIPS || pixels > MANY_PIXELS;
  const mode = state.stageMode ?? (isLarge ? "overview" : "detail");
  const running = runningEffects(chips).map(patternName);
  return card(
    {
      title: "Stage",
      class: `stage ${mode}`,
      badges: [
        master.blackout
          ? badge("bad", "Blacked out")
          : master.brightness === 0 && badge("bad", "Master at zero"),
        running.length > 0 && badge("info", `Running ${effectsOf(running)}`),
      ],
      about: dotted(counted(pixels, "pixel"), `${current(milliamps)} estimated`, pace(status)),
      actions: [modeButton("Overview", "overview", mode), modeButton("Detail", "detail", mode)],
    },
    h(
      mode === "overview" ? "div.tiling" : "div.fixtures",
      { key: mode },
      h("div.ruler", { rendered: measure }),
      state.stageWidth > 0 && (mode === "overview" ? overview(status) : fixtures(status, pixels)),
    ),
    h(
      "div.stage-foot",
      {},
      healthLegend(chips),
      chips.some((chip) => chip.control === "manual") &&
        button("Release all", releaseAll, { class: "small warn" }),
    ),
  );
}

/** @param {string[]} names More than two would outgrow the badge, and each tile names its own. */
const effectsOf = (names) => (names.length > 2 ? counted(names.length, "effect") : listed(names));

/**
 * The preview comes at a rate of its own. This is how often the LEDs change.
 * @param {Api.Status} status
 */
function pace({ buses }) {
  const moving = buses.filter((bus) => bus.fps > 0).sort((a, b) => a.fps - b.fps);
  const [slowest, fastest] = [moving[0], moving.at(-1)];
  if (!slowest || !fastest) return "LEDs still";
  const [low, high] = [frameRate(slowest.fps), frameRate(fastest.fps)];
  const isAlike = slowest.fps > ALIKE * fastest.fps;
  const rate = `LEDs at ${low}${isAlike ? "" : ` on bus “${slowest.name}”, up to ${high}`}`;
  // An adaptive wire that is full keeps its rate by leaving changes out.
  const isInPart = moving.some((bus) => bus.advice && bus.schedule === "adaptive");
  return isInPart ? `${rate}, in part` : rate;
}

/**
 * @param {string} label
 * @param {State["stageMode"]} stageMode
 * @param {State["stageMode"]} shown
 */
const modeButton = (label, stageMode, shown) =>
  button(label, () => update({ stageMode }), {
    class: "small",
    "aria-pressed": stageMode === shown,
  });

/**
 * @param {Api.Status} status
 * @param {number} pixels
 */
const fixtures = ({ chips, zones }, pixels) => [
  zones.length > 0 && [
    heading("Zones"),
    zones.map((zone) => zoneFixture(zone, pixels)),
    heading("Chips"),
  ],
  chips.map((chip) => chipFixture(chip, pixels)),
];

/** @param {string} text */
const heading = (text) => h("h3.fixtures-heading", {}, text);
