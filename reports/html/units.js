// Quantities as text.

export const ABSENT = '–';

/**
 * @param {number} value
 * @param {string[]} units each a thousand times the last
 */
function scaled(value, units) {
  let unit = 0;
  for (; unit < units.length - 1 && Math.abs(value) >= 1000; unit++) value /= 1000;
  return `${Number(value.toPrecision(5))}\u00a0${units[unit]}`.replace('-', '−');
}

/** @param {number | null | undefined} ns */
export function nsText(ns) {
  return typeof ns === 'number' ? scaled(ns, ['ns', 'µs', 'ms', 's']) : ABSENT;
}

/** @param {number | null | undefined} seconds */
export function secondsText(seconds) {
  return nsText(typeof seconds === 'number' ? seconds * 1e9 : null);
}

/** @param {number | null} ns */
export function signedText(ns) {
  return (ns !== null && ns > 0 ? '+' : '') + nsText(ns);
}

/** @param {number} period_ns */
export function rateText(period_ns) {
  return scaled(Number((1e9 / period_ns).toPrecision(4)), ['S/s', 'kS/s', 'MS/s', 'GS/s']);
}

/** @param {number | null} share */
export function percentText(share) {
  return share === null ? ABSENT : `${Math.round(100 * share)}\u00a0%`;
}

/** @param {string} date in ISO 8601 */
export function dateText(date) {
  return `${date.slice(0, 10)} ${date.slice(11, 16)} UTC`;
}

/** @param {string} text in which commits and other hashes are cut to twelve digits */
export function shortHashes(text) {
  return text.replace(/\b([0-9a-f]{12})[0-9a-f]{28,}\b/g, '$1');
}

/** @param {number} count */
export function countText(count) {
  return count.toLocaleString('en');
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;
}
