// The tables of a certificate that a supplier would check: defects, units, the bench.
import { badge, facts, html, table } from '../page/dom.js';
import { dateText } from '../html/units.js';

/** @typedef {import('./lot-types.js').Lot} Lot */
/** @typedef {import('./lot-types.js').Unit} Unit */
/** @typedef {import('./lot-types.js').Result} Result */

/** @type {Record<string, string>} */
const TONES = {
  good: 'pass',
  critical: 'fail',
  major: 'fail',
  minor: 'warning',
  incomplete: 'inconclusive',
};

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
  if (result.conceded) return 'no: conceded';
  if (lot.rules > 1) return result.current ? 'yes' : 'yes, despite the retest';
  if (unit.position > lot.classes[result.class].sample_size) return 'no: beyond this sample';
  return unit.state === 'major' || unit.state === 'minor' ? 'yes' : 'no: not settled';
}

/** @param {Lot} lot */
export function defectTable(lot) {
  const rows = ['critical', 'major', 'minor'].flatMap((name) =>
    lot.units.flatMap((unit) =>
      unit.results
        .filter((result) => (result.counts || result.conceded) && result.class === name)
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
      const text = [
        !result.current && 'Before the retest: ',
        result.verdict !== 'pass' && `${result.item}: `,
        result.finding,
        result.origin.startsWith('meter ') && ` (${result.origin})`,
        result.conceded && ' (conceded)',
      ];
      return html('p', result.current || result.counts ? '' : 'superseded', text);
    });
  const retests = unit.results
    .filter((result) => result.retest_reason)
    .map(
      (result) =>
        `Retested ${result.recorded_at.slice(0, 10)} by ${result.inspector}: ${result.retest_reason}`,
    );
  const notes = unit.results
    .filter((result) => result.note && result.note !== result.finding)
    .map((result) => `Note: ${result.note}`);
  return [
    unit.silent && html('p', '', html('strong', '', 'No sign of life.')),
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
      html(
        'p',
        '',
        html(
          'strong',
          '',
          `Waived${good.waived_by ? ` by ${good.waived_by}` : ''}, and left out for the units: `,
        ),
        good.waiver,
      ),
  ];
}
