// Fills in the certificate of a lot.
import { facts, html, pageData, put } from '../page/dom.js';
import { counted, dateText } from '../html/units.js';
import { concessionSection, groupedDigest, photographSection, sealSection } from './audit.js';
import { defectTable, knownGoodFacts, unitTable } from './evidence-tables.js';
import { showPlan, toneOf } from './plan.js';
import { requirementTable, requirementTotals, trialSection } from './requirements.js';
import { shmooFigure, spreadFigure } from './spread.js';

/** @type {import('./lot-types.js').Lot} */
const lot = pageData();
const MAX_PROBLEMS = 5;
const classes = Object.entries(lot.classes);

function grounds() {
  if (lot.decision === 'withdrawn') return ['The inspection was given up without a decision.'];
  if (lot.outcome === 'undecided') {
    const unsettled = lot.unsettled + lot.trials_unfinished;
    return [`${counted(lot.to_test, 'unit')} still to test, and ${unsettled} to settle.`];
  }
  const deciding = classes.filter(([, plan]) => plan.outcome === lot.outcome);
  const sentences = deciding.map(([name, plan]) => {
    const seen = lot.rules > 1 ? lot.units.length : plan.inspected;
    const conceded = plan.conceded ? `, and ${plan.conceded} more conceded` : '';
    const found = `${plan.defectives} of ${counted(seen, 'unit')} with a ${name} defect${conceded}`;
    if (plan.outcome === 'rejected') return `${found}; the plan rejects at ${plan.reject}.`;
    return plan.defectives > plan.accept
      ? `${found}, under the ${plan.reject} that reject; the next lot returns to normal inspection.`
      : `${found}; the plan accepts ${plan.accept}.`;
  });
  if (lot.trials_failed)
    sentences.push(`${counted(lot.trials_failed, 'reliability test')} failed.`);
  const setAside = lot.outcome === 'accepted' && lot.units.some((unit) => unit.state !== 'good');
  return setAside ? [...sentences, 'The defective units are not accepted.'] : sentences;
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
  const title = lot.headline[0].toUpperCase() + lot.headline.slice(1);
  const broken = lot.seal && !lot.seal.intact;
  const qualified = word === 'accepted' && lot.headline !== word;
  put('reference', `Lot ${lot.lot}`);
  put(
    'decision',
    lot.rehearsal &&
      notice(
        'REHEARSAL.',
        'This lot was practice, or has a unit from the emulated bench. It says nothing about any real goods.',
      ),
    !lot.decision && notice('DRAFT.', 'The lot is still open, and its results may change.'),
    broken &&
      notice(
        'THIS IS NO CERTIFICATE.',
        `The lot is not as it was sealed: ${lot.seal?.problems.slice(0, MAX_PROBLEMS).join('; ')}.`,
      ),
    lot.silent_units > 0 &&
      notice(
        'No sign of life.',
        `${counted(lot.silent_units, 'unit')} neither answered on the bus nor held a pattern that anyone saw on the bench. A dead module would have passed the same tests.`,
      ),
    lot.bench_suspicion && notice('The bench is in doubt.', lot.bench_suspicion),
    html(
      'div',
      `verdict ${broken ? 'fail' : qualified ? 'warning' : toneOf(word)}`,
      html('strong', '', lot.rehearsal ? `Rehearsal: ${lot.headline}` : title),
      grounds().map((sentence) => html('div', '', sentence)),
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
  if (lot.has_concession) put('concessions', concessionSection(lot));
  put('defects', defectTable(lot));
  if (lot.trials.length) put('trials', trialSection(lot));
  if (lot.seal) put('seal', sealSection(lot.seal));
  if (lot.photographs.length) put('photographs', photographSection(lot));
  put(
    'untested',
    html('p', '', requirementTotals(lot)),
    lot.not_tested.length > 0 &&
      html(
        'ul',
        '',
        lot.not_tested.map((text) => html('li', '', text)),
      ),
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
      lot.classes.critical && ' What is critical is the buyer’s choice.',
    ),
    requirementTable(lot),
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
    lot.decision && lot.headline,
  ];
  const line = CSS.escape(marks.filter(Boolean).join(' · '));
  const box = 'font: 9px sans-serif; color: #586575';
  const seal = lot.seal?.intact ? `Seal ${groupedDigest(lot.seal.sha256)}` : '';
  const rule = `@page { @bottom-left { content: "${seal}"; ${box} } @top-left { content: "${line}"; ${box} } @top-right { content: counter(page) " / " counter(pages); ${box} } }`;
  document.head.append(html('style', '', rule));
  document.body.classList.toggle('rehearsal', lot.rehearsal);
}

showDecision();
showPlan(lot);
showMargins();
showEvidence();
markEveryPage();
