/** Reads numbers as people type them, with either mark for thousands and for decimals. */

/** Like `1,200`, `1.200` or `1'200`, perhaps with decimals after another mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[,.]\d+)?$/;

/**
 * Whether it is a thousand and more to some, and a fraction to others.
 * @param {string} text
 */
export const isAmbiguous = (text) => /^[+−-]?[1-9]\d{0,2}[,.]\d{3}$/.test(text);

/**
 * For a field that takes no fractions, where `1,200` and `1.200` can only mean 1200. What is no
 * number comes back as text.
 * @param {string} typed
 */
export function parseWhole(typed) {
  const text = typed.replace("−", "-");
  const mark = text.match(GROUPED)?.[1];
  const number = Number((mark ? text.replaceAll(mark, "") : text).replace(",", "."));
  return Number.isFinite(number) ? number : typed;
}

/**
 * A point is a decimal point here, but there is no telling what `1,200` means.
 * @param {string} text
 */
export function parseNumber(text) {
  if (!isAmbiguous(text)) return parseWhole(text);
  return text.includes(",") ? text : Number(text.replace("−", "-"));
}
