/**
 * A canvas has one pixel for each LED. The style sheet enlarges and rounds them, so a frame costs
 * no more than a copy of its bytes. Only LEDs that lie on no grid are drawn as dots here.
 */

import { h } from "../lib/dom.js";
import { onPreview, pictureOf } from "../server/preview.js";
import { runningChip } from "../state.js";
import { outline } from "./outline.js";

/** An unlit LED is still to be seen. */
const UNLIT = 36;
/** LEDs are linear and screens are not, so low levels would look darker here than they are. */
const SHADES = Uint8ClampedArray.from(
  { length: 256 },
  (_, level) => UNLIT + (255 - UNLIT) * (level / 255) ** 0.75,
);
const [OPAQUE, FADED] = [255, 70];
const ONE_CELL = [0];

/**
 * @typedef {object} Subject
 * @property {Api.ZonePart[]} parts Where its pixels come from, in order.
 * @property {import("./layout.js").Layout} layout
 * @property {Uint8Array | null} chosen 1 for each pixel that stands out, unless all do.
 */

/** @type {WeakMap<HTMLCanvasElement, Subject>} */
const subjects = new WeakMap();
/** @type {WeakMap<Subject["layout"], ImageData>} */
const images = new WeakMap();

/**
 * @param {Subject["parts"]} parts
 * @param {Subject["layout"]} layout
 * @param {PixelRun[] | null} runs The pixels that stand out, unless all do.
 */
export function ledCanvas(parts, layout, runs) {
  const { columns, rows, pitch, plain } = layout;
  const chosen = runs && new Uint8Array(runs.at(-1)?.last ?? 0);
  for (const { first, last } of runs ?? []) chosen?.fill(1, first - 1, last);
  return h(
    "span.leds",
    { class: plain && "plain", vars: { columns, rows, pitch: `${pitch}px` } },
    h("canvas", {
      width: columns,
      height: rows,
      rendered(/** @type {HTMLCanvasElement} */ canvas) {
        subjects.set(canvas, { parts, layout, chosen });
        paint(canvas);
      },
    }),
    runs && outline(runs, layout),
  );
}

onPreview(() => document.querySelectorAll("canvas").forEach(paint));

/** @param {HTMLCanvasElement} canvas */
function paint(canvas) {
  const subject = subjects.get(canvas);
  if (!subject) return;
  const { parts, layout } = subject;
  const image = images.get(layout) ?? new ImageData(layout.columns, layout.rows);
  images.set(layout, image);
  let first = 0;
  for (const part of parts) {
    paintPart(image.data, subject, part, first);
    first += part.pixels;
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/**
 * @param {Uint8ClampedArray} rgba
 * @param {Subject} subject
 * @param {Api.ZonePart} part
 * @param {number} first Where the part starts among the subject's pixels, from 0.
 */
function paintPart(rgba, { layout, chosen }, { chip, first_pixel, pixels, reverse }, first) {
  const picture = pictureOf(chip);
  if (!picture) return;
  // Nobody knows what the LEDs of an offline chip hold.
  const isOnline = runningChip(chip)?.online;
  const [{ colors, levels }, { cells, dot = ONE_CELL }] = [picture, layout];
  const shade = (/** @type {number} */ at, /** @type {number} */ white) =>
    SHADES[Math.min(255, white + (colors === 1 ? 0 : (levels[at] ?? 0)))] ?? 0;

  for (let step = 0; step < pixels; step++) {
    const pixel = first + step;
    const cell = cells ? (cells[pixel] ?? -1) : pixel;
    if (cell < 0) continue;
    const from = colors * (first_pixel - 1 + (reverse ? pixels - 1 - step : step));
    const white = colors === 3 ? 0 : (levels[from + colors - 1] ?? 0);
    const red = shade(from, white);
    const green = shade(from + 1, white);
    const blue = shade(from + 2, white);
    const alpha = isOnline && (!chosen || chosen[pixel]) ? OPAQUE : FADED;
    for (const offset of dot) {
      const to = 4 * (cell + offset);
      rgba[to] = red;
      rgba[to + 1] = green;
      rgba[to + 2] = blue;
      rgba[to + 3] = alpha;
    }
  }
}
