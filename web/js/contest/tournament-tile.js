// One of the viewer's own tournaments, as a card.

import { h } from '../lib/dom.js';
import { plural } from '../lib/format.js';
import { badge, linkButton, pathTo } from '../ui/bits.js';
import { listingBadge } from './challenge-tiles.js';
import { isPlayable, timing } from './entered.js';

/** @import { Tournament } from '../lib/types.js' */

/** @param {Tournament} tournament */
export function tournamentTile(tournament) {
  const { slug, name, status, challenges, entry, entrants, can_manage } = tournament;
  const href = pathTo('tournaments', slug);
  const playable = isPlayable(tournament);
  return h(
    'article',
    { class: 'card stack tile', 'aria-label': name },
    h('h3', {}, h('a', { href }, h('bdi', {}, name))),
    h(
      'p',
      { class: 'row meta' },
      listingBadge(tournament) || badge(status),
      h('span', {}, timing(tournament)),
      h('span', {}, can_manage ? plural(entrants, 'entrant') : plural(challenges.length, 'challenge')),
    ),
    h(
      'div',
      { class: 'row' },
      linkButton(
        href,
        playable ? 'Play for points' : entry && status === 'finished' ? 'Your result' : 'Open',
        playable,
      ),
      can_manage && linkButton(`${href}/manage`, 'Manage'),
    ),
  );
}
