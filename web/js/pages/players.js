// An organiser finds a player, to replace a lost slip, rename them or erase them.

import { withQuery } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { identityOf, organisersOnly } from '../organise/parts.js';
import { editPlayer, newSlip } from '../organise/player-editor.js';
import { rosterForm } from '../organise/roster.js';
import { badge, card, heading, playerLink } from '../ui/bits.js';
import { action, field } from '../ui/forms.js';
import { pagedList, table } from '../ui/table.js';

/** @import { Player, Visit } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

const TYPING_PAUSE_MS = 200;

/** @param {Visit} visit */
export function render({ signal }) {
  if (!session.organises) return organisersOnly('Players');
  const search = h('input', { type: 'search', autocomplete: 'off' });
  const list = h('div');
  let [replaced, timer] = [new AbortController(), 0];

  /** @type {Column<Player>[]} */
  const columns = [
    [
      'Player',
      (player) => [
        playerLink(player.name),
        ' ',
        player.role !== 'player' && badge(player.role),
        h('div', {}, identityOf(player)),
      ],
    ],
    [
      'Account',
      (player) =>
        h(
          'div',
          { class: 'row end' },
          action('New slip', () => newSlip(player)),
          action('Edit', async () => (await editPlayer(player)) && load()),
        ),
      'number',
    ],
  ];

  function load() {
    replaced.abort();
    replaced = new AbortController();
    show(
      list,
      pagedList({
        path: withQuery('/v1/players', { search: search.value.trim(), limit: 25 }),
        signal: AbortSignal.any([signal, replaced.signal]),
        every: 5000,
        draw: (/** @type {Player[]} */ players) => table('Players', columns, players),
        none: 'Nobody fits.',
      }),
    );
  }
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(load, TYPING_PAUSE_MS);
  };
  load();

  return [
    heading('Players', 'Only whoever enrolled a student, and administrators, see their id and address.'),
    h(
      'div',
      { class: 'split' },
      h(
        'div',
        { class: 'stack' },
        h(
          'div',
          { role: 'search' },
          field('Search', search, 'By name, student id or address. Accents and capitals do not matter.'),
        ),
        list,
      ),
      card('Enrol a class', rosterForm()),
    ),
  ];
}
