// Fills in the suppliers' page.
import { badge, html, pageData, put, table } from '../page/dom.js';
import { counted, countText, percentText } from '../html/units.js';
import { driftFigure } from './drift.js';

/** @typedef {import('./supplier-types.js').Supplier} Supplier */

/** @type {{rehearsal: boolean, suppliers: Supplier[]}} */
const record = pageData();

/** @type {Record<string, string>} */
const LOT_TONES = { accepted: 'pass', 'accepted by concession': 'warning', rejected: 'fail' };

/** @param {[string, number][]} parts a tone and a weight for each */
function shareBar(parts) {
  const shown = parts.filter(([, weight]) => weight > 0);
  return html(
    'span',
    'share',
    shown.map(([tone, weight]) => html('span', { class: tone, style: `flex: ${weight}` })),
  );
}

function overview() {
  const rows = record.suppliers.map((supplier, index) => [
    html('a', { href: `#supplier-${index}` }, supplier.supplier),
    supplier.closed,
    supplier.accepted,
    supplier.by_concession,
    supplier.rejected,
    percentText(supplier.acceptance_rate),
    shareBar([
      ['pass', supplier.accepted],
      ['warning', supplier.by_concession],
      ['fail', supplier.rejected],
    ]),
  ]);
  return table(
    ['Supplier', '>Lots', '>Accepted', '>By concession', '>Rejected', '>Rate', ''],
    rows,
  );
}

/** @param {Supplier} supplier */
function lotTable(supplier) {
  const rows = supplier.lots.map((lot) => [
    lot.lot,
    lot.closed_at?.slice(0, 10),
    lot.part,
    countText(lot.size),
    countText(lot.units),
    countText(lot.defective),
    [
      badge(LOT_TONES[lot.wording] ?? 'skipped', lot.wording),
      lot.resubmitted && ' resubmitted',
      lot.silent_units > 0 && ` no sign of life from ${lot.silent_units}`,
      !lot.seal_intact && badge('fail', 'seal broken'),
    ],
  ]);
  return table(['Lot', 'Closed', 'Part', '>Size', '>Tested', '>Defective', 'Decision'], rows);
}

/** @param {Supplier} supplier */
function kindTable(supplier) {
  const most = supplier.defects[0]?.units;
  const rows = supplier.defects.map((defect) => [
    defect.kind,
    defect.class,
    defect.part,
    defect.units,
    defect.lots,
    shareBar([
      [defect.class === 'minor' ? 'warning' : 'fail', defect.units],
      ['rest', most - defect.units],
    ]),
  ]);
  return rows.length
    ? table(['Kind', 'Class', 'Part', '>Units', '>In lots', ''], rows)
    : html('p', '', `None was found in ${counted(supplier.units, 'unit')}.`);
}

/**
 * @param {Supplier} supplier
 * @param {number} index
 */
function supplierSection(supplier, index) {
  return html(
    'section',
    { id: `supplier-${index}` },
    html('h2', '', supplier.supplier),
    supplier.twins.length > 0 &&
      html(
        'p',
        'notice',
        `Nearly the same name, with a history of its own: “${supplier.twins.join('”, “')}”`,
      ),
    lotTable(supplier),
    html('h3', '', 'Defects by kind'),
    kindTable(supplier),
    html('h3', '', 'Margins from lot to lot'),
    supplier.margins.length
      ? html('div', 'drifts', supplier.margins.map(driftFigure))
      : html('p', '', 'Nothing was measured against a limit.'),
  );
}

const closedLots = record.suppliers.reduce((sum, supplier) => sum + supplier.closed, 0);
put('reference', counted(closedLots, 'closed lot'));
put(
  'overview',
  record.rehearsal &&
    html(
      'p',
      'notice',
      html('strong', '', 'REHEARSAL.'),
      ' These lots say nothing about any real goods.',
    ),
  closedLots ? overview() : html('p', '', 'No lot has been closed.'),
);
put('suppliers', record.suppliers.map(supplierSection));
