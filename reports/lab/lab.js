// Fills in the lab's page, from what is newly broken down to what is waived.
import { badge, html, pageData, put } from '../page/dom.js';
import { gather } from '../html/gather.js';
import { sinceLine } from '../html/since.js';
import { counted, dateText } from '../html/units.js';
import { STATES, benchGrid } from './grid.js';

/** @import { Children } from '../page/dom.js' */
/** @import { Bench, BenchProblem, Lab } from './lab-types.js' */

const PROBLEMS_IN_VIEW = 3;
const BENCHES_IN_VIEW = 8;
const MS_PER_HOUR = 3600e3;

/** @type {Lab} */
const lab = pageData();

/** @param {BenchProblem[]} same one problem, on one or more buses */
function problemRow(same) {
  const [problem] = same;
  const { module, driver, fault, verdict } = problem;
  const [first, ...log] = problem.message.trimEnd().split('\n');
  const cases = same.flatMap((one) => one.cases).length;
  const others = cases > 1 ? ` and ${cases - 1} more` : '';
  const buses = same.map(({ bus }) => bus?.toUpperCase()).join(', ');
  const place = module
    ? [html('b', '', `${module} · ${buses}`), html('small', '', problem.case, others)]
    : html('b', '', 'The whole run');
  const tone = problem.state === 'waived' ? 'skipped' : (verdict ?? 'warning');
  return html(
    'div',
    'problem',
    html('div', '', badge(tone, verdict?.replace('-', ' ') ?? 'regression')),
    html('div', '', place, html('small', '', `Run ${problem.run}`, driver && `, driver ${driver}`)),
    html(
      'div',
      '',
      first,
      fault && html('b', '', ` (planted fault: ${fault})`),
      sinceLine(problem),
      log.length > 0 &&
        html('details', '', html('summary', '', 'What it said'), html('pre', '', log.join('\n'))),
    ),
  );
}

/**
 * @param {string} tone
 * @param {string} name
 * @param {Children[]} content
 */
function card(tone, name, ...content) {
  return html('div', `bench ${tone}`, html('h3', '', name), html('div', '', ...content));
}

/**
 * @param {Element[]} parts
 * @param {number} inView
 * @param {string} more what the others are called
 */
function firstFew(parts, inView, more) {
  const rest = parts.slice(inView);
  const title = html('summary', '', `${rest.length} ${more}`);
  return rest.length > 1 ? [...parts.slice(0, inView), html('details', '', title, rest)] : parts;
}

/** @param {BenchProblem} problem */
function likeness({ run, module, message, since }) {
  return JSON.stringify([run, module, message, since?.run]);
}

/**
 * @param {string} state
 * @param {string} tone
 */
function problemCards(state, tone) {
  const cards = lab.benches.flatMap(({ bench, problems }) => {
    const shown = problems.filter((problem) => problem.state === state);
    const rows = gather(shown, likeness).map(problemRow);
    return rows.length > 0 ? [card(tone, bench, firstFew(rows, PROBLEMS_IN_VIEW, 'more'))] : [];
  });
  return firstFew(cards, BENCHES_IN_VIEW, 'more benches');
}

/** @param {Bench} bench */
function missedCard({ bench, message, state, last_run }) {
  const last = last_run && html('small', '', ` Its last is run ${last_run.run}.`);
  return card('bench-error', bench, badge(...STATES[state]), ` It ${message}.`, last);
}

/**
 * @param {string} id
 * @param {Element[]} parts
 */
function putSection(id, parts) {
  if (parts.length > 0) put(id, parts);
  else put(id).remove();
}

function tiles() {
  return Object.entries(STATES).map(([state, [tone, words]]) => {
    const count = lab.benches.filter((bench) => bench.state === state).length;
    const shown = count > 0 || state === 'newly-broken';
    return (
      shown && html('div', `verdict ${count ? tone : 'skipped'}`, html('strong', '', count), words)
    );
  });
}

/** A page that is no longer rewritten must not pass for today's. */
function putNotices() {
  const age_hours = (Date.now() - Date.parse(lab.made_at)) / MS_PER_HOUR;
  const emulated = lab.benches.filter((bench) => bench.emulated).length;
  /** @type {(tone: string, lead: string, text: string) => Element} */
  const notice = (tone, lead, text) => html('p', `notice ${tone}`, html('b', '', lead), ' ', text);
  put(
    'notices',
    age_hours > lab.max_age_hours + 1 &&
      notice(
        'stale',
        'This page is out of date.',
        `It was made ${counted(Math.floor(age_hours), 'hour')} ago.`,
      ),
    lab.benches.every(({ state }) => state === 'retired') &&
      notice('stale', 'No bench has reported.', ''),
    emulated > 0 &&
      notice(
        '',
        `Emulated benches: ${emulated} of ${lab.benches.length}.`,
        'No real module, Pico or analyzer took part on those.',
      ),
  );
}

put('masthead', html('span', 'muted', dateText(lab.made_at)));
putNotices();
put('tiles', tiles());
putSection('new', problemCards('new', 'fail'));
putSection('missed', [
  ...lab.benches.filter((bench) => bench.message).map(missedCard),
  ...lab.modules_not_run.map((module) =>
    card('bench-error', module, 'No bench has run this module.'),
  ),
]);
putSection('grid', lab.benches.length > 0 ? benchGrid(lab) : []);
putSection('known', problemCards('known', 'warning'));
putSection('waived', problemCards('waived', 'skipped'));
put(
  'footer',
  `A bench is judged by its runs of the last ${counted(lab.max_age_hours, 'hour')}. A cell is the worst run of a day in UTC. `,
  html('code', '', 'panelrig report RUN'),
  ' shows a run in full.',
);
