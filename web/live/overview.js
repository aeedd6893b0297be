/** The whole installation on one screen: each zone, and each chip that has pixels in none. */

import { dimmerOf } from "../actions/dimmers.js";
import { isHeldDark } from "../actions/fixtures.js";
import { placesOf } from "../actions/places.js";
import { chipsOf, isZone, selectedTargets, targetPath } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { dotted, listed, patternName, percent } from "../lib/format.js";
import { state } from "../state.js";
import { ledsOf } from "./fixture.js";
import { healthMark } from "./health.js";
import { foldedLayout, matrixLayout, shrunk } from "./layout.js";
import { picking } from "./picking.js";
import { tiling } from "./tiling.js";
import { zoneLayout } from "./zone-layout.js";

/** @typedef {import("./tiling.js").Box} Box */

/** What a tile needs beside and above its LEDs, in CSS pixels, as the style sheet has it. */
const [FRAME_WIDTH, FRAME_HEIGHT] = [14, 32];

/** @type {{ asked: string, boxes: Box[] } | undefined} */
let known;

/** @param {Api.Status} status */
export function overview({ zones, chips }) {
  const targets = [...zones, ...chips.filter((chip) => !isCovered(chip, zones))];
  const sizes = targets.map((target) =>
    isZone(target) ? [target.pixels, target.width, target.height] : target.pixels,
  );
  const asked = String([state.stageWidth, state.stageHeight, sizes]);
  if (known?.asked !== asked) {
    known = { asked, boxes: tiling(targets.map(contentOf), state.stageWidth, state.stageHeight) };
  }
  return known.boxes.map((box, index) => targets[index] && tile(targets[index], box));
}

/**
 * @param {Target} target
 * @returns {import("./tiling.js").Content}
 */
const contentOf = (target) => ({
  pixels: target.pixels,
  pitchIn(box) {
    const [width, height] = [box.width - FRAME_WIDTH, box.height - FRAME_HEIGHT];
    return isZone(target) && target.kind !== "line"
      ? Math.min(width / target.width, height / target.height)
      : Math.sqrt((width * height) / target.pixels);
  },
});

/**
 * @param {Api.Chip} chip
 * @param {Api.Zone[]} zones
 */
function isCovered({ name, pixels }, zones) {
  const parts = zones.flatMap((zone) => zone.parts).filter((part) => part.chip === name);
  let next = 1;
  for (const part of parts.sort((a, b) => a.first_pixel - b.first_pixel)) {
    if (part.first_pixel <= next) next = Math.max(next, part.first_pixel + part.pixels);
  }
  return next > pixels;
}

/**
 * @param {Target} target
 * @param {Box} box
 */
function tile(target, box) {
  const layout = layoutOf(target, box.width - FRAME_WIDTH, box.height - FRAME_HEIGHT);
  const chips = chipsOf(target);
  const offline = chips.filter((chip) => !chip.online).map(({ name }) => name);
  const [x, y, width, height] = [box.x, box.y, box.width, box.height].map(Math.floor);
  return h(
    "button.tile.dark",
    {
      key: targetPath(target),
      class: offline.length > 0 && "down",
      vars: { x: `${x}px`, y: `${y}px`, width: `${width}px`, height: `${height}px` },
      "aria-pressed": selectedTargets().includes(target),
      ...picking(target, layout),
    },
    h(
      "span.tile-label",
      {},
      h("strong", {}, target.name),
      h("span.note", {}, offline.length > 0 ? outage(target, offline) : remarks(target)),
      h("span.marks", {}, chips.map(healthMark)),
    ),
    layout && ledsOf(target, layout),
  );
}

/**
 * @param {Target} target
 * @param {string[]} offline
 */
const outage = (target, offline) => (isZone(target) ? `${listed(offline)} offline` : "Offline");

/** @param {Target} target */
function remarks(target) {
  const dimmer = isZone(target) ? dimmerOf(target) : 1;
  return dotted(
    isHeldDark(target) && "Held dark by the console",
    target.identifying && "Identifying",
    target.pattern ? patternName(target.pattern) : target.control === "manual" && "Manual",
    dimmer < 1 && `Dimmer ${percent(dimmer)}`,
  );
}

/**
 * @param {Target} target
 * @param {number} width
 * @param {number} height
 */
function layoutOf(target, width, height) {
  if (isZone(target) && target.kind !== "line") {
    const places = placesOf(target);
    return places && zoneLayout(places, width, height);
  }
  return !isZone(target) && target.matrix
    ? shrunk(matrixLayout(target.matrix, target.color_order.length), width, height)
    : foldedLayout(target.pixels, width, height);
}
