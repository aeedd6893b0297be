import { chipPixels, mostPixels } from "./pixels.js";
import { dropUnusedWhite } from "./references.js";

/**
 * With an LED more or less in each pixel, what depends on their number has to follow.
 * @param {Api.Config} config
 * @param {Api.ChipConfig | undefined} chip
 * @param {string} order
 */
export function setColorOrder(config, chip, order) {
  if (!chip) return;
  const pixels = chipPixels(chip);
  chip.color_order = order;
  const isInZone = config.zone.some(({ parts }) => parts.some((part) => part.chip === chip.name));
  // By default the chip would gain pixels, and its zones would outgrow their shapes.
  if (isInZone && pixels < mostPixels(chip)) chip.pixels ??= pixels;

  const fit = (/** @type {number[]} */ list, /** @type {number | undefined} */ usual) =>
    [...order].map((_, color) => list[color] ?? usual ?? 1);
  if (chip.color_gamma) chip.color_gamma = fit(chip.color_gamma, chip.color_gamma[0]);
  if (Array.isArray(chip.white_balance)) chip.white_balance = fit(chip.white_balance, 1);
  dropUnusedWhite(config);
}
