export const PROTOCOLS = { artnet: "Art-Net", sacn: "sACN", ddp: "DDP" };

const grouped = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} value */
export const whole = (value) => grouped.format(value);

/** @param {number} share From 0 to 1. */
export const percent = (share) => `${Math.round(share * 100)}%`;

/**
 * @param {number} count
 * @param {string} one
 */
export const counted = (count, one, many = `${one}s`) =>
  `${whole(count)} ${count === 1 ? one : many}`;

/**
 * A bare W after a number would read as watts.
 * @param {number} count
 * @param {string} order
 */
export const pixelsOf = (count, order) => `${whole(count)}\u00a0${order === "W" ? "mono" : order}`;

/** @param {number} milliamps */
export const current = (milliamps) =>
  milliamps < 1000 ? `${milliamps} mA` : `${(milliamps / 1000).toFixed(1)} A`;

/** @param {number} hz */
export const clock = (hz) =>
  hz < 1e6 ? `${Math.round(hz / 1e3)} kHz` : `${Number((hz / 1e6).toFixed(1))} MHz`;

/** @param {number} value */
export const milliseconds = (value) =>
  `${value < 10 ? Number(value.toFixed(1)) : whole(value)}\u00a0ms`;

/** @param {number} value */
export const microseconds = (value) => `${Number(value.toFixed(1))}\u00a0µs`;

/**
 * Like `3:07` or `1:03:07`.
 * @param {number} seconds
 */
export function duration(seconds) {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const padded = (/** @type {number} */ part) => String(part).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(Math.floor(seconds % 60))}`;
}

/** @param {number} bytes */
export const fileSize = (bytes) =>
  bytes < 1e6 ? `${whole(Math.ceil(bytes / 1e3))}\u00a0kB` : `${(bytes / 1e6).toFixed(1)}\u00a0MB`;

/** @param {number} seconds Unix time. It is shown in the browser's time zone. */
export const dateAndTime = (seconds) =>
  new Date(seconds * 1000).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });

/**
 * Like `2027-03-27`, in the browser's time zone.
 * @param {Date} date
 */
export const isoDay = (date) =>
  [date.getFullYear(), date.getMonth() + 1, date.getDate()]
    .map((part) => String(part).padStart(2, "0"))
    .join("-");

/** @param {number} byte */
export const hex = (byte) => `0x${byte.toString(16).padStart(2, "0")}`;

/** @param {number} value */
export const address = (value) => `${value} (${hex(value)})`;

/** @param {Api.Led} led */
export const ledName = ({ sw, cs }) => `SW${sw} CS${cs}`;

/** @param {string} text */
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} key Like `led_milliamps`. */
export const words = (key) =>
  capitalized(key.replaceAll("_", " ")).replace(/\b(led|pwm|sw|cs)(?=s?\b)/gi, (short) =>
    short.toUpperCase(),
  );

/** @type {Record<string, string>} */
const PATTERN_NAMES = { color_order: "Colour order", counter: "Pixel counter" };

/** @param {string} pattern */
export const patternName = (pattern) => PATTERN_NAMES[pattern] ?? words(pattern);

/** @param {Api.Shape} shape */
export const shapeName = ({ kind, pixels, width, height }) =>
  kind === "grid"
    ? `${width}\u00a0×\u00a0${height}`
    : counted(pixels, kind === "line" ? "pixel" : "point");

/** @param {Api.Fault} fault */
export const explained = ({ cause, remedy }) => `${capitalized(cause)}; ${remedy}.`;

/** @param {(string | false | null | undefined)[]} parts */
export const dotted = (...parts) => parts.filter(Boolean).join(" · ");

/**
 * Like `1–3, 7`.
 * @param {number[]} numbers
 */
export function ranges(numbers) {
  const all = new Set([...numbers].sort((a, b) => a - b));
  const firsts = [...all].filter((number) => !all.has(number - 1));
  const lasts = [...all].filter((number) => !all.has(number + 1));
  return firsts.map((first, run) => span(first, lasts[run] ?? first)).join(", ");
}

/**
 * @param {number} first
 * @param {number} last
 */
export const span = (first, last) => (first === last ? `${first}` : `${first}–${last}`);

const MOST_LISTED = 4;
const conjunction = new Intl.ListFormat("en-GB");

/**
 * Like `a, b and c`, or `a, b, c and 22 more`.
 * @param {string[]} names
 */
export function listed(names) {
  if (names.length <= MOST_LISTED) return conjunction.format(names);
  const shown = names.slice(0, MOST_LISTED - 1);
  return conjunction.format([...shown, `${names.length - shown.length} more`]);
}

/** @param {number} fps */
export const frameRate = (fps) => `${fps < 10 ? fps.toFixed(1) : Math.round(fps)}\u00a0fps`;

/** @param {string} text The server puts names in straight quotes. */
export const withCurlyQuotes = (text) => text.replace(/(^|[\s([`])"((?:[^"\\]|\\.)*)"/g, "$1“$2”");
