// When a failure or a regression began.
import { html } from '../page/dom.js';
import { shortHashes } from './units.js';

/** @import { Night, Onset } from './types.js' */

/** @param {Night} night */
function nightText({ run, started_at, driver_revision }) {
  const commit = driver_revision && [', commit ', html('code', '', shortHashes(driver_revision))];
  return html('span', '', html('b', '', started_at.slice(0, 10)), `, run ${run}`, commit);
}

/** @param {Partial<Onset>} onset */
export function sinceLine({ since, last_good, gradual }) {
  if (!since) return null;
  return html(
    'small',
    'since',
    html('span', '', gradual ? 'Drifting since ' : 'Since ', nightText(since), '.'),
    html('span', '', last_good ? ['Last good ', nightText(last_good), '.'] : 'Never seen good.'),
  );
}
