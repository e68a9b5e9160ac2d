// One margin from lot to lot: its mean as a line, and its range in each lot.
import { html, svg } from '../page/dom.js';

const DRIFT = { width: 320, height: 96, left: 44, right: 300, top: 8, bottom: 78 };
const MAX_LOTS_DRAWN = 40;

/** @param {number} value */
function roundText(value) {
  return String(Number(value.toPrecision(3))).replace('-', '−');
}

/** @param {string} name */
function shortName(name) {
  return name.length > 16 ? `${name.slice(0, 15)}…` : name;
}

/** @param {import('./supplier-types.js').Margin} margin */
export function driftFigure(margin) {
  const lots = margin.lots.slice(-MAX_LOTS_DRAWN);
  const [first, last] = [lots[0], lots[lots.length - 1]];
  const low = Math.min(0, ...lots.map((lot) => lot.least));
  const high = Math.max(0, ...lots.map((lot) => lot.most));
  const xOf = (/** @type {number} */ index) =>
    DRIFT.left + ((DRIFT.right - DRIFT.left) * (index + 0.5)) / lots.length;
  const yOf = (/** @type {number} */ value) =>
    DRIFT.bottom - ((DRIFT.bottom - DRIFT.top) * (value - low)) / (high - low || 1);
  const label = (
    /** @type {number} */ x,
    /** @type {number} */ y,
    /** @type {string} */ text,
    anchor = 'end',
  ) => svg('text', { x, y, 'text-anchor': anchor }, text);
  const course =
    lots.length > 1 ? `${roundText(first.mean)} → ${roundText(last.mean)}` : roundText(last.mean);
  const summary = `mean ${course}${margin.unit && ` ${margin.unit}`}; least ${roundText(Math.min(...lots.map((lot) => lot.least)))}`;
  const named = lots.length > 1 ? [0, lots.length - 1] : [0];
  return html(
    'figure',
    '',
    html(
      'figcaption',
      '',
      html('strong', '', `${margin.part} ${margin.name}`),
      ' ',
      html('small', '', summary),
    ),
    svg(
      'svg',
      { viewBox: `0 0 ${DRIFT.width} ${DRIFT.height}`, role: 'img', 'aria-label': summary },
      svg('line', { class: 'limit', x1: DRIFT.left, x2: DRIFT.right, y1: yOf(0), y2: yOf(0) }),
      label(DRIFT.left - 6, yOf(0) + 3, 'limit'),
      [low, high]
        .filter((value) => Math.abs(yOf(value) - yOf(0)) > 10)
        .map((value) => label(DRIFT.left - 6, yOf(value) + 3, roundText(value))),
      svg('polyline', {
        class: 'course',
        points: lots.map((lot, i) => `${xOf(i)},${yOf(lot.mean)}`).join(' '),
      }),
      lots.map((lot, i) =>
        svg(
          'g',
          '',
          svg('title', '', `${lot.lot}: ${lot.least} to ${lot.most} ${margin.unit}`),
          svg('line', {
            class: 'range',
            x1: xOf(i),
            x2: xOf(i),
            y1: yOf(lot.least),
            y2: yOf(lot.most),
          }),
          svg('circle', { cx: xOf(i), cy: yOf(lot.mean), r: 2.5 }),
        ),
      ),
      named.map((i) => label(xOf(i), DRIFT.height - 4, shortName(lots[i].lot), 'middle')),
    ),
  );
}
