// The report's data, gathered by module and bus.
import { pageData } from '../page/dom.js';
import { gather } from './gather.js';

/** @import { Case, Group, Place, Reading, Report } from './types.js' */

/** @type {Report} */
export const report = pageData();

const GRAVITY = ['skipped', 'not-measured', 'no-limit', 'pass', 'inconclusive', 'fail'];

/** @param {{verdict: string}} judged */
export function gravity({ verdict }) {
  return GRAVITY.includes(verdict) ? GRAVITY.indexOf(verdict) : GRAVITY.length;
}

/** @param {{verdict: string}} judged */
export function isTrouble(judged) {
  return gravity(judged) > GRAVITY.indexOf('pass');
}

/** @param {Place} place */
export function at(place) {
  return (/** @type {Place} */ other) => other.module === place.module && other.bus === place.bus;
}

/**
 * @param {Case} item
 * @returns {Reading[]}
 */
export function readingsOf(item) {
  return item.timing.map((timing) => ({ ...timing, from: item }));
}

/** @param {Reading} reading */
function room(reading) {
  return reading.margin_ns ?? reading.worst_ns ?? Number.MAX_VALUE;
}

/**
 * The worst reading of one symbol, with the count of them all.
 * @param {Reading[]} readings
 */
function worstOf(readings) {
  const [worst] = readings.sort((a, b) => gravity(b) - gravity(a) || room(a) - room(b));
  return { ...worst, count: readings.reduce((sum, reading) => sum + reading.count, 0) };
}

/** @param {Reading[]} readings */
export function tightest(readings) {
  const limited = readings.filter((reading) => reading.margin_ns !== null);
  return limited.sort((a, b) => room(a) - room(b)).at(0);
}

/** @param {Case | undefined} item */
export function lastFrame(item) {
  return item?.frames.filter((frame) => frame.full).at(-1) ?? item?.frames.at(-1);
}

/**
 * @param {Case[]} cases of one module and bus
 * @param {number} index
 * @returns {Group}
 */
function groupOf(cases, index) {
  const { module, bus, verdict } = cases.reduce((a, b) => (gravity(b) > gravity(a) ? b : a));
  const budgeted = cases.find((item) => item.frame_budget_s);
  const cutShort = report.verdict === 'interrupted' && !isTrouble({ verdict });
  return {
    module,
    bus,
    cases,
    anchor: `group-${index}`,
    verdict: cutShort ? report.verdict : verdict,
    readings: gather(cases.flatMap(readingsOf), (reading) => reading.symbol).map(worstOf),
    frameCase: cases.find((item) => ['frame/full', 'check'].includes(item.case)) ?? budgeted,
    budget_s: budgeted?.frame_budget_s ?? null,
    regressions: report.comparison?.regressions.filter(at({ module, bus })) ?? [],
  };
}

export const groups = gather(report.cases, (item) => `${item.module} ${item.bus}`).map(groupOf);

/** @param {Case[]} cases */
export function passedText(cases) {
  const run = cases.filter((item) => item.verdict !== 'skipped');
  const passed = run.filter((item) => item.verdict === 'pass');
  const skipped = cases.length - run.length;
  return `${passed.length} of ${run.length} passed${skipped ? `, ${skipped} skipped` : ''}`;
}

/** @param {Place} place */
export function placeText({ module, bus }) {
  return `${module} · ${bus.toUpperCase()}`;
}
