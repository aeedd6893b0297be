/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} measure
 */
export const sum = (items, measure) => items.reduce((total, item) => total + measure(item), 0);

/**
 * @template T
 * @param {T[]} items
 * @param {number} from
 * @param {number} to
 */
export const move = (items, from, to) => items.splice(to, 0, ...items.splice(from, 1));

/**
 * 1 to `count`.
 * @param {number} count
 */
export const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
