/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} measure
 */
export const sum = (items, measure) => items.reduce((total, item) => total + measure(item), 0);

/**
 * 1 to `count`.
 * @param {number} count
 */
export const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
