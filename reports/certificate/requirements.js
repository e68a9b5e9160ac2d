// What the datasheet asks, with how far each point was tested; and the reliability tests.
import { badge, html, table } from '../page/dom.js';
import { ABSENT, counted } from '../html/units.js';

/** @typedef {import('./lot-types.js').Lot} Lot */
/** @typedef {import('./lot-types.js').Item} Item */
/** @typedef {import('./lot-types.js').Requirement} Requirement */

/** @param {Item} item */
function criterion(item) {
  const limits = [
    item.min !== null && `at least ${item.min}`,
    item.max !== null && `at most ${item.max}`,
  ];
  const text = `${item.about}: ${limits.filter(Boolean).join(', ')} ${item.unit}`.trim();
  return item.is_reading ? text + (item.required ? '; required' : '') : item.about;
}

/**
 * @param {Lot} lot
 * @param {Requirement} asked
 */
function statusCell(lot, asked) {
  const isPartial = asked.kind !== 'trial' && asked.units < lot.units.length;
  const units = isPartial
    ? `only ${asked.units} of ${lot.units.length} units`
    : counted(asked.units, 'unit');
  const tone = asked.failed ? 'fail' : isPartial ? 'warning' : 'pass';
  const detail = asked.units
    ? units + (asked.failed ? `, ${asked.failed} failed` : '')
    : asked.untestable;
  return [
    badge(asked.units ? tone : asked.untestable ? 'skipped' : 'warning', asked.status),
    detail && html('p', '', html('small', '', detail)),
  ];
}

/** @param {Lot} lot */
export function requirementTable(lot) {
  const unbroken = (/** @type {string} */ text) => html('span', 'unbroken', text);
  const rows = lot.requirements.map((asked) => {
    const item = lot.checklist.find((listed) => listed.item === asked.name);
    return [
      unbroken(asked.name),
      unbroken(item?.class ?? (asked.kind === 'trial' ? 'reliability' : '')),
      item ? criterion(item) : asked.about,
      html('small', '', asked.source),
      statusCell(lot, asked),
    ];
  });
  return table(['Name', 'Class', 'Criterion', 'Source', 'Status'], rows);
}

/** @param {Lot} lot */
export function requirementTotals(lot) {
  const count = (/** @type {string} */ status) =>
    lot.requirements.filter((asked) => asked.status === status).length;
  const totals = `${count('tested')} tested, ${count('not tested')} not tested, ${count('not testable here')} not testable here`;
  return lot.requirements.length > lot.checklist.length
    ? `Of the datasheet’s ${lot.requirements.length} requirements: ${totals}. The last table lists each.`
    : `Of the checklist’s ${lot.requirements.length} points: ${totals}. The datasheet may ask more than the profile listed when the lot was opened.`;
}

/** @param {Lot} lot */
function trialCriteria(lot) {
  const drifts = lot.checklist.flatMap((item) => [
    item.drift_under !== null && `${item.item} under ${item.drift_under} times its first reading`,
    item.drift_over !== null && `${item.item} over ${item.drift_over} times its first reading`,
  ]);
  const readings = drifts.filter(Boolean).join(', ') || 'each reading within its limits';
  const source =
    lot.reliability_source === 'assumed'
      ? 'assumed, since the datasheet gives none'
      : lot.reliability_source;
  return `After a test: every check met, ${readings}. Criteria: ${source}.`;
}

/** @param {import('./lot-types.js').TrialResult} result */
function trialLine(result) {
  const failed = result.verdict === 'fail';
  const text = result.is_reading
    ? `${result.item}: ${result.before ?? ABSENT} → ${result.after ?? ABSENT} ${result.unit}`
    : `${result.item}: not met`;
  return (result.is_reading || failed) && html('p', '', failed ? html('strong', '', text) : text);
}

/** @param {Lot} lot */
export function trialSection(lot) {
  const rows = lot.trials.map((trial) => [
    html('span', 'unbroken', trial.test),
    lot.requirements.find((asked) => asked.name === trial.test)?.about,
    trial.serial,
    trial.results.map(trialLine),
    [
      badge(trial.state === 'incomplete' ? 'inconclusive' : trial.state, trial.state),
      trial.conceded && html('p', '', 'conceded'),
    ],
  ]);
  return [
    html('h2', '', 'Reliability tests'),
    html('p', '', trialCriteria(lot)),
    table(['Test', 'Conditions', 'Serial', 'Before → after', 'Result'], rows),
  ];
}
