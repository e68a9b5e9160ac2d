// Parts of the page that open on a click, on a link to them, and for printing.
import { fill, html } from '../page/dom.js';

/** @import { Attributes, Children } from '../page/dom.js' */

/** @type {Map<Element, () => Children>} */
const unbuilt = new Map();

/** @param {Element} details */
function build(details) {
  const body = unbuilt.get(details);
  if (body && unbuilt.delete(details)) fill(details, {}, html('div', 'body', body()));
}

/** @param {Element} details */
function reveal(details) {
  build(details);
  details.setAttribute('open', '');
}

/**
 * The body is built when it is first seen, since a whole suite has thousands of waveforms.
 * @param {Attributes} attributes with the class "printed", it is open on paper
 * @param {Children} summary
 * @param {() => Children} body
 */
export function disclosure(attributes, summary, body) {
  const details = html('details', attributes, html('summary', '', summary));
  unbuilt.set(details, body);
  details.addEventListener('toggle', () => build(details));
  if (attributes.open) build(details);
  return details;
}

/** @param {string} hash such as "#group-3", or "#group-3/case-70" for a part inside another */
function goTo(hash) {
  for (const id of hash.slice(1).split('/').filter(Boolean)) {
    const target = document.getElementById(id);
    if (target instanceof HTMLDetailsElement) reveal(target);
    target?.scrollIntoView();
  }
}

export function watchDisclosures() {
  addEventListener('click', ({ target }) => {
    const link = target instanceof Element && target.closest('a');
    if (link) goTo(link.hash);
  });
  addEventListener('beforeprint', () => document.querySelectorAll('.printed').forEach(reveal));
  goTo(location.hash);
}
