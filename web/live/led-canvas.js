/**
 * A chip's canvas has one pixel for each of its own. The style sheet enlarges them and rounds them
 * into LEDs, so a frame costs no more than a copy of its bytes.
 */

import { h } from "../lib/dom.js";
import { onPreview, pictureOf } from "../server/preview.js";

/** An unlit LED is still to be seen. */
const UNLIT = 36;
/** LEDs are linear and screens are not, so low levels would look darker here than they are. */
const SHADES = Uint8ClampedArray.from(
  { length: 256 },
  (_, level) => UNLIT + (255 - UNLIT) * (level / 255) ** 0.75,
);
const [OPAQUE, OUT_OF_RANGE] = [255, 70];

/**
 * @typedef {object} Subject
 * @property {string} chip
 * @property {import("./layout.js").Layout} layout
 * @property {{ first: number, last: number } | null} range The pixels that stand out.
 */

/** @type {WeakMap<HTMLCanvasElement, Subject>} */
const subjects = new WeakMap();

/**
 * @param {Subject["chip"]} chip
 * @param {Subject["layout"]} layout
 * @param {Subject["range"]} range
 */
export function ledCanvas(chip, layout, range) {
  const { columns, rows, pitch } = layout;
  return h(
    "span.leds",
    { vars: { columns, rows, pitch: `${pitch}px` } },
    h("canvas", {
      width: columns,
      height: rows,
      rendered(/** @type {HTMLCanvasElement} */ canvas) {
        subjects.set(canvas, { chip, layout, range });
        paint(canvas);
      },
    }),
  );
}

onPreview(() => document.querySelectorAll("canvas").forEach(paint));

/** @param {HTMLCanvasElement} canvas */
function paint(canvas) {
  const subject = subjects.get(canvas);
  const picture = subject && pictureOf(subject.chip);
  if (!picture) return;
  const [{ layout, range }, { colors, levels }] = [subject, picture];
  const image = new ImageData(layout.columns, layout.rows);

  for (let pixel = 0; pixel * colors < levels.length; pixel++) {
    const [from, to] = [pixel * colors, 4 * (layout.cells?.[pixel] ?? pixel)];
    const white = colors === 3 ? 0 : (levels[from + colors - 1] ?? 0);
    for (let color = 0; color < 3; color++) {
      const level = colors === 1 ? 0 : (levels[from + color] ?? 0);
      image.data[to + color] = SHADES[Math.min(255, level + white)] ?? 0;
    }
    const isInRange = !range || (pixel + 1 >= range.first && pixel < range.last);
    image.data[to + 3] = isInRange ? OPAQUE : OUT_OF_RANGE;
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}
