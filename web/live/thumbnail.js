/** An effect's moving picture. It is fetched and played only while it can be seen. */

import { h } from "../lib/dom.js";
import { inTurn } from "../lib/pacing.js";
import { bytesOf, Problem } from "../server/api.js";
import { isShowing, watch } from "../state.js";

const [WIDTH, HEIGHT, FPS] = [24, 12, 15];
/** LEDs are linear and screens are not. */
const SHADES = Uint8ClampedArray.from({ length: 256 }, (_, level) => 255 * (level / 255) ** 0.6);

/**
 * @typedef {object} Clip
 * @property {string} path
 * @property {string} [fetched] The path that the frames are from.
 * @property {ImageData[]} [frames]
 */

/** @type {WeakMap<HTMLCanvasElement, Clip>} */
const clips = new WeakMap();
/** @type {Set<HTMLCanvasElement>} */
const inView = new Set();
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
/** One at a time, or a click on an effect would wait behind them for a connection. */
const queue = inTurn();
let [timer, tick] = [0, 0];

const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    const canvas = /** @type {HTMLCanvasElement} */ (target);
    if (isIntersecting) inView.add(canvas);
    else inView.delete(canvas);
  }
  catchUp();
});
reducedMotion.addEventListener("change", catchUp);
watch(() => isShowing("live"), catchUp);

/**
 * @param {string} effect
 * @param {boolean} isLine
 * @param {Record<string, string>} settings
 */
export function thumbnail(effect, isLine, settings) {
  const height = isLine ? 1 : HEIGHT;
  const query = new URLSearchParams({ width: `${WIDTH}`, height: `${height}`, ...settings });
  const path = `effects/${effect}/thumbnail?${query}`;
  /** @param {HTMLCanvasElement} canvas */
  const rendered = (canvas) => {
    const clip = clips.get(canvas);
    if (!clip) {
      clips.set(canvas, { path });
      observer.observe(canvas);
    } else if (clip.path !== path) {
      clip.path = path;
      queue(() => load(canvas));
    }
  };
  return h("span.thumbnail", {}, h("canvas", { key: height, width: WIDTH, height, rendered }));
}

function catchUp() {
  for (const canvas of inView) queue(() => load(canvas));
  const shouldPlay = inView.size > 0 && isShowing("live") && !reducedMotion.matches;
  if (shouldPlay) timer ||= setInterval(advance, 1000 / FPS);
  else {
    clearInterval(timer);
    timer = 0;
  }
}

function advance() {
  tick++;
  for (const canvas of inView) {
    const frames = clips.get(canvas)?.frames;
    draw(canvas, frames?.[tick % frames.length]);
  }
}

/** @param {HTMLCanvasElement} canvas */
async function load(canvas) {
  const clip = clips.get(canvas);
  if (!clip || clip.fetched === clip.path || !inView.has(canvas) || !isShowing("live")) return;
  const { path } = clip;
  const bytes = await bytesOf(path).catch(Problem.from);
  // The effect can still be chosen by its name.
  if (bytes instanceof Problem) return;
  const frames = decode(bytes, canvas.height);
  Object.assign(clip, { fetched: path, frames });
  if (!timer) draw(canvas, brightest(frames));
}

/**
 * @param {Uint8Array} rgb
 * @param {number} height
 */
function decode(rgb, height) {
  const pixels = WIDTH * height;
  return Array.from({ length: rgb.length / (3 * pixels) }, (_, frame) => {
    const image = new ImageData(WIDTH, height);
    image.data.fill(255);
    for (let pixel = 0; pixel < pixels; pixel++) {
      for (let color = 0; color < 3; color++) {
        image.data[4 * pixel + color] = SHADES[rgb[3 * (frame * pixels + pixel) + color] ?? 0] ?? 0;
      }
    }
    return image;
  });
}

/**
 * Many effects are dark at times, which would make a poor still.
 * @param {ImageData[]} frames
 */
function brightest(frames) {
  const light = frames.map(({ data }) => data.reduce((total, level) => total + level, 0));
  return frames[light.indexOf(Math.max(...light))];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {ImageData | undefined} frame
 */
function draw(canvas, frame) {
  if (frame) canvas.getContext("2d")?.putImageData(frame, 0, 0);
}
