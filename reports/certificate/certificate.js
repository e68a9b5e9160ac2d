// Fills in the certificate of a lot.
import { badge, facts, html, pageData, put, table } from '../page/dom.js';
import { counted, countText, dateText } from '../html/units.js';
import { checklistTable, defectTable, knownGoodFacts, unitTable } from './evidence-tables.js';
import { shmooFigure, spreadFigure } from './spread.js';

/** @type {import('./lot-types.js').Lot} */
const lot = pageData();
const classes = Object.entries(lot.classes);

/** @type {Record<string, string>} */
const OUTCOME_TONES = { accepted: 'pass', rejected: 'fail' };

/** @param {string} outcome */
function toneOf(outcome) {
  return OUTCOME_TONES[outcome] ?? 'inconclusive';
}

function grounds() {
  if (lot.decision === 'withdrawn') return 'The inspection was given up without a decision.';
  if (lot.outcome === 'undecided') {
    return `${counted(lot.to_test, 'unit')} still to test, and ${lot.unsettled} to settle.`;
  }
  const deciding = classes.filter(([, plan]) => plan.outcome === lot.outcome);
  const sentences = deciding.map(([name, plan]) => {
    const found = `${plan.defectives} of ${counted(plan.inspected, 'unit')} with a ${name} defect`;
    if (plan.outcome === 'rejected') return `${found}; the plan rejects at ${plan.reject}.`;
    return plan.defectives > plan.accept
      ? `${found}, under the ${plan.reject} that reject; the next lot returns to normal inspection.`
      : `${found}; the plan accepts ${plan.accept}.`;
  });
  const setAside = lot.outcome === 'accepted' && lot.units.some((unit) => unit.state !== 'good');
  return sentences.join(' ') + (setAside ? ' The defective units are not accepted.' : '');
}

/**
 * @param {string} title
 * @param {string} text
 */
function notice(title, text) {
  return html('p', 'notice', html('strong', '', title), ' ', text);
}

function showDecision() {
  const word = lot.decision ?? 'draft';
  const title = word[0].toUpperCase() + word.slice(1);
  put('reference', `Lot ${lot.lot}`);
  put(
    'decision',
    lot.rehearsal &&
      notice(
        'REHEARSAL.',
        'This lot was practice, or has a unit from the emulated bench. It says nothing about any real goods.',
      ),
    !lot.decision && notice('DRAFT.', 'The lot is still open, and its results may change.'),
    lot.bench_suspicion && notice('The bench is in doubt.', lot.bench_suspicion),
    html(
      'div',
      `verdict ${toneOf(word)}`,
      html('strong', '', lot.rehearsal ? `Rehearsal: ${word}` : title),
      grounds(),
      lot.closing_note && html('p', '', html('em', '', lot.closing_note)),
    ),
    facts([
      ['Supplier', lot.supplier],
      ['Part', [lot.part, html('br'), html('small', '', lot.part_name)]],
      ['Lot', `${lot.lot}, ${counted(lot.size, 'unit')}`],
      ['Resubmission of', lot.resubmits],
      ['Settings', lot.settings ? lot.settings.replaceAll('\n', ', ') : null],
      ['Opened', `${dateText(lot.opened_at)} by ${lot.opened_by}`],
      ['Closed', lot.closed_at && `${dateText(lot.closed_at)} by ${lot.closed_by}`],
    ]),
  );
}

function showPlan() {
  const source =
    lot.plan_source === 'assumed' ? 'assumed, since the datasheet gives none' : lot.plan_source;
  const rows = classes.map(([name, plan]) => [
    name,
    plan.aql,
    plan.severity,
    countText(plan.sample_size),
    plan.accept,
    plan.reject,
    countText(plan.inspected),
    plan.defectives,
    badge(toneOf(plan.outcome), plan.outcome),
  ]);
  const remarksOnPlan = classes.flatMap(([name, plan]) => [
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
      `Single sampling by ${lot.standard}, level ${lot.level}, code letter ${lot.code_letter}. Level and AQLs: ${source}.`,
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
    html(
      'p',
      'muted',
      [
        'Each class is judged on the first units of the sample, up to its own sample size.',
        ...remarksOnPlan,
      ]
        .filter(Boolean)
        .join(' '),
    ),
  );
}

function showMargins() {
  const own = lot.figures.filter((figures) => figures.lot === lot.lot);
  const drawn = own.map((figures) => {
    const name = figures.name === 'shmoo' ? 'shmoo plot' : figures.name;
    const title = figures.module === lot.part ? name : `${figures.module} ${name}`;
    const alike = lot.figures.filter(
      (other) => other.module === figures.module && other.name === figures.name,
    );
    return figures.name === 'shmoo' ? shmooFigure(title, figures) : spreadFigure(title, alike);
  });
  const isShmoo = (/** @type {number} */ index) => own[index].name === 'shmoo';
  const earlier = lot.figures.filter((figures) => figures.lot !== lot.lot);
  const earlierNames = [
    ...new Set(earlier.map((figures) => `${figures.lot} from ${figures.supplier}`)),
  ];
  if (own.length === 0) return;
  put(
    'margins',
    html('h2', '', 'Margins across the sample'),
    html(
      'p',
      'muted',
      'The time that each unit takes, or the shortest phase with which it still reads back; ≤ marks the shortest that the rig can make. ',
      'The dashed line is the most that a unit may need: the datasheet’s time, for a phase rounded up to the rig’s tick and to a legal cycle. ',
      earlierNames.length
        ? `In grey, earlier lots: ${earlierNames.join(', ')}.`
        : 'There is no earlier lot of this part to compare.',
    ),
    html(
      'div',
      'spreads',
      drawn.filter((_, i) => !isShmoo(i)),
      drawn.filter((_, i) => isShmoo(i)),
    ),
  );
}

function showEvidence() {
  put('defects', defectTable(lot));
  put(
    'untested',
    lot.not_tested.length
      ? html(
          'ul',
          '',
          lot.not_tested.map((text) => html('li', '', text)),
        )
      : html('p', '', 'Nothing was left out.'),
  );
  put(
    'signatures',
    html('p', '', 'Inspector: signature and date'),
    html('p', '', 'Approved by: signature and date'),
  );
  put('units', unitTable(lot));
  if (lot.known_good.length) {
    put('bench', html('h2', '', 'Proof of the bench'), lot.known_good.map(knownGoodFacts));
  }
  const classing =
    lot.classes_source === 'assumed'
      ? 'assumed, since the datasheet does not say'
      : lot.classes_source;
  put(
    'checklist',
    html(
      'p',
      '',
      lot.conditions && `${lot.conditions}. `,
      `Major or minor: ${classing}. A failed bus test is major.`,
    ),
    checklistTable(lot),
  );
  put(
    'footer',
    lot.rehearsal && 'Rehearsal. ',
    'A capture is kept in the results folder under its SHA-256. The evidence of a run is the SHA-256 of the hashes of its captures, one a line, in the order of its tests. ',
    'A sample bounds the risk over a series of lots; it does not prove that every unit is sound.',
  );
}

/** A sheet that is taken from the pile must still say what it is. */
function markEveryPage() {
  const marks = [
    lot.rehearsal && 'REHEARSAL',
    !lot.decision && 'DRAFT',
    `Lot ${lot.lot}`,
    lot.supplier,
  ];
  const line = CSS.escape(marks.filter(Boolean).join(' · '));
  const box = 'font: 9px sans-serif; color: #586575';
  const rule = `@page { @top-left { content: "${line}"; ${box} } @top-right { content: counter(page) " / " counter(pages); ${box} } }`;
  document.head.append(html('style', '', rule));
  document.body.classList.toggle('rehearsal', lot.rehearsal);
}

showDecision();
showPlan();
showMargins();
showEvidence();
markEveryPage();
