// Puts the report together, from the verdict down to the small print.
import { badge, facts, html, put, table } from '../page/dom.js';
import { changesSection, changesTile, failuresSection } from './changes.js';
import { failureBlock, groupBlock } from './details.js';
import { disclosure, watchDisclosures } from './disclosure.js';
import { matrixTable } from './matrix.js';
import { gather } from './gather.js';
import { gravity, groups, isTrouble, passedText, report } from './model.js';
import { counted, dateText, nsText, rateText, shortHashes } from './units.js';

/** @import { Profile } from './types.js' */

const FAILURES_OPEN = 3;
const FAILURES_IN_VIEW = 12;

/**
 * @param {string} lead
 * @param {string} text
 */
function notice(lead, text) {
  return html('p', 'notice', html('b', '', lead), ' ', text);
}

function verdictText() {
  if (report.message) return `No case ran: ${report.message.split('\n')[0]}.`;
  const ended = `Only ${report.cases.length} of ${counted(report.planned_cases, 'case')} ended. `;
  const troubles = gather(report.cases.filter(isTrouble), (item) => item.verdict).map((same) =>
    same[0].verdict === 'bench-error'
      ? `, ${counted(same.length, 'bench error')}`
      : `, ${same.length} ${same[0].verdict === 'fail' ? 'failed' : same[0].verdict}`,
  );
  const lead = report.verdict === 'interrupted' ? ended : '';
  return `${lead}Cases: ${passedText(report.cases)}${troubles.join('')}.`;
}

function putHead() {
  const title = report.verdict[0].toUpperCase() + report.verdict.slice(1).replace('-', ' ');
  const waiversUsed = report.waivers.filter(({ state }) => state === 'used').length;
  put('masthead', html('span', 'muted', `Run ${report.run} · ${dateText(report.started_at)}`));
  put(
    'notices',
    report.emulated &&
      notice('Emulated bench.', 'No real module, Pico or analyzer took part in this run.'),
    report.fault && notice('Planted fault:', report.fault),
    report.strict && notice('Strict.', 'Warnings fail.'),
    waiversUsed > 0 &&
      notice(
        'Waived failures.',
        `The verdict rests on ${counted(waiversUsed, 'waiver')}, listed below.`,
      ),
    report.decision === 'simple' &&
      notice('Simple decision rule.', 'Values are held against limits without their uncertainty.'),
  );
  put(
    'headline',
    html('div', `verdict ${report.verdict}`, html('strong', '', title), verdictText()),
    changesTile(),
    facts([
      ['Label', report.label],
      [report.kind === 'check' ? 'Capture' : 'Bench', report.bench],
      ['Driver', report.driver],
      ['Revision', report.driver_revision && shortHashes(report.driver_revision)],
      ['Firmware', report.firmware_build],
    ]),
  );
}

/** One fault often fails many cases alike, so the first of each kind leads. */
function putFailures() {
  const troubled = report.cases.filter(isTrouble).sort((a, b) => gravity(b) - gravity(a));
  const kinds = gather(troubled, (item) => item.message?.replace(/\d+/g, ''));
  const leading = kinds.map(([first]) => first).slice(0, FAILURES_IN_VIEW);
  const others = troubled.filter((item) => !leading.includes(item));
  if (!report.message && troubled.length === 0) return;
  put(
    'failures',
    html('h2', '', 'What did not pass'),
    report.message && html('pre', 'listing', report.message),
    leading.map((item, i) => failureBlock(item, i < FAILURES_OPEN)),
    others.length > 0 &&
      disclosure(
        { class: 'more printed', id: 'more-failures' },
        counted(others.length, 'more case'),
        () => others.map((item) => failureBlock(item, false)),
      ),
  );
}

function putWaivers() {
  const rows = report.waivers.map((waiver) => [
    html('b', '', waiver.symbol ?? waiver.rule),
    [waiver.module, waiver.bus, waiver.case].filter(Boolean).join(' · ') || 'everywhere',
    waiver.until,
    badge(waiver.state === 'used' ? 'warning' : 'skipped', waiver.state),
    waiver.reason,
  ]);
  if (rows.length === 0) return;
  put(
    'waivers',
    html('h2', '', 'Waivers'),
    table(['Of', 'Where', 'Until', 'State', 'Reason'], rows),
  );
}

function putGroups() {
  const ordered = [...groups].sort(
    (a, b) => gravity(b) - gravity(a) || b.regressions.length - a.regressions.length,
  );
  put('matrix', matrixTable());
  put('details', ...ordered.map((group, i) => groupBlock(group, i === 0)));
}

/** @param {Profile} profile */
function settingsBlock({ module, name, controller, sha256, settings }) {
  const assumed = settings.filter((setting) => setting.assumed);
  const rows = settings.map((setting) => [
    html('code', '', setting.name),
    setting.value,
    setting.assumed && badge('inconclusive', 'assumed'),
    setting.about,
  ]);
  const listed = assumed.map((setting) => `${setting.name} = ${setting.value}`).join(', ');
  const summary = [
    html('b', '', module),
    html('span', 'muted', `${name}, ${controller.toUpperCase()}`),
    html('span', 'why', listed ? `Assumed: ${listed}` : 'Nothing is assumed.'),
  ];
  return disclosure({ class: 'row printed' }, summary, () => [
    table(['Setting', '>Value', '', 'Meaning'], rows),
    html('p', '', html('small', '', 'Profile SHA-256 ', html('code', '', sha256))),
  ]);
}

function putSources() {
  const sampling = report.cases.flatMap(({ sample_period_ns, uncertainty_ns }) =>
    sample_period_ns ? [`${rateText(sample_period_ns)}, ±${nsText(uncertainty_ns)}`] : [],
  );
  const tolerance = report.comparison?.tolerance_percent;
  put('assumed', report.profiles.map(settingsBlock));
  put(
    'bench',
    facts([
      [report.kind === 'check' ? 'Capture' : 'Bench', report.bench],
      ['Analyzer', report.analyzer],
      ['Sampling', [...new Set(sampling)].join('; ') || null],
      ['Decision rule', report.decision],
      ['Pico', report.board_id],
      ['Firmware', report.firmware_build],
      ['Driver', report.driver],
      ['Driver revision', report.driver_revision],
      ['Started', dateText(report.started_at)],
      ['Finished', report.finished_at && dateText(report.finished_at)],
      ['Assumed drift', tolerance ? `${tolerance} % between runs` : null],
    ]),
  );
  put('footer', `panelrig ${report.version} · run ${report.uuid} · made from stored results alone`);
}

putHead();
put(
  'changes',
  failuresSection('new', 'New failures'),
  changesSection(),
  failuresSection('known', 'Known failures'),
  failuresSection('waived', 'Waived failures'),
);
putFailures();
putWaivers();
putGroups();
putSources();
if (groups.length === 0) {
  ['matrix', 'details', 'assumed'].forEach((id) => put(id).remove());
}
watchDisclosures();
