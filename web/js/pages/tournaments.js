// Every tournament.

import { listingBadge } from '../contest/challenge-tiles.js';
import { h } from '../lib/dom.js';
import { exact, words } from '../lib/format.js';
import { session } from '../lib/session.js';
import { badge, heading, linkButton, pathTo, when } from '../ui/bits.js';
import { pagedList, table } from '../ui/table.js';

/** @import { Tournament, Visit } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

/** @type {Column<Tournament>[]} */
const COLUMNS = [
  ['Tournament', ({ slug, name }) => h('a', { href: pathTo('tournaments', slug) }, h('bdi', {}, name))],
  [
    'Status',
    (tournament) => [
      listingBadge(tournament) || badge(tournament.status),
      ' ',
      tournament.private && badge('private'),
    ],
  ],
  ['Format', ({ format }) => words(format), 'minor'],
  ['Entrants', ({ entrants }) => exact(entrants), 'number minor'],
  ['Start', ({ starts_at }) => when(starts_at), 'number minor'],
  ['End', ({ ends_at }) => when(ends_at), 'number'],
];

/** @param {Visit} visit */
export const render = ({ query, signal }) => [
  heading(
    'Tournaments',
    'Contests for people and bots, with standings as they happen.',
    session.organises && linkButton('/new/tournament', 'New tournament'),
  ),
  pagedList({
    path: query.has('archived') ? '/v1/tournaments?archived=true' : '/v1/tournaments',
    signal,
    every: 10_000,
    draw: (/** @type {Tournament[]} */ tournaments) => table('Tournaments', COLUMNS, tournaments),
    none: [
      'No tournament has been announced. The ',
      h('a', { href: '/challenges' }, 'challenges'),
      ' are always open.',
    ],
  }),
  !query.has('archived') &&
    h('p', { class: 'section' }, h('a', { href: '/tournaments?archived' }, 'Show archived tournaments too')),
];
