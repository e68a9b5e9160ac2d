// Every module against every bus, at a glance.
import { badge, html } from '../page/dom.js';
import { at, groups, lastFrame, passedText, report, tightest } from './model.js';
import { counted, percentText, secondsText, signedText } from './units.js';

/** @import { Group } from './types.js' */

/** @param {Group} group */
function matrixCell(group) {
  const least = tightest(group.readings);
  const frame = lastFrame(group.frameCase);
  const findings = group.cases.flatMap((item) => item.findings);
  const warnings = new Set(findings.filter((f) => f.severity === 'warning').map((f) => f.rule));
  const worse = group.regressions.length;
  const efficiency = frame?.efficiency && `, ${percentText(frame.efficiency)} efficient`;
  return html(
    'a',
    { class: `cell ${group.verdict}`, href: `#${group.anchor}` },
    html('span', '', badge(group.verdict), passedText(group.cases)),
    least && html('small', '', `Least margin ${signedText(least.margin_ns)}, ${least.symbol}`),
    frame && html('small', '', `Frame ${secondsText(frame.duration_s)}`, efficiency),
    (worse > 0 || warnings.size > 0) &&
      html(
        'span',
        '',
        worse > 0 && badge('warning', counted(worse, 'regression')),
        warnings.size > 0 && badge('warning', counted(warnings.size, 'warning')),
      ),
  );
}

export function matrixTable() {
  const buses = ['spi', 'spi3', '8080', '6800', 'i2c'].filter((bus) =>
    groups.some((g) => g.bus === bus),
  );
  const rows = report.profiles.map(({ module, name }) => {
    const cells = buses.map((bus) => {
      const group = groups.find(at({ module, bus }));
      return html('td', { 'data-heading': bus.toUpperCase() }, group && matrixCell(group));
    });
    const heading = html('th', { scope: 'row' }, module, html('small', '', name));
    return html('tr', '', heading, cells);
  });
  const headings = ['Module', ...buses].map((text) => html('th', { scope: 'col' }, text));
  return html(
    'table',
    'matrix',
    html('thead', '', html('tr', '', headings)),
    html('tbody', '', rows),
  );
}
