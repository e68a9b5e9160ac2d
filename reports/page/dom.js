// Builds pages from elements and text nodes. Nothing is parsed as markup, so users' text stays text.

/** @typedef {Node | string | number | null | undefined | false} Child */
/** @typedef {Child | (Child | Child[])[]} Children */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/** @returns {any} what the program gave to page_render */
export function pageData() {
  return JSON.parse(document.getElementById('page-data')?.textContent ?? 'null');
}

/** @param {unknown} value */
function isShown(value) {
  return value !== null && value !== undefined && value !== false;
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes | string} attributes a string is the class
 * @param {Children[]} children
 */
export function fill(element, attributes, ...children) {
  const named = typeof attributes === 'string' ? { class: attributes || null } : attributes;
  for (const [name, value] of Object.entries(named)) {
    if (isShown(value)) element.setAttribute(name, value === true ? '' : String(value));
  }
  for (const child of children.flat(2).filter(isShown)) {
    element.append(child instanceof Node ? child : String(child));
  }
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes | string} attributes
 * @param {Children[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, ...children);
}

/**
 * @param {string} tag
 * @param {Attributes | string} attributes
 * @param {Children[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, ...children);
}

/**
 * Adds to the element of the page's markup that has this id.
 * @param {string} id
 * @param {Children[]} children
 */
export function put(id, ...children) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return fill(element, {}, ...children);
}

/**
 * @param {string} verdict its class, which gives the colour and the sign
 * @param {string} text
 */
export function badge(verdict, text = verdict.replace('-', ' ')) {
  return html('span', `badge ${verdict}`, text);
}

/** @param {[string, Children][]} pairs those without a value are left out */
export function facts(pairs) {
  const shown = pairs.filter(([, value]) => isShown(value));
  const items = shown.map(([name, value]) =>
    html('div', '', html('dt', '', name), html('dd', '', value)),
  );
  return html('dl', 'facts', items);
}

/**
 * On a phone each row becomes a card, whose cells bear their headings.
 * @param {string[]} headings one that begins with '>' is a column of numbers
 * @param {Children[][]} rows
 * @param {string} className
 */
export function table(headings, rows, className = '') {
  const columns = headings.map((heading) => ({
    class: heading.startsWith('>') ? 'number' : null,
    'data-heading': heading.replace(/^>/, ''),
  }));
  const head = columns.map((column) => html('th', column.class ?? '', column['data-heading']));
  const body = rows.map((row) =>
    html('tr', '', ...row.map((cell, i) => html('td', columns[i], cell))),
  );
  return html(
    'table',
    `data ${className}`,
    html('thead', '', html('tr', '', head)),
    html('tbody', '', body),
  );
}
