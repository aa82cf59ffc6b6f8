// Every tournament.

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
  ['Status', ({ status }) => badge(status)],
  ['Format', ({ format }) => words(format), 'minor'],
  ['Entrants', ({ entrants }) => exact(entrants), 'number minor'],
  ['Start', ({ starts_at }) => when(starts_at), 'number minor'],
  ['End', ({ ends_at }) => when(ends_at), 'number'],
];

/** @param {Visit} visit */
export const render = ({ signal }) => [
  heading(
    'Tournaments',
    'Contests for people and bots, with standings as they happen.',
    session.organises && linkButton('/new/tournament', 'New tournament'),
  ),
  pagedList({
    path: '/v1/tournaments',
    signal,
    every: 10_000,
    draw: (/** @type {Tournament[]} */ tournaments) => table('Tournaments', COLUMNS, tournaments),
    none: [
      'No tournament has been announced. The ',
      h('a', { href: '/challenges' }, 'challenges'),
      ' are always open.',
    ],
  }),
];
