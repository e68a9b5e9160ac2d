// A lot's sampling plan, with what was found against it.
import { badge, html, put, table } from '../page/dom.js';
import { ABSENT, counted, countText } from '../html/units.js';

/** @typedef {import('./lot-types.js').Lot} Lot */

/** @type {Record<string, string>} */
const OUTCOME_TONES = { accepted: 'pass', rejected: 'fail' };

/** @param {string} outcome */
export function toneOf(outcome) {
  return OUTCOME_TONES[outcome] ?? 'inconclusive';
}

/** @param {Lot} lot */
function countingRule(lot) {
  const classes = Object.entries(lot.classes);
  if (lot.rules === 1) {
    return 'An earlier release decided this lot: it judged each class on the first units, up to its own sample size, and let a retest replace a result.';
  }
  const beyond = classes
    .filter(([, plan]) => plan.aql && lot.units.length > plan.sample_size)
    .map(
      ([name, plan]) =>
        `${counted(lot.units.length - plan.sample_size, 'unit')} beyond the ${name} sample`,
    );
  const rule =
    'Every defect that was seen counts, on whichever unit and despite any retest, unless it was conceded.';
  return beyond.length
    ? `${rule} The ${beyond.join(' and the ')} were counted like the others, with the same acceptance number.`
    : rule;
}

/** @param {Lot} lot */
export function showPlan(lot) {
  const classes = Object.entries(lot.classes);
  const source =
    lot.plan_source === 'assumed' ? 'assumed, since the datasheet gives none' : lot.plan_source;
  const rows = classes.map(([name, plan]) => [
    name,
    plan.aql ?? ABSENT,
    plan.severity ?? 'every unit seen',
    countText(plan.sample_size),
    plan.accept,
    plan.reject,
    countText(lot.rules > 1 ? lot.units.length - lot.unsettled : plan.inspected),
    plan.defectives,
    plan.conceded && plan.outcome === 'accepted'
      ? badge('warning', 'by concession')
      : badge(toneOf(plan.outcome), plan.outcome),
  ]);
  const remarksOnPlan = classes
    .filter(([, plan]) => plan.aql)
    .flatMap(([name, plan]) => [
      (plan.ordered || plan.severity !== 'normal') &&
        `Inspection for ${name} defects is ${plan.severity}${plan.ordered ? ` by order of ${lot.opened_by}` : ''}: ${plan.why}.`,
      plan.sample_size === lot.size &&
        `The ${name} sample is the whole lot, with the table's acceptance number kept.`,
    ]);
  put(
    'plan',
    html(
      'p',
      '',
      lot.level === '-'
        ? `Zero-acceptance sampling, ${lot.standard}. AQLs: ${source}.`
        : `Single sampling by ${lot.standard}, level ${lot.level}, code letter ${lot.code_letter}. Level and AQLs: ${source}.`,
    ),
    table(
      [
        'Class',
        'AQL',
        'Inspection',
        '>Sample',
        '>Accept',
        '>Reject',
        '>Inspected',
        '>Defective',
        'Outcome',
      ],
      rows,
    ),
    html('p', 'muted', [countingRule(lot), ...remarksOnPlan].filter(Boolean).join(' ')),
  );
}
