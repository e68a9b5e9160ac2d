// Values over past runs, as a small line or as a chart.
import { html, svg } from '../page/dom.js';
import { report } from './model.js';
import { dateText } from './units.js';

/** @typedef {(number | null)[]} Series one value for each of the report's past runs */
/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

const pastRuns = report.trends.runs;

/** @param {Series} series */
function known(series) {
  return series.filter((value) => value !== null);
}

/**
 * @param {Series} series
 * @param {Box} box
 * @param {number[]} alsoShown values that the scale must reach
 */
function layOut(series, box, alsoShown) {
  const low = Math.min(...known(series), ...alsoShown);
  const high = Math.max(...known(series), ...alsoShown);
  const y = (/** @type {number} */ value) =>
    box.bottom - (box.bottom - box.top) * (high > low ? (value - low) / (high - low) : 0.5);
  const points = series.flatMap((value, i) => {
    const x = box.left + ((box.right - box.left) * i) / (series.length - 1);
    return value === null ? [] : [{ x, y: y(value), value, run: pastRuns[i] }];
  });
  const line = svg('polyline', { class: 'line', points: points.map((p) => [p.x, p.y]).join(' ') });
  return { low, high, y, points, line };
}

/** @param {Series | undefined} series */
export function sparkline(series) {
  if (!series || known(series).length < 2) return null;
  const { points, line } = layOut(series, { left: 2, right: 68, top: 3, bottom: 15 }, [0]);
  const last = points[points.length - 1];
  return svg(
    'svg',
    { class: 'spark', viewBox: '0 0 72 18', role: 'img', 'aria-label': 'margin in past runs' },
    line,
    svg('circle', { class: 'point', cx: last.x, cy: last.y, r: 2.2 }),
  );
}

/**
 * @param {string} title
 * @param {Series | undefined} series
 * @param {(value: number) => string} text
 * @param {{name: string, value: number | null}} limit
 */
export function trendFigure(title, series, text, limit) {
  if (!series || known(series).length < 2) return null;
  const box = { left: 62, right: 330, top: 14, bottom: 92 };
  const { low, high, y, points, line } = layOut(series, box, [0, limit.value ?? 0]);
  /** @type {(value: number, className: string) => Element} */
  const level = (value, className) =>
    svg('path', { class: className, d: `M${box.left} ${y(value)}H${box.right}` });
  const ticks = [low, high].map((value) => [
    level(value, 'grid'),
    svg('text', { class: 'end', x: box.left - 6, y: y(value) + 3 }, text(value)),
  ]);
  const dots = points.map(({ run, ...point }) =>
    svg(
      'circle',
      {
        class: 'point',
        cx: point.x,
        cy: point.y,
        r: points.length > 30 ? 1.8 : 2.6,
      },
      svg('title', {}, `Run ${run.run}, ${dateText(run.started_at)}: ${text(point.value)}`),
    ),
  );
  const chart = svg(
    'svg',
    { viewBox: '0 0 340 112', role: 'img', 'aria-label': title },
    ticks,
    limit.value !== null && [
      level(limit.value, 'limit'),
      svg('text', { x: box.left + 2, y: y(limit.value) - 4 }, limit.name),
    ],
    line,
    dots,
    svg('text', { x: box.left, y: 107 }, `run ${pastRuns[0].run}`),
    svg('text', { class: 'end', x: box.right, y: 107 }, `run ${report.run}`),
  );
  const latest = `now ${text(points[points.length - 1].value)}`;
  return html('figure', 'plot', chart, html('figcaption', '', html('span', '', title), latest));
}
