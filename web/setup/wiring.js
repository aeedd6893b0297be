/** A picture of the way that the wire takes through a zone, with a colour for each part. */

import { partPixels } from "../actions/pixels.js";
import { shapeOf } from "../actions/shapes.js";
import { inFormWords } from "../actions/wording.js";
import { h } from "../lib/dom.js";
import { capitalized, counted, dotted, shapeName } from "../lib/format.js";
import { prose } from "../ui/notice.js";

const PART_COLORS = ["#8fb8ff", "#63d9a3", "#f5bd5c", "#bfa8f5", "#5fd6e6", "#f59ad0"];
/** For places that the parts have no pixels for. */
const SPARE = "#596274";
/** In the canvas's pixels, which are twice as fine as the page's. */
const [WIDTH, HEIGHT, MARGIN, LARGEST_STEP] = [960, 560, 36, 90];

/** @param {number} part */
export const partColor = (part) => PART_COLORS[part % PART_COLORS.length] ?? SPARE;

/** @type {WeakMap<HTMLCanvasElement, { shape: Api.Places, parts: string }>} */
const drawn = new WeakMap();

/**
 * @param {Api.ZoneConfig} zone
 * @param {Api.Config} draft
 */
export function wiring(zone, draft) {
  if (!zone.grid && !zone.layout) return null;
  const { places: shape, failure } = shapeOf(zone) ?? {};
  const counts = zone.parts.map((part) => partPixels(draft, part));
  /** @param {HTMLCanvasElement} canvas */
  const rendered = (canvas) => {
    const last = drawn.get(canvas);
    // The last picture stays until the next is known, so that typing does not make it flicker.
    if (!shape || (last?.shape === shape && last.parts === String(counts))) return;
    drawn.set(canvas, { shape, parts: String(counts) });
    draw(canvas, shape, counts);
  };
  const caption = failure
    ? `${capitalized(inFormWords(failure))}.`
    : shape
      ? summary(shape)
      : "Working it out…";
  return h(
    "figure.wiring.dark",
    { class: Boolean(failure) && "outdated" },
    h("canvas", {
      width: WIDTH,
      height: HEIGHT,
      role: "img",
      "aria-label": "Wiring order",
      rendered,
    }),
    h("figcaption.note", {}, prose(caption)),
  );
}

/** @param {Api.Places} shape */
function summary(shape) {
  const [x = 0, y = 0] = shape.places.find(Boolean) ?? [];
  return dotted(
    shapeName(shape),
    shape.kind === "grid" && counted(shape.pixels, "pixel"),
    shape.kind === "grid" && `starts in column ${x + 1}, row ${y + 1}`,
  );
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Api.Places} shape
 * @param {number[]} counts Each part's pixels.
 */
function draw(canvas, { width, height, places }, counts) {
  const context = canvas.getContext("2d");
  if (!context) return;
  const step = Math.min(LARGEST_STEP, (WIDTH - 2 * MARGIN) / width, (HEIGHT - 2 * MARGIN) / height);
  const points = places.map(
    (place) =>
      place && {
        x: WIDTH / 2 + step * ((place[0] ?? 0) - (width - 1) / 2),
        y: HEIGHT / 2 + step * ((place[1] ?? 0) - (height - 1) / 2),
      },
  );
  context.clearRect(0, 0, WIDTH, HEIGHT);
  let first = 0;
  [...counts, places.length].forEach((count, part) => {
    const run = points.slice(first, first + count).filter((point) => point !== null);
    drawRun(context, run, step, part < counts.length ? partColor(part) : SPARE);
    first += count;
  });
  // Last, so that no later part's wire crosses them.
  first = 0;
  counts.forEach((count, part) => {
    const start = points.slice(first, first + count).find(Boolean);
    if (start) drawStart(context, start, part);
    first += count;
  });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {{ x: number, y: number }[]} points
 * @param {number} step
 * @param {string} color
 */
function drawRun(context, points, step, color) {
  const [near, far, dots] = [new Path2D(), new Path2D(), new Path2D()];
  const radius = Math.min(7, step / 5);
  points.forEach(({ x, y }, index) => {
    const from = points[index - 1] ?? { x, y };
    const path = Math.hypot(x - from.x, y - from.y) > 1.5 * step ? far : near;
    path.moveTo(from.x, from.y);
    path.lineTo(x, y);
    if (radius < 1.5) return;
    dots.moveTo(x, y);
    dots.arc(x, y, radius, 0, 2 * Math.PI);
  });
  Object.assign(context, {
    strokeStyle: color,
    fillStyle: color,
    lineWidth: Math.min(3, step / 3),
  });
  // The wire's way back to the start of a row would otherwise drown the rows.
  context.globalAlpha = 0.3;
  context.stroke(far);
  context.globalAlpha = 1;
  context.stroke(near);
  context.fill(dots);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {{ x: number, y: number }} point
 * @param {number} part
 */
function drawStart(context, { x, y }, part) {
  context.beginPath();
  context.arc(x, y, 19, 0, 2 * Math.PI);
  context.fillStyle = partColor(part);
  context.fill();
  Object.assign(context, {
    font: "bold 24px sans-serif",
    textAlign: "center",
    textBaseline: "middle",
  });
  context.fillStyle = "#07080b";
  context.fillText(String(part + 1), x, y + 1);
}
