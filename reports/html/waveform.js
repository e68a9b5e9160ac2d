// Draws the worst instance of a timing, with its interval marked.
import { html, svg } from '../page/dom.js';
import { report } from './model.js';
import { nsText, secondsText } from './units.js';

/** @import { Reading, Waveform } from './types.js' */
/** @typedef {{from: number, to: number, value: number | null}} Span null: too fast to draw */

const PLOT = { left: 50, right: 336, width: 340, top: 26, lane: 19, swing: 11 };
const DATA_LINE = /^d[0-7]$/;
/** @type {Record<string, string>} */
const ON_SPI = { 'write-strobe': 'clock-low', 'write-gap': 'clock-high' };
const shapes = new Map(report.waveforms.map(({ id, shape }) => [id, shape]));

/**
 * @param {Waveform} shape
 * @param {number[]} bits of the lane's signals
 * @param {(at_ps: number) => number} x
 */
function spansOf(shape, bits, x) {
  const mask = bits.reduce((sum, bit) => sum | (1 << bit), 0);
  /** @type {Span[]} */
  const spans = [];
  /** @type {(from: number, value: number | null) => void} */
  const begin = (from, value) => {
    const last = spans.at(-1);
    if (last?.value === value) return;
    if (last) last.to = from;
    spans.push({ from, to: PLOT.right, value });
  };
  shape.points.forEach(([at_ps, levels, blurred], i) => {
    const blurEnd = x(at_ps) + 2;
    const next = x(shape.points[i + 1]?.[0] ?? shape.to_ps);
    if (blurred & mask) begin(x(at_ps), null);
    if (!(blurred & mask)) begin(x(at_ps), levels & mask);
    else if (next > blurEnd + 1) begin(blurEnd, levels & mask);
  });
  return spans;
}

/**
 * @param {Span[]} spans
 * @param {number} top
 */
function wire(spans, top) {
  const low = top + PLOT.swing;
  const steps = spans.map(({ to, value }) => `V${value ? top : low}H${to}`).join('');
  return [
    svg('path', { class: 'high', d: `M${PLOT.left} ${low}${steps}V${low}z` }),
    svg('path', { class: 'trace', d: `M${PLOT.left} ${spans[0].value ? top : low}${steps}` }),
  ];
}

/**
 * @param {Span} span
 * @param {number} top
 */
function busCell({ from, to, value }, top) {
  const middle = top + PLOT.swing / 2;
  const slope = Math.min(2, (to - from) / 2);
  const start = from > PLOT.left ? from + slope : from;
  const end = to < PLOT.right ? to - slope : to;
  const rail = (/** @type {number} */ y) =>
    `M${from} ${start > from ? middle : y}L${start} ${y}H${end}L${to} ${end < to ? middle : y}`;
  const hex = value?.toString(16).toUpperCase().padStart(2, '0');
  return [
    svg('path', { class: 'trace', d: rail(top) + rail(top + PLOT.swing) }),
    to - from > 18 && svg('text', { class: 'byte', x: (from + to) / 2, y: middle + 3.2 }, hex),
  ];
}

/**
 * @param {string} name
 * @param {Span[]} spans
 * @param {number} top
 */
function lane(name, spans, top) {
  const blurs = spans
    .filter(({ value }) => value === null)
    .map(({ from, to }) =>
      svg('rect', { class: 'blur', x: from, width: to - from, y: top, height: PLOT.swing }),
    );
  const trace = name === 'data' ? spans.flatMap((span) => busCell(span, top)) : wire(spans, top);
  const label = svg('text', { class: 'end', x: PLOT.left - 5, y: top + 9 }, name.toUpperCase());
  return svg('g', {}, label, trace, blurs);
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} height
 * @param {string} text
 */
function dimension(from, to, height, text) {
  const y = PLOT.top - 8;
  const tip = to - from > 14 ? 5 : -5;
  const arrows = `M${from} ${y}l${tip} -2.5v5zM${to} ${y}l${-tip} -2.5v5z`;
  const middle = Math.min(Math.max((from + to) / 2, 80), PLOT.right - 40);
  return svg(
    'g',
    'interval',
    svg('rect', { x: from, width: to - from, y, height: height - y }),
    svg('path', { d: `M${from} ${y - 4}V${height}M${to} ${y - 4}V${height}M${from} ${y}H${to}` }),
    svg('path', { class: 'arrows', d: arrows }),
    svg('text', { x: middle, y: y - 7 }, text),
  );
}

/**
 * @param {Reading} reading
 * @param {Waveform} shape
 */
function drawWaveform(reading, shape) {
  const from_ps = shape.points[0][0];
  const scale = (PLOT.right - PLOT.left) / Math.max(shape.to_ps - from_ps, 1);
  const x = (/** @type {number} */ at_ps) =>
    Math.round(10 * (PLOT.left + (at_ps - from_ps) * scale)) / 10;
  const signals = Object.entries(shape.bits);
  const dataBits = signals.filter(([name]) => DATA_LINE.test(name)).map(([, bit]) => bit);
  const lanes = signals
    .filter(([name]) => !DATA_LINE.test(name))
    .map(([name, bit]) => ({ name, bits: [bit] }))
    .concat(dataBits.length ? [{ name: 'data', bits: dataBits }] : []);
  const height = PLOT.top + lanes.length * PLOT.lane;
  const [from, to] = [x(0), x(1000 * (reading.worst_ns ?? 0))].sort((a, b) => a - b);
  const text = `${reading.symbol} = ${nsText(reading.worst_ns)}`;
  return svg(
    'svg',
    { viewBox: `0 0 ${PLOT.width} ${height}`, role: 'img', 'aria-label': text },
    dimension(from, to, height, text),
    lanes.map(({ name, bits }, i) => lane(name, spansOf(shape, bits, x), PLOT.top + i * PLOT.lane)),
  );
}

/** @param {Reading} reading */
export function waveformFigure(reading) {
  const shape = shapes.get(reading.waveform ?? 0);
  const measure =
    (reading.from.bus.startsWith('spi') && ON_SPI[reading.measure]) || reading.measure;
  const where = `${reading.from.case} at ${secondsText(reading.at_s)}`;
  return (
    shape &&
    html(
      'figure',
      `plot waveform ${reading.verdict}`,
      drawWaveform(reading, shape),
      html('figcaption', '', html('span', '', measure.replaceAll('-', ' ')), where),
    )
  );
}
