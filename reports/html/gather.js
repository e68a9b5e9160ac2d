/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => unknown} keyOf
 * @returns {T[][]} in the order of each key's first item
 */
export function gather(items, keyOf) {
  const lists = new Map(items.map((item) => [keyOf(item), /** @type {T[]} */ ([])]));
  items.forEach((item) => lists.get(keyOf(item))?.push(item));
  return [...lists.values()];
}
