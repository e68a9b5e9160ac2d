// The table of timing symbols, and their waveforms.
import { badge, html, svg, table } from '../page/dom.js';
import { at, report } from './model.js';
import { sparkline } from './trend.js';
import { countText, nsText, signedText } from './units.js';
import { waveformFigure } from './waveform.js';

/** @import { Reading } from './types.js' */

const BAR = { width: 132, limit: 44, perStep: 14 };

/**
 * Lengths count in uncertainties, and are logarithmic far from the limit. So the band has one
 * width in every row, and a margin of a millisecond leaves room to see one of ten nanoseconds.
 * @param {Reading} reading
 */
function marginBar({ margin_ns, verdict, from }) {
  if (margin_ns === null) return null;
  const x = (/** @type {number} */ uncertainties) =>
    Math.min(Math.max(BAR.limit + BAR.perStep * Math.asinh(uncertainties), 1), BAR.width - 1);
  const end = x(margin_ns / (from.uncertainty_ns || 1));
  const text = `margin ${signedText(margin_ns)}, uncertainty ±${nsText(from.uncertainty_ns)}`;
  return svg(
    'svg',
    { class: `bar ${verdict}`, viewBox: `0 0 ${BAR.width} 16`, role: 'img' },
    svg('title', {}, text),
    svg('rect', { class: 'track', y: 5, width: BAR.width, height: 6 }),
    svg('rect', { class: 'band', x: x(-1), width: x(1) - x(-1), y: 1, height: 14 }),
    svg('path', { class: 'margin', d: `M${BAR.limit} 5H${end}v-2h1v10h-1v-2H${BAR.limit}z` }),
    svg('path', { class: 'zero', d: `M${BAR.limit} 0v16` }),
  );
}

/** @param {Reading} reading */
function limitText({ min_ns, max_ns }) {
  if (min_ns !== null && max_ns !== null) return `${nsText(min_ns)} to ${nsText(max_ns)}`;
  if (max_ns !== null) return `≤ ${nsText(max_ns)}`;
  return min_ns === null ? 'none' : `≥ ${nsText(min_ns)}`;
}

/** @param {Reading} reading */
export function marginTrend({ symbol, from }) {
  return report.trends.margins.filter(at(from)).find((trend) => trend.symbol === symbol)?.margin_ns;
}

/**
 * @param {Reading[]} readings
 * @param {boolean} withTrends
 */
function timingTable(readings, withTrends) {
  const headings = ['Symbol', '>Limit', '>Worst', '>Margin', 'Margin bar', '>Count', 'Verdict'];
  const rows = readings.map((reading) => [
    html('b', { title: reading.measure }, reading.symbol),
    limitText(reading),
    nsText(reading.worst_ns),
    signedText(reading.margin_ns),
    marginBar(reading),
    countText(reading.count),
    reading.waiver ? badge('warning', `${reading.verdict}, waived`) : badge(reading.verdict),
    ...(withTrends ? [sparkline(marginTrend(reading))] : []),
    html('small', '', reading.source),
  ]);
  return table([...headings, ...(withTrends ? ['Trend'] : []), 'Source'], rows, 'timing');
}

/**
 * @param {Reading[]} readings
 * @param {boolean} withTrends
 */
export function timingBlock(readings, withTrends = false) {
  if (readings.length === 0) return null;
  const uncertainty = nsText(readings[0].from.uncertainty_ns);
  const key = `The upright line is the limit, and the band round it the uncertainty of ±${uncertainty}.`;
  return html(
    'div',
    '',
    timingTable(readings, withTrends && report.trends.runs.length > 1),
    html('p', '', html('small', '', key, ' Bars are logarithmic beyond the band.')),
    html('div', 'plots', readings.map(waveformFigure)),
  );
}
