// The glass at each frame and finding of a check, and a line of time to choose among them.
import { badge, html, put } from '../page/dom.js';
import { counted, nsText, secondsText } from '../html/units.js';

const MOST_GLASS_WIDTH_PX = 580;
const MOST_GLASS_HEIGHT_PX = 400;
const FLAG_SHARE = 0.025; // of the line of time

/**
 * @param {Check} check
 * @param {CheckStep} step
 * @returns {{ tone: string, title: string, text: string }}
 */
function describeStep(check, step) {
  if (step.kind === 'findings') {
    const { severity, rule, message } = check.findings[step.index];
    return { tone: severity, title: rule, text: message };
  }
  if (step.kind === 'timing') {
    const { verdict, symbol, worst_ns, margin_ns } = check.timing[step.index];
    const text = `${nsText(worst_ns)} at its worst, a margin of ${nsText(margin_ns)}`;
    return { tone: verdict, title: symbol, text };
  }
  if (step.kind === 'end') return { tone: '', title: 'End of the capture', text: '' };
  const { full, small, bytes, duration_s } = check.frames[step.index];
  const size = full ? 'Full' : small ? 'Small' : 'Partial';
  const text = `${size}: ${counted(bytes, 'byte')} in ${secondsText(duration_s)}`;
  return { tone: '', title: `Frame ${step.index + 1} of ${check.frame_count}`, text };
}

/**
 * @param {Check} check
 * @param {number} place
 */
function pictureSource(check, place) {
  return `data:image/png;base64,${check.pictures[place]}`;
}

/**
 * @param {Check} check
 * @param {string} caption
 * @param {number} place
 */
function glassFigure(check, caption, place) {
  const room = MOST_GLASS_WIDTH_PX / (check.expected === undefined ? 1 : 2);
  const fit = Math.min(room / check.width, MOST_GLASS_HEIGHT_PX / check.height);
  const width = check.width * Math.max(1, Math.floor(fit));
  const image = html('img', { alt: caption, width, src: pictureSource(check, place) });
  return { image, figure: html('figure', '', image, html('figcaption', 'caption', caption)) };
}

/**
 * @param {Check} check
 * @param {(place: number) => void} show
 * @returns {(at_s: number) => void} moves the cursor
 */
function drawTimeline(check, show) {
  const end_s = check.steps[check.steps.length - 1].at_s || 1;
  const share = (/** @type {number} */ at_s) => `${(100 * at_s) / end_s}%`;
  /** @type {number[]} flags that would hide each other stack up; the last time in each lane */
  const lanes_s = [];
  const laneOf = (/** @type {number} */ at_s) => {
    const free = lanes_s.findIndex((last_s) => at_s - last_s > end_s * FLAG_SHARE);
    const lane = free < 0 ? lanes_s.length : free;
    lanes_s[lane] = at_s;
    return lane;
  };
  const marks = check.steps.map((step, place) => {
    if (step.kind === 'end') return null;
    const { tone, title } = describeStep(check, step);
    const frame = step.kind === 'frames' ? check.frames[step.index] : null;
    const mark = html('button', {
      class: frame ? 'frame' : `flag ${tone}`,
      title: `${title}, at ${secondsText(step.at_s)}`,
      'aria-label': title,
      style: frame
        ? `left: ${share(frame.at_s)}; width: ${share(frame.duration_s)}`
        : `left: ${share(step.at_s)}; --lane: ${laneOf(step.at_s)}`,
    });
    mark.addEventListener('click', () => show(place));
    return mark;
  });
  const cursor = html('span', 'cursor');
  const shown = check.steps.filter((step) => step.kind === 'frames').length;
  const frames = counted(check.frame_count, 'frame');
  const legend = shown < check.frame_count ? `${shown} of ${frames}, evenly spread` : frames;
  const scale = ['0', `Bars: ${legend}. Flags: the first of each finding`, secondsText(end_s)];
  put(
    'timeline',
    html('div', { class: 'track', style: `--lanes: ${lanes_s.length}` }, marks, cursor),
    html(
      'div',
      'scale',
      scale.map((text) => html('small', '', text)),
    ),
  );
  return (at_s) => cursor.setAttribute('style', `left: ${share(at_s)}`);
}

/**
 * Opens at the end of the capture, or at the last picture of one that passes and ends dark.
 * @param {Check} check
 * @returns {(place: number) => void} shows a step
 */
export function drawStepper(check) {
  const last = check.steps.length - 1;
  const seen = glassFigure(check, 'The glass', check.steps[last].picture);
  const expected = check.expected !== undefined && glassFigure(check, 'Expected', check.expected);
  const back = html('button', { id: 'back' }, '← Back');
  const next = html('button', { id: 'next' }, 'Next →');
  const slider = /** @type {HTMLInputElement} */ (
    html('input', { type: 'range', min: 0, max: last, 'aria-label': 'Step' })
  );
  const about = html('div', { class: 'step', 'aria-live': 'polite' });
  const moveCursor = drawTimeline(check, show);

  /** @param {number} wanted */
  function show(wanted) {
    const place = Math.min(Math.max(wanted, 0), last);
    const step = check.steps[place];
    const { tone, title, text } = describeStep(check, step);
    const { state, cause } = step.glass;
    slider.value = String(place);
    back.toggleAttribute('disabled', place === 0);
    next.toggleAttribute('disabled', place === last);
    seen.image.setAttribute('src', pictureSource(check, step.picture));
    about.replaceChildren(
      html(
        'p',
        '',
        tone ? badge(tone, title) : html('strong', '', title),
        ` at ${secondsText(step.at_s)}. `,
        text,
      ),
      html('p', 'muted', `Glass: ${state}${cause ? `, as ${cause}` : ''}`),
    );
    moveCursor(step.at_s);
  }

  back.addEventListener('click', () => show(slider.valueAsNumber - 1));
  next.addEventListener('click', () => show(slider.valueAsNumber + 1));
  slider.addEventListener('input', () => show(slider.valueAsNumber));
  document.addEventListener('keydown', (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by && event.target !== slider && !event.altKey) show(slider.valueAsNumber + by);
  });
  put(
    'glass',
    html('div', 'glasses', seen.figure, expected && expected.figure),
    last > 0 && html('div', 'stepper', back, slider, next),
    about,
  );
  const lit = check.steps.map((step) => step.glass.state).lastIndexOf('showing');
  show(check.verdict === 'pass' && lit >= 0 ? lit : last);
  return show;
}
