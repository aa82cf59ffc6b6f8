// Every challenge.

import { catalog as loadCatalog } from '../lib/api.js';
import { session } from '../lib/session.js';
import { heading, linkButton } from '../ui/bits.js';
import { challengeTiles } from '../ui/challenges.js';
import { pagedList } from '../ui/table.js';

/** @import { Challenge, Visit } from '../lib/types.js' */

/** @param {Visit} visit */
export async function render({ signal }) {
  const catalog = await loadCatalog();
  const draw = (/** @type {Challenge[]} */ challenges) => challengeTiles(catalog, challenges);
  return [
    heading(
      'Challenges',
      'Fixed games with a leaderboard each. The first ones are the easiest.',
      session.organises && linkButton('/new/challenge', 'New challenge'),
    ),
    pagedList({ path: '/v1/challenges', signal, draw, none: 'There are no challenges.' }),
  ];
}
