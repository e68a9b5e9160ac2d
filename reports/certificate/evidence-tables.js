// The tables of a certificate that a supplier would check: defects, units, the bench, the checklist.
import { badge, facts, html, table } from '../page/dom.js';
import { dateText } from '../html/units.js';

/** @typedef {import('./lot-types.js').Lot} Lot */
/** @typedef {import('./lot-types.js').Unit} Unit */
/** @typedef {import('./lot-types.js').Result} Result */

/** @type {Record<string, string>} */
const TONES = { good: 'pass', major: 'fail', minor: 'warning', incomplete: 'inconclusive' };

/** @param {string | null | undefined} sha256 */
function hash(sha256) {
  return sha256 && html('span', 'hash', sha256);
}

/**
 * @param {Lot} lot
 * @param {Unit} unit
 * @param {Result} result
 */
function countsText(lot, unit, result) {
  if (unit.position > lot.classes[result.class].sample_size) return 'no: beyond this sample';
  return unit.state === 'major' || unit.state === 'minor' ? 'yes' : 'no: not settled';
}

/** @param {Lot} lot */
export function defectTable(lot) {
  const rows = Object.keys(lot.classes).flatMap((name) =>
    lot.units.flatMap((unit) =>
      unit.results
        .filter((result) => result.current && result.verdict === 'fail' && result.class === name)
        .map((result) => [
          badge(TONES[name], name),
          unit.serial,
          [
            html('p', '', result.finding, result.note && ` (${result.note})`),
            (result.tests ?? [])
              .filter((test) => test.verdict === 'fail')
              .map((test) =>
                html('p', '', html('small', '', `${test.name}: ${test.capture_sha256}`)),
              ),
          ],
          countsText(lot, unit, result),
        ]),
    ),
  );
  return rows.length
    ? table(['Class', 'Serial', 'Defect', 'Counts'], rows)
    : html('p', '', 'None was found.');
}

/** @param {Unit} unit */
function remarks(unit) {
  const lines = unit.results
    .filter((result) => result.finding)
    .map((result) => {
      const text = result.verdict === 'pass' ? result.finding : `${result.item}: ${result.finding}`;
      return result.current
        ? html('p', '', text)
        : html('p', 'superseded', `Before the retest: ${text}`);
    });
  const retests = unit.results
    .filter((result) => result.retest_reason)
    .map(
      (result) =>
        `Retested ${result.recorded_at.slice(0, 10)} by ${result.inspector}: ${result.retest_reason}`,
    );
  const notes = unit.results
    .filter((result) => result.note)
    .map((result) => `Note: ${result.note}`);
  return [
    ...lines,
    ...[...new Set([...retests, ...notes])].map((text) => html('p', '', html('em', '', text))),
  ];
}

/** @param {Lot} lot */
export function unitTable(lot) {
  const rows = lot.units.map((unit) => [
    unit.position,
    unit.serial,
    badge(TONES[unit.state] ?? unit.state, unit.state.replace('-', ' ')),
    remarks(unit),
    unit.results
      .filter((result) => result.evidence_sha256)
      .map((result) =>
        html(
          'p',
          result.current ? '' : 'superseded',
          html('small', '', `run ${result.run}`),
          hash(result.evidence_sha256),
        ),
      ),
  ]);
  return table(['>No.', 'Serial', 'Result', 'Findings and readings', 'Evidence'], rows);
}

/** @param {import('./lot-types.js').KnownGood} good */
export function knownGoodFacts(good) {
  const passed = good.tests.filter((test) => test.verdict === 'pass');
  const missed = good.tests.filter((test) => test.verdict !== 'pass');
  return [
    facts([
      ['Known-good unit', [good.serial ?? 'not named', ' ', badge(good.verdict)]],
      ['Tested', [dateText(good.started_at), html('br'), `run ${good.run}`]],
      [
        'Bench',
        good.emulated && good.bench !== 'emulated' ? `${good.bench} (emulated)` : good.bench,
      ],
      ['Analyzer', good.analyzer],
      ['Pico', good.board_id],
      ['Firmware', good.firmware_build],
      ['Evidence', hash(good.evidence_sha256)],
    ]),
    html(
      'p',
      '',
      `It passed: ${[...new Set(passed.map((test) => test.name.replace('unit/', '')))].join(', ') || 'nothing'}.`,
    ),
    ...missed.map((test) =>
      html('p', '', badge(test.verdict), ` ${test.module} ${test.name}: ${test.message}`),
    ),
    good.waiver &&
      html('p', '', html('strong', '', 'Waived, and left out for the units: '), good.waiver),
  ];
}

/** @param {import('./lot-types.js').Item} item */
function criterion(item) {
  const limits = [
    item.min !== null && `at least ${item.min}`,
    item.max !== null && `at most ${item.max}`,
  ];
  return item.is_reading
    ? `${item.about}: ${limits.filter(Boolean).join(', ')} ${item.unit}`
    : item.about;
}

/** @param {Lot} lot */
export function checklistTable(lot) {
  const unbroken = (/** @type {string} */ text) => html('span', 'unbroken', text);
  const rows = lot.checklist.map((item) => [
    unbroken(item.item),
    unbroken(item.class),
    criterion(item),
    item.source,
  ]);
  return table(['Name', 'Class', 'Criterion', 'Source'], rows);
}
