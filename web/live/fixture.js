/** A chip or a zone on the stage. */

import { dimmerOf } from "../actions/dimmers.js";
import { isHeldDark } from "../actions/fixtures.js";
import { runsOn } from "../actions/light.js";
import { placesOf } from "../actions/places.js";
import { chipsOf, isZone, selectedTargets, targetPath } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { dotted, patternName, percent, pixelsOf, shapeName } from "../lib/format.js";
import { controlBadge } from "../shell/control.js";
import { state } from "../state.js";
import { badge, simulatedBadge } from "../ui/badge.js";
import { matrixLayout, stripLayout } from "./layout.js";
import { ledCanvas } from "./led-canvas.js";
import { picking } from "./picking.js";
import { zoneLayout } from "./zone-layout.js";

/** @typedef {import("./layout.js").Layout} Layout */

/**
 * @param {Api.Chip} chip
 * @param {number} pixelsOnStage
 */
export function chipFixture(chip, pixelsOnStage) {
  const { matrix, pixels, color_order } = chip;
  return fixture(chip, {
    kind: matrix ? "matrix" : "strip",
    size: pixelsOf(pixels, color_order),
    badges: [condition(chip), simulatedBadge(chip)],
    layout: matrix
      ? matrixLayout(matrix, color_order.length)
      : stripLayout(pixels, pixelsOnStage, state.stageWidth),
  });
}

/**
 * @param {Api.Zone} zone
 * @param {number} pixelsOnStage
 */
export function zoneFixture(zone, pixelsOnStage) {
  const [places, dimmer] = [placesOf(zone), dimmerOf(zone)];
  const isLine = zone.kind === "line";
  return fixture(zone, {
    kind: isLine ? "strip" : "shaped",
    size: shapeName(zone),
    badges: [
      condition(zone),
      dimmer < 1 && badge(dimmer === 0 ? "bad" : "neutral", `Dimmer ${percent(dimmer)}`),
    ],
    layout: isLine
      ? stripLayout(zone.pixels, pixelsOnStage, state.stageWidth)
      : places && zoneLayout(places, state.stageWidth),
  });
}

/**
 * @param {Target} target
 * @param {{ kind: string, size: string, badges: View, layout?: Layout }} look
 */
function fixture(target, { kind, size, badges, layout }) {
  return h(
    "button.fixture.dark",
    {
      key: targetPath(target),
      class: kind,
      vars: { width: `${layout ? layout.columns * layout.pitch : 0}px` },
      "aria-pressed": selectedTargets().includes(target),
      ...picking(target, layout),
    },
    h(
      "span.fixture-label",
      {},
      h("strong", {}, target.name),
      h("span.note.grow", {}, dotted(size, target.pattern && patternName(target.pattern))),
      badges,
      isHeldDark(target) && badge("warn", "Held dark"),
      controlBadge(target.control),
    ),
    layout && ledsOf(target, layout),
  );
}

/**
 * @param {Target} target
 * @param {Layout} layout
 */
export function ledsOf(target, layout) {
  const [only, ...others] = selectedTargets();
  const { name: chip, pixels } = target;
  const parts = isZone(target) ? target.parts : [{ chip, first_pixel: 1, pixels, reverse: false }];
  const runs = only === target && others.length === 0 ? runsOn(target) : null;
  const isAll = runs?.[0]?.first === 1 && runs[0].last === pixels;
  return ledCanvas(parts, layout, isAll ? null : runs);
}

/** @param {Target} target */
function condition(target) {
  const chips = chipsOf(target);
  const offline = chips.filter((chip) => !chip.online).length;
  if (offline > 0) return badge("bad", offline < chips.length ? "Partly offline" : "Offline");
  if (target.identifying) return badge("info", "Identifying");
  return chips.some((chip) => chip.limited) && badge("warn", "Limited");
}
