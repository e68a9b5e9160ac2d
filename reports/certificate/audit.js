// What an auditor looks for: the concessions, the photographs and the seal.
import { html, table } from '../page/dom.js';
import { dateText } from '../html/units.js';

/** @typedef {import('./lot-types.js').Lot} Lot */

/** @param {Lot} lot */
export function concessionSection(lot) {
  const defects = lot.concessions.map((entry) => [
    `${entry.item} of ${entry.serial}`,
    entry.reason,
    entry.conceded_by,
    dateText(entry.conceded_at),
  ]);
  const waivers = lot.known_good
    .filter((good) => good.waiver)
    .map((good) => [
      `the tests ${good.tests
        .filter((test) => test.verdict === 'fail' || test.verdict === 'inconclusive')
        .map((test) => test.name)
        .join(', ')}`,
      good.waiver,
      good.waived_by ?? 'not recorded',
      dateText(good.started_at),
    ]);
  return [
    html('h2', '', 'Concessions'),
    table(['Set aside', 'Reason', 'By', 'When'], [...defects, ...waivers]),
  ];
}

/** @param {Lot} lot */
export function photographSection(lot) {
  const figures = lot.photographs.map((photograph) => {
    const title = `${photograph.serial}: ${photograph.item}`;
    return html(
      'figure',
      '',
      html('img', { src: `data:${photograph.media_type};base64,${photograph.image}`, alt: title }),
      html(
        'figcaption',
        '',
        html('strong', '', title),
        ' ',
        html('small', '', `${photograph.name}, attached by ${photograph.attached_by}`),
        html('span', 'hash', photograph.sha256),
      ),
    );
  });
  return [html('h2', '', 'Photographs of defects'), html('div', 'photographs', figures)];
}

/** @param {string} sha256 in groups, to be typed from paper */
export function groupedDigest(sha256) {
  return sha256.replace(/.{8}(?!$)/g, '$& ');
}

/** @param {import('./lot-types.js').Seal} seal */
export function sealSection(seal) {
  if (!seal.intact) return [];
  const since = seal.made_on === 'closing' ? 'the lot was closed' : 'it was made';
  return [
    html('h2', '', 'Seal'),
    html('p', 'digest', groupedDigest(seal.sha256)),
    seal.made_on === 'migration' &&
      html(
        'p',
        '',
        html('strong', '', 'Sealed on migration. '),
        'An earlier release closed this lot, so the seal says nothing of the time in between.',
        seal.provisional &&
          ' The store could not be written: the seal was made for this page, and is not kept.',
      ),
    html(
      'p',
      'muted',
      'The SHA-256 of the plan, the results, the bus tests and the evidence. ',
      `If “panelrig lot verify --digest” accepts it, none of them has changed since ${since}. `,
      'It is no signature: it does not prove that the results were true, nor who gave them, and only a copy kept outside the store shows that the lot was not sealed anew.',
    ),
  ];
}
