// A tournament's entrants, and its organiser's rulings on each.

import { call } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { moment } from '../lib/format.js';
import { badge, pathTo, playerLink, section } from '../ui/bits.js';
import { field } from '../ui/forms.js';
import { pagedList, table } from '../ui/table.js';
import { identityOf, ruling, timeInput } from './parts.js';

/** @import { Entrant, Tournament } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

/** @param {Tournament} tournament */
function columns({ slug, format, status }) {
  /** @type {(player: string, body: object) => Promise<unknown>} */
  const change = (player, body) =>
    call('PATCH', pathTo('v1/tournaments', slug) + pathTo('entries', player), { body });

  /** @param {Entrant} entrant */
  function extension({ player, ends_at }) {
    const time = timeInput(ends_at, false);
    return ruling(
      'Extend',
      `${player} alone can play until then. The final standings wait for it.`,
      (reason) => change(player, { ends_at: time.read(), reason }),
      field('New deadline', time.input, 'Leave it empty to take an extension back.'),
    );
  }

  /** @param {Entrant} entrant */
  const disqualification = ({ player, disqualified }) =>
    ruling(
      disqualified ? 'Reinstate' : 'Disqualify',
      disqualified
        ? `The matches of ${player} count again.`
        : `The live matches of ${player} are voided, and none of theirs count.`,
      (reason) => change(player, { disqualified: !disqualified, reason }),
    );

  const extendable = format === 'gauntlet' && (status === 'scheduled' || status === 'running');
  return /** @type {Column<Entrant>[]} */ ([
    [
      'Player',
      (entrant) => [
        playerLink(entrant.player),
        ' ',
        entrant.disqualified && badge('disqualified'),
        h('div', {}, identityOf(entrant)),
      ],
    ],
    format === 'gauntlet'
      ? ['Extension', ({ ends_at }) => ends_at && `until ${moment(ends_at)}`]
      : ['Seat', ({ seat }) => seat, 'minor'],
    [
      'Rulings',
      (entrant) =>
        h('div', { class: 'row end' }, extendable && extension(entrant), disqualification(entrant)),
      'number',
    ],
  ]);
}

/** @type {(tournament: Tournament, signal: AbortSignal) => HTMLElement} */
export const entrants = (tournament, signal) =>
  section(
    'Entrants',
    pagedList({
      path: `${pathTo('v1/tournaments', tournament.slug)}/entries`,
      signal,
      every: 4000,
      none: 'Nobody has entered yet.',
      draw: (/** @type {Entrant[]} */ rows) => table('Entrants', columns(tournament), rows),
    }),
  );
