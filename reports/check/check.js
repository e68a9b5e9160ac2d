// The page of `panelrig check --report`.
import { badge, facts, html, pageData, put, table } from '../page/dom.js';
import { ABSENT, countText, nsText, rateText, secondsText, signedText } from '../html/units.js';
import { drawStepper } from './stepper.js';

/** @type {Check} */
const check = pageData();
const showStep = drawStepper(check);

/** @param {string} text */
function sentence(text) {
  return `${text}.`.replace(
    /^(?:the|it|by|no|nothing|all|a) /,
    (word) => word[0].toUpperCase() + word.slice(1),
  );
}

/**
 * @param {string} heading
 * @param {string[]} texts
 */
function noteList(heading, texts) {
  const items = texts.map((text) => html('li', '', text));
  return texts.length > 0 && [html('h3', '', heading), html('ul', 'notes', items)];
}

/**
 * @param {CheckStep['kind']} kind
 * @param {number} index
 */
function stepButton(kind, index) {
  const place = check.steps.findIndex((step) => step.kind === kind && step.index === index);
  if (place < 0) return null;
  const button = html(
    'button',
    { title: 'Show the glass then' },
    secondsText(check.steps[place].at_s),
  );
  button.addEventListener('click', () => {
    showStep(place);
    window.scrollTo(0, 0);
  });
  return button;
}

function drawVerdict() {
  const causes = check.causes.filter((cause) => cause !== check.main_cause);
  put('reference', `${check.capture} · ${check.module} on ${check.bus}`);
  put(
    'verdict',
    html(
      'div',
      `verdict ${check.verdict}`,
      html('strong', '', check.verdict),
      html('p', '', sentence(check.main_cause)),
    ),
    noteList('Likely cause', causes),
    check.emulated && html('p', 'muted', 'The capture is of an emulated bench.'),
    check.picture.doubt && html('p', 'muted', `The picture is unverified: ${check.picture.doubt}.`),
  );
}

function drawFindings() {
  const rows = check.findings.map((finding, index) => [
    stepButton('findings', index),
    badge(finding.severity, finding.rule),
    countText(finding.count),
    [finding.message, finding.waiver && html('p', 'muted', `Waived: ${finding.waiver}`)],
  ]);
  const others = check.reasons.filter(
    (reason) =>
      reason !== check.main_cause &&
      !check.findings.some(({ message }) => reason.endsWith(message)),
  );
  if (rows.length + others.length === 0) return;
  put(
    'findings',
    html('h2', '', 'Findings'),
    rows.length > 0 && table(['First at', 'Rule', '>Times', 'What was seen'], rows),
    noteList('Other reasons for the verdict', others),
  );
}

function drawTiming() {
  const rows = check.timing.map((timing, index) => [
    html('span', { title: timing.source }, timing.symbol),
    nsText(timing.min_ns),
    nsText(timing.max_ns),
    nsText(timing.worst_ns),
    signedText(timing.margin_ns),
    countText(timing.count),
    [badge(timing.verdict), timing.waiver && ' waived'],
    stepButton('timing', index) ?? secondsText(timing.at_s),
  ]);
  const unmeasured = check.timing.filter(({ count }) => count === 0).map(({ symbol }) => symbol);
  const headings = ['Symbol', '>Min', '>Max', '>Worst', '>Margin', '>Count', 'Verdict', 'Worst at'];
  put(
    'timing',
    table(
      headings,
      rows.filter((_, index) => check.timing[index].count > 0),
    ),
    unmeasured.length > 0 && html('p', 'muted', `Not measured: ${unmeasured.join(', ')}`),
  );
}

function drawNotes() {
  const channels = Object.entries(check.channels).map(
    ([signal, name]) => `${signal}=${check.inverted.includes(signal) ? '!' : ''}${name}`,
  );
  const assumed = check.settings.filter((setting) => setting.assumed);
  put(
    'notes',
    facts([
      ['Format', check.format],
      [
        'Sample rate',
        rateText(check.sample_period_ns) + (check.sample_period_inferred ? ', inferred' : ''),
      ],
      ['Times known to', nsText(check.uncertainty_ns)],
      ['Writes and reads', `${countText(check.writes)} and ${countText(check.reads)}`],
      ['Channels', channels.join(', ') || ABSENT],
    ]),
    noteList('Waived', check.waived),
    noteList('Notes', check.remarks),
    noteList('Not judged', check.unjudged),
    noteList(
      'Assumed',
      assumed.map(({ name, value }) => `${name}=${value}`),
    ),
  );
  put('footer', `panelrig ${check.version}`);
}

drawVerdict();
drawFindings();
drawTiming();
drawNotes();
