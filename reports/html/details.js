// One case, and one module on one bus, in full.
import { badge, facts, html } from '../page/dom.js';
import { disclosure } from './disclosure.js';
import { findingBlock, framesBlock, picturesBlock } from './evidence.js';
import { gather } from './gather.js';
import { at, isTrouble, lastFrame, passedText, placeText } from './model.js';
import { readingsOf, report, tightest } from './model.js';
import { marginTrend, timingBlock } from './timing.js';
import { trendFigure } from './trend.js';
import { counted, nsText, rateText, secondsText } from './units.js';

/** @import { Children } from '../page/dom.js' */
/** @import { Case, Group, Reading } from './types.js' */

/**
 * @param {string} title
 * @param {unknown} present
 * @param {() => Children} content
 */
function part(title, present, content) {
  return present ? html('div', '', html('h3', '', title), content()) : null;
}

/**
 * @param {string} title
 * @param {string[]} lines
 */
function listPart(title, lines) {
  const items = [...new Set(lines)].map((line) => html('li', '', line));
  return part(title, items.length, () => html('ul', '', items));
}

/**
 * @param {Case[]} cases
 * @param {string[]} kinds
 */
function notesOf(cases, ...kinds) {
  const notes = cases.flatMap((item) => item.notes);
  return notes.filter((note) => kinds.includes(note.kind)).map((note) => note.text);
}

/**
 * @param {Case[]} cases
 * @param {Reading[]} readings
 */
function gapsOf(cases, readings) {
  /** @type {(blind: boolean, why: string) => string[]} */
  const missing = (blind, why) => {
    const symbols = readings
      .filter(({ count, measure }) => count === 0 && (measure === 'none') === blind)
      .map((reading) => reading.symbol);
    return symbols.length ? [`${symbols.join(', ')}: ${why}`] : [];
  };
  return [
    ...missing(true, 'beyond a logic analyzer'),
    ...missing(false, 'never occurred, or had no probe'),
    ...notesOf(cases, 'unjudged', 'evidence'),
  ];
}

/** @param {Case} item */
function captureFacts(item) {
  const traffic = `${counted(item.writes ?? 0, 'write')}, ${counted(item.reads ?? 0, 'read')}`;
  const period_ns = item.sample_period_ns;
  const kept = item.capture ? '' : ' (the file is no longer kept)';
  return facts([
    [
      'Traffic',
      period_ns && `${traffic} in ${secondsText(item.duration_s)} at ${rateText(period_ns)}`,
    ],
    ['Capture SHA-256', item.capture_sha256 && [html('code', '', item.capture_sha256), kept]],
    ['To repeat it', item.repeat && html('code', 'command', item.repeat)],
  ]);
}

/**
 * What is wrong comes first, and what is in order waits behind a click.
 * @param {Case} item
 */
function caseBody(item) {
  const readings = readingsOf(item);
  const broken = readings.filter(isTrouble);
  const wrongPicture =
    ['wrong', 'unverified'].includes(item.picture_state ?? '') ||
    (isTrouble(item) && item.glass_state === 'dark');
  const overBudget = item.frames.some(
    (frame) => frame.duration_s > (item.frame_budget_s ?? Infinity),
  );
  const pictures = () => part('Picture', item.picture, () => picturesBlock(item));
  const frames = () =>
    part('Frames', item.frames.length, () => framesBlock(item.frames, item.frame_budget_s));
  const rest = () => [
    !wrongPicture && pictures(),
    !overBudget && frames(),
    part('Timing', readings.length, () => timingBlock(readings)),
    part('Init sequence', item.init?.length, () => html('pre', 'listing', item.init?.join('\n'))),
    listPart('Not measured', gapsOf([item], readings)),
  ];
  const folded = isTrouble(item) && readings.length > 0;
  const otherReasons = notesOf([item], 'reason').filter((reason) => reason !== item.message);
  return [
    listPart('Further reasons', otherReasons),
    listPart('Waived', notesOf([item], 'waived')),
    listPart('Remarks', notesOf([item], 'remark')),
    part('Timing out of limits or in doubt', broken.length, () => timingBlock(broken)),
    part('Findings', item.findings.length, () => item.findings.map((one) => findingBlock(one))),
    wrongPicture && pictures(),
    overBudget && frames(),
    listPart('The bench', notesOf([item], 'bench')),
    html('div', 'provenance', captureFacts(item)),
    folded ? disclosure({ class: 'more' }, 'All measurements of this case', rest) : rest(),
  ];
}

/** @param {Case} item */
function caseSummary(item) {
  const warnings = item.findings.filter((finding) => finding.severity === 'warning').length;
  return [
    badge(item.verdict),
    html('b', '', item.case),
    warnings > 0 && badge('warning', counted(warnings, 'warning')),
    notesOf([item], 'waived').length > 0 && badge('warning', 'waived'),
    html('code', 'aside', item.capture_sha256?.slice(0, 12)),
    item.message && html('span', 'why', item.message),
  ];
}

/**
 * @param {Case} item
 * @param {boolean} open
 */
export function failureBlock(item, open) {
  const [mark, ...others] = caseSummary(item);
  return disclosure(
    { class: `card ${item.verdict}`, id: `failure-${item.id}`, open },
    [mark, html('span', '', placeText(item)), ...others],
    () => caseBody(item),
  );
}

/** @param {Group} group */
function trendsOf(group) {
  const shrunk = group.regressions.filter(({ kind }) => kind === 'margin');
  const watched = group.readings.filter(({ symbol }) => shrunk.some((c) => c.subject === symbol));
  const reading = tightest(watched) ?? tightest(group.readings);
  const frameTimes = report.trends.frames.find(at(group))?.duration_s;
  return [
    trendFigure('Frame time', frameTimes, secondsText, { name: 'budget', value: group.budget_s }),
    reading &&
      trendFigure(`Margin of ${reading.symbol}`, marginTrend(reading), nsText, {
        name: 'limit',
        value: 0,
      }),
  ].filter(Boolean);
}

/** @param {Group} group */
function groupBody(group) {
  const { cases, frameCase, readings } = group;
  const frame = lastFrame(frameCase);
  const trends = trendsOf(group);
  const findings = cases.flatMap((item) => item.findings.map((finding) => ({ finding, item })));
  const findingBlocks = gather(findings, ({ finding }) => finding.rule).map((same) => {
    const others = same.length > 1 ? `, and in ${counted(same.length - 1, 'other case')}` : '';
    return findingBlock(same[0].finding, ` in ${same[0].item.case}${others}`);
  });
  const caseBlocks = cases.map((item) =>
    disclosure({ class: 'row', id: `case-${item.id}` }, caseSummary(item), () => caseBody(item)),
  );
  return [
    listPart('Waived', notesOf(cases, 'waived')),
    listPart('Remarks', notesOf(cases, 'remark')),
    part('Findings', findingBlocks.length, () => findingBlocks),
    part('Timing: the worst of all cases', readings.length, () => timingBlock(readings, true)),
    frame && part('Frame time', true, () => framesBlock([frame], group.budget_s)),
    part('Trends', trends.length, () => html('div', 'plots', trends)),
    frameCase && part('Picture', frameCase.picture, () => picturesBlock(frameCase)),
    listPart('Not measured', gapsOf(cases, readings)),
    part('Cases', true, () => caseBlocks),
  ];
}

/**
 * @param {Group} group
 * @param {boolean} open
 */
export function groupBlock(group, open) {
  const worse = group.regressions.length;
  const summary = [
    badge(group.verdict),
    html('b', '', placeText(group)),
    worse > 0 && badge('warning', counted(worse, 'regression')),
    html('span', 'aside', passedText(group.cases)),
  ];
  const attributes = { class: `card printed ${group.verdict}`, id: group.anchor, open };
  return disclosure(attributes, summary, () => groupBody(group));
}
