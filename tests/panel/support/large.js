/** 30,000 LEDs: 25 chips of 1,200 pixels, on universes 1 to 200. */

const numbers = (first, count) => Array.from({ length: count }, (_, index) => first + index);

export const STRIPS = numbers(1, 25).map((number) => `strip-${number}`);
export const UNIVERSES = numbers(1, 200);

const chip = (name, index) => `
[[chip]]
name = "${name}"
bus = "main"
model = "is3752"
address = ${18 + index}
max_milliamps = 20000

[[patch]]
chip = "${name}"
universe = ${1 + 8 * index}
`;

const zone = (name, first, count, shape = "") => `
[[zone]]
name = "${name}"
parts = [${numbers(first, count).map((number) => `{ chip = "strip-${number}" }`)}]
${shape}
`;

export const LARGE = `
[[bus]]
name = "main"
device = "sim"
schedule = "adaptive"
${STRIPS.map(chip).join("")}`;

/** The last two chips are in no zone. */
export const LARGE_IN_ZONES = [
  LARGE,
  zone("wall", 1, 12, "grid = { width = 160, height = 90 }"),
  zone("ceiling", 13, 6),
  zone("bar", 19, 4, "grid = { width = 120, height = 40, zigzag = true }"),
  zone("door", 23, 1),
].join("");
