// What changed since the baseline.
import { badge, html } from '../page/dom.js';
import { disclosure } from './disclosure.js';
import { pictureFigure } from './evidence.js';
import { gather } from './gather.js';
import { at, groups, isTrouble, placeText, report } from './model.js';
import { sinceLine } from './since.js';
import { counted, dateText, nsText, shortHashes } from './units.js';

/** @import { Change, Comparison, Place, Problem } from './types.js' */

const CHANGES_IN_VIEW = 6;

/** @param {Comparison} comparison */
function baseText({ base }) {
  const role = { baseline: 'the baseline, ', previous: 'the previous run, ' }[base.role] ?? '';
  return `${role}run ${base.run} of ${dateText(base.started_at)}`;
}

export function changesTile() {
  const { comparison, flips } = report;
  const flipping =
    flips.length > 0 && html('div', '', `The verdict flips in ${counted(flips.length, 'case')}.`);
  if (!comparison) {
    const [title, text] = report.is_baseline
      ? ['Baseline', 'Later runs are held against this one.']
      : [
          'Not compared',
          ['Choose a baseline with ', html('code', '', 'panelrig baseline RUN'), '.'],
        ];
    return html('div', 'verdict skipped', html('strong', '', title), text, flipping);
  }
  const worse = comparison.regressions.length;
  return html(
    'div',
    `verdict ${worse ? 'fail' : 'pass'}`,
    html('strong', '', worse ? counted(worse, 'regression') : 'No regressions'),
    `Since ${baseText(comparison)}.`,
    comparison.base.role === 'previous' && ' No baseline is set.',
    comparison.base.verdict === 'interrupted' && ' That run was interrupted.',
    flipping,
  );
}

/**
 * @param {Place & {case: string | null}} place
 * @param {string} more
 */
function caseLink(place, more = '') {
  if (!place.module) return html('span', '', 'The whole run');
  const group = groups.find(at(place));
  const item = group?.cases.find((candidate) => candidate.case === place.case);
  const inGroup = group?.anchor + (item ? `/case-${item.id}` : '');
  const target = item && isTrouble(item) ? `more-failures/failure-${item.id}` : group && inGroup;
  const name = html('b', '', placeText(place));
  return html(
    'span',
    '',
    target ? html('a', { href: `#${target}` }, name) : name,
    html('small', '', place.case, more),
  );
}

/** @param {Change} change */
function newMark({ state }) {
  return state === 'new' && html('b', '', 'New: ');
}

/** @param {string[]} diff */
function diffListing(diff) {
  /** @type {Record<string, string>} */
  const classes = { '-': 'marked fail', '+': 'marked pass' };
  const lines = diff.map((line) => html('div', classes[line[0]] ?? '', line));
  return html('pre', 'listing', lines);
}

/**
 * @param {Problem} change
 * @param {string} tone
 */
function changeRow(change, tone) {
  const others = change.cases.length - 1;
  const pictures = [
    pictureFigure(change.before_picture, 'Before'),
    pictureFigure(change.after_picture, 'Now'),
  ];
  return html(
    'div',
    'change',
    badge(tone, (change.verdict ?? change.kind).replace('-', ' ')),
    caseLink(change, others > 0 ? ` and ${others} more` : ''),
    html(
      'div',
      '',
      !change.verdict && newMark(change),
      change.message.split('\n')[0],
      sinceLine(change),
      change.diff && diffListing(change.diff),
      change.kind === 'picture' && !change.verdict && html('div', 'pictures', pictures),
    ),
  );
}

/**
 * The margins of one bus that moved on one night share a row, the least first.
 * @param {Change[]} changes
 * @param {string} tone
 */
function changeRows(changes, tone) {
  const together = gather(changes, (change) =>
    change.kind === 'margin' ? `${placeText(change)} ${change.state} ${change.since?.run}` : change,
  );
  return together.map((same) => {
    if (same.length === 1) return changeRow(same[0], tone);
    const steps = same.map(({ subject, before_ns, after_ns }) =>
      html('span', '', html('b', '', subject), ` ${nsText(before_ns)} → ${nsText(after_ns)}`),
    );
    const place = caseLink({ ...same[0], case: null }, counted(same.length, 'symbol'));
    const text = html('div', '', html('div', 'steps', newMark(same[0]), steps), sinceLine(same[0]));
    return html('div', 'change', badge(tone, 'margins'), place, text);
  });
}

/**
 * @param {Element[]} rows
 * @param {number} inView
 * @param {(count: number) => string} title of those that are folded away
 */
function folded(rows, inView, title) {
  const rest = rows.slice(inView);
  return [
    ...rows.slice(0, inView),
    rest.length > 0 && disclosure({ class: 'more printed' }, title(rest.length), () => rest),
  ];
}

/** @param {(typeof report.flips)[number]} flip */
function flipRow(flip) {
  const marks = flip.verdicts.map((verdict) =>
    html('i', { class: verdict ?? 'skipped', title: verdict ?? 'not run' }),
  );
  const text = `${flip.flips} changes in the last ${flip.verdicts.length} runs`;
  const history = html('div', '', html('span', 'nights', marks), text);
  return html('div', 'change', badge('warning', 'flips'), caseLink(flip), history);
}

/**
 * @param {string} lead
 * @param {boolean} conditions
 */
function differencesLine(lead, conditions) {
  const texts = (report.comparison?.differences ?? [])
    .filter(({ condition }) => condition === conditions)
    .map(({ what, before, after }) => shortHashes(`${what} ${before} → ${after}`));
  const className = conditions ? 'notice warning' : 'notice';
  return texts.length > 0 && html('p', className, html('b', '', lead), texts.join('; '), '.');
}

/**
 * @param {string} state
 * @param {string} title
 */
export function failuresSection(state, title) {
  const rows = report.failures
    .filter((failure) => failure.state === state)
    .map((failure) => changeRow(failure, state === 'waived' ? 'skipped' : (failure.verdict ?? '')));
  const parts = folded(rows, CHANGES_IN_VIEW, (count) => `${count} more`);
  return rows.length > 0 && [html('h2', '', title), parts];
}

export function changesSection() {
  const { regressions = [], improvements = [] } = report.comparison ?? {};
  const worse = changeRows(regressions, 'fail');
  const better = changeRows(improvements, 'pass');
  const parts = [
    differencesLine('Not like for like: ', true),
    differencesLine('Under test: ', false),
    ...folded(worse, CHANGES_IN_VIEW, () => 'More regressions'),
    ...folded(report.flips.map(flipRow), 3, (count) => `${count} more whose verdict flips`),
    ...folded(better, 0, () => counted(improvements.length, 'improvement')),
  ];
  return parts.some(Boolean) && [html('h2', '', 'What changed'), parts];
}
