// A player's history.

import { catalog as loadCatalog, get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { capital, moment } from '../lib/format.js';
import { heading, pathTo, section } from '../ui/bits.js';
import { matchList } from '../ui/match-list.js';

/** @import { Match, Visit } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

/** @type {Column<Match>} */
const CONTEST = [
  'Counts for',
  ({ challenge, tournament, ranked }) =>
    tournament
      ? h('a', { href: pathTo('tournaments', tournament) }, tournament)
      : ranked && challenge && h('a', { href: pathTo('challenges', challenge) }, challenge),
  'minor',
];

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const [catalog, player] = await Promise.all([loadCatalog(), get(pathTo('v1/players', name), { signal })]);
  return [
    heading(h('bdi', {}, player.name), `${capital(player.role)} since ${moment(player.created_at)}`),
    section(
      'Matches',
      matchList({
        catalog,
        signal,
        filter: { player: player.name },
        extra: [CONTEST],
        none: 'No matches yet.',
      }),
    ),
  ];
}
