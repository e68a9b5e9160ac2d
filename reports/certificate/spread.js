// The margins of a lot's units beside those of earlier lots, and their shmoo plot.
import { html, svg } from '../page/dom.js';
import { nsText } from '../html/units.js';

/** @typedef {import('./lot-types.js').Figures} Figures */

const PLOT = { width: 320, left: 78, right: 232, row: 15 };

/** @param {number[]} sorted */
function rangeText(sorted) {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  return least === most ? nsText(least) : `${nsText(least)} to ${nsText(most)}`;
}

/**
 * A dot for each value, which grows with the number of units that have it.
 * @param {Figures} figures
 * @param {number} index
 * @param {(ns: number) => number} xOf
 */
function lotRow(figures, index, xOf) {
  const y = (index + 0.6) * PLOT.row;
  const values = figures.units.map((unit) => unit.value_ns).sort((a, b) => a - b);
  const dots = [...new Set(values)].map((value) => {
    const share = values.filter((other) => other === value).length / values.length;
    return svg('circle', { cx: xOf(value), cy: y, r: 2 + 3 * Math.sqrt(share) });
  });
  const name = figures.lot.length > 13 ? `${figures.lot.slice(0, 12)}…` : figures.lot;
  const floor = figures.units.every((unit) => unit.swept && unit.fails_ns === null) ? '≤ ' : '';
  return svg(
    'g',
    index === 0 ? 'this' : '',
    svg('title', '', `${figures.lot} from ${figures.supplier}`),
    svg('line', { class: 'axis', x1: PLOT.left, x2: PLOT.right, y1: y, y2: y }),
    svg('text', { x: 0, y: y + 3 }, name),
    dots,
    svg('text', { x: PLOT.right + 8, y: y + 3 }, floor + rangeText(values)),
  );
}

/**
 * @param {string} title
 * @param {Figures[]} lots this one first
 */
export function spreadFigure(title, lots) {
  const { limit_ns: limit, symbol } = lots[0].units[0];
  const longestOf = (/** @type {Figures} */ lot) =>
    lot.units.reduce((most, unit) => Math.max(most, unit.value_ns), 0);
  const top = 1.08 * Math.max(limit ?? 0, ...lots.map(longestOf));
  const xOf = (/** @type {number} */ ns) => PLOT.left + ((PLOT.right - PLOT.left) * ns) / top;
  const height = (lots.length + 0.3) * PLOT.row;
  const margin =
    limit === null
      ? 'no limit'
      : `limit ${nsText(limit)}, least margin ${nsText(limit - longestOf(lots[0]))}`;
  return html(
    'figure',
    '',
    html(
      'figcaption',
      '',
      html('strong', '', title),
      ' ',
      html('small', '', symbol && `${symbol}: `, margin),
    ),
    svg(
      'svg',
      { viewBox: `0 0 ${PLOT.width} ${height}`, role: 'img', 'aria-label': `${title}: ${margin}` },
      limit !== null &&
        svg('line', { class: 'limit', x1: xOf(limit), x2: xOf(limit), y1: 0, y2: height }),
      lots.map((figures, index) => lotRow(figures, index, xOf)),
    ),
  );
}

/**
 * Units that were tried on another grid, after a change of analyzer, are left out.
 * @param {string} title
 * @param {Figures} figures
 */
export function shmooFigure(title, figures) {
  const { x, y } = figures.units[0];
  const grid = JSON.stringify([x, y]);
  const plots = figures.units.filter((plot) => JSON.stringify([plot.x, plot.y]) === grid);
  const columns = [...x.values_ns.keys()].reverse();
  const cell = (/** @type {number} */ row, /** @type {number} */ column) => {
    const passed = plots.filter((plot) => plot.rows[row][column] === '+').length;
    const tone = passed === plots.length ? 'pass' : passed > 0 ? 'warning' : 'fail';
    const legal =
      x.values_ns[column] >= (x.limit_ns ?? Infinity) &&
      y.values_ns[row] >= (y.limit_ns ?? Infinity);
    return html('td', legal ? `${tone} legal` : tone, passed);
  };
  const rows = y.values_ns.map((ns, row) =>
    html(
      'tr',
      '',
      html('th', '', ns),
      columns.map((column) => cell(row, column)),
    ),
  );
  const axis = html(
    'tr',
    '',
    html('th'),
    columns.map((column) => html('th', '', x.values_ns[column])),
  );
  const legend = `Units of ${plots.length} that read back, by ${y.name} (up) and ${x.name} (across), in ns. Framed: within the datasheet.`;
  return html(
    'figure',
    '',
    html('figcaption', '', html('strong', '', title), ' ', html('small', '', legend)),
    html('table', 'shmoo', rows, axis),
  );
}
