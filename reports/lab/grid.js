// The benches by nights. No cell is empty: each says what happened, or why nothing did.
import { badge, html } from '../page/dom.js';
import { counted, shortHashes } from '../html/units.js';

/** @import { Bench, Cell, Lab } from './lab-types.js' */

/** @type {Record<string, [tone: string, sign: string, meaning: string]>} */
const CELLS = {
  pass: ['pass', '✓', 'passed'],
  regression: ['warning solid', '↓', 'passed, with a regression that still holds'],
  inconclusive: ['inconclusive', '?', 'inconclusive'],
  fail: ['fail solid', '✕', 'failed'],
  'bench-error': ['bench-error solid', '!', 'bench error'],
  interrupted: ['bench-error', '…', 'interrupted'],
  'taken-out': ['bench-error solid', '⊘', 'taken out'],
  missing: ['bench-error hollow', '∅', 'did not report'],
  due: ['skipped hollow', '○', 'not due yet'],
  before: ['skipped faint', '·', 'before its first run'],
  retired: ['skipped faint', '–', 'retired'],
};

/** @type {Record<string, [tone: string, words: string]>} */
export const STATES = {
  'newly-broken': ['fail', 'newly broken'],
  silent: ['bench-error', 'silent'],
  'never-seen': ['bench-error', 'never seen'],
  'taken-out': ['bench-error', 'taken out'],
  broken: ['warning', 'still broken'],
  well: ['pass', 'well'],
  retired: ['skipped', 'retired'],
};

/** @param {string} state */
function lookOf(state) {
  return CELLS[state] ?? ['bench-error', '!', state];
}

/** @param {Cell} cell */
function nightCell({ night, state, run, runs = 0, driver_revision }) {
  const [tone, sign, meaning] = lookOf(state);
  const details = [
    `${night}: ${meaning}`,
    run && `run ${run}${runs > 1 ? `, the worst of ${counted(runs, 'run')}` : ''}`,
    driver_revision && `commit ${shortHashes(driver_revision)}`,
  ];
  return html('td', { class: `cell ${tone}`, title: details.filter(Boolean).join('; ') }, sign);
}

/** @param {Bench} bench */
function benchRow(bench) {
  const name = html(
    'span',
    '',
    html('b', '', bench.bench),
    bench.emulated && html('small', '', ' emulated'),
  );
  const head = html('th', { scope: 'row' }, html('div', '', name, badge(...STATES[bench.state])));
  return html('tr', '', head, [...bench.nights].reverse().map(nightCell));
}

/** @param {string[]} nights the newest first */
function dateRows(nights) {
  const months = [...new Set(nights.map((night) => night.slice(0, 7)))].map((month) => {
    const colspan = nights.filter((night) => night.startsWith(month)).length;
    return html('th', { colspan, class: 'month', title: month }, html('div', '', month));
  });
  const days = nights.map((night) => html('th', { scope: 'col' }, night.slice(8)));
  const corner = html('th', { rowspan: 2, class: 'corner' }, 'Newest first');
  return html('thead', '', html('tr', '', corner, months), html('tr', '', days));
}

/** @param {Lab} lab */
export function benchGrid({ nights, benches }) {
  const used = new Set(benches.flatMap((bench) => bench.nights.map((cell) => cell.state)));
  const keys = Object.entries(CELLS)
    .filter(([state]) => used.has(state))
    .map(([, [tone, sign, meaning]]) => html('span', '', html('i', `cell ${tone}`, sign), meaning));
  const body = html('tbody', '', benches.map(benchRow));
  return [
    html('p', 'legend', keys),
    html(
      'div',
      { class: 'scroller', tabindex: 0 },
      html('table', 'grid', dateRows([...nights].reverse()), body),
    ),
  ];
}
