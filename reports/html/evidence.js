// Findings, pictures and frames.
import { badge, html, table } from '../page/dom.js';
import { report } from './model.js';
import { ABSENT, counted, countText, percentText, secondsText, signedText } from './units.js';

/** @import { Case, Finding, Frame } from './types.js' */

const FRAMES_LISTED = 12;
const PICTURE_WIDTH_PX = 320;
const picturesById = new Map(report.pictures.map((picture) => [picture.id, picture]));

/** @param {Finding} finding */
function commandListing({ commands, severity }) {
  const culprit = commands?.filter((line) => line.offset_ns <= 0).at(-1);
  const lines = commands?.map((line) =>
    html(
      'div',
      line === culprit ? `marked ${severity}` : '',
      html('span', 'offset', signedText(line.offset_ns)),
      line.text,
    ),
  );
  return lines?.length ? html('pre', 'listing', lines) : null;
}

/**
 * @param {Finding} finding
 * @param {string} where
 */
export function findingBlock(finding, where = '') {
  const often = finding.count === 1 ? 'Once,' : `${countText(finding.count)} times, first`;
  const when = `${often} at ${secondsText(finding.at_s)}${where}`;
  return html(
    'div',
    'finding',
    html(
      'div',
      '',
      html('p', '', badge(finding.severity), ' ', html('b', '', finding.rule)),
      html('p', '', finding.message),
      finding.waiver && html('p', '', badge('warning', 'waived'), ' ', finding.waiver),
      html('small', '', when),
    ),
    commandListing(finding),
  );
}

/**
 * @param {number | null | undefined} id
 * @param {string} title
 * @param {string | null} remark
 */
export function pictureFigure(id, title, remark = null) {
  const picture = picturesById.get(id ?? 0);
  if (!picture) return null;
  const zoom = Math.max(Math.floor(PICTURE_WIDTH_PX / picture.width), 1);
  const image = html('img', {
    src: `data:image/png;base64,${picture.png}`,
    width: zoom * picture.width,
    height: zoom * picture.height,
    alt: title,
  });
  return html('figure', 'glass', image, html('figcaption', '', html('span', '', title), remark));
}

/** @param {Case} item */
function differenceFigure({ difference_picture, differing_dots, picture_state }) {
  if (difference_picture) {
    const remark = `${counted(differing_dots ?? 0, 'dot')}: red wrong, amber unwritten`;
    return pictureFigure(difference_picture, 'Difference', remark);
  }
  const matches = picture_state === 'matches';
  const mark = matches ? badge('pass', 'no dot differs') : badge('inconclusive', 'unverified');
  const caption = html('figcaption', '', html('span', '', 'Difference'));
  return html('figure', 'glass', html('div', 'blank', mark), caption);
}

/** @param {Case} item */
export function picturesBlock(item) {
  const compared = item.expected_picture !== null;
  const glass = item.glass_cause && `${item.glass_state}: ${item.glass_cause}`;
  return html(
    'div',
    'pictures',
    pictureFigure(item.expected_picture, 'Expected'),
    pictureFigure(
      item.picture,
      'Rebuilt from the bus',
      glass ?? (compared ? null : 'not compared'),
    ),
    compared && differenceFigure(item),
  );
}

/**
 * @param {Frame} frame
 * @param {number | null} budget_s
 */
function budgetUse({ duration_s }, budget_s) {
  if (!budget_s) return ABSENT;
  const share = duration_s / budget_s;
  const used = html('i', { style: `width: ${Math.min(100 * share, 100)}%` });
  const gauge = html('span', `gauge ${share > 1 ? 'fail' : 'pass'}`, used);
  return [gauge, `${percentText(share)} of ${secondsText(budget_s)}`];
}

/**
 * Of a long list, the slowest.
 * @param {Frame[]} frames
 * @param {number | null} budget_s
 */
export function framesBlock(frames, budget_s) {
  const slowest = [...frames].sort((a, b) => b.duration_s - a.duration_s).slice(0, FRAMES_LISTED);
  const rows = slowest
    .sort((a, b) => a.at_s - b.at_s)
    .map((frame) => [
      `${frame.full ? 'Full' : frame.small ? 'Small update' : 'Partial'}, at ${secondsText(frame.at_s)}`,
      countText(frame.bytes),
      html('b', '', secondsText(frame.duration_s)),
      percentText(frame.efficiency),
      budgetUse(frame, budget_s),
    ]);
  const cut = `The ${rows.length} slowest of ${countText(frames.length)}; the CSV lists them all.`;
  return [
    table(['Frame', '>Bytes', '>Time', '>Efficiency', 'Budget'], rows),
    frames.length > rows.length && html('p', '', html('small', '', cut)),
  ];
}
