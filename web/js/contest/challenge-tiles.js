// Challenges as cards.

import { h } from '../lib/dom.js';
import { opening, rounded } from '../lib/format.js';
import { algorithmName } from '../lib/names.js';
import { badge, linkButton, pathTo, prose } from '../ui/bits.js';
import { gameTitle } from '../ui/match-list.js';
import { attemptButtons, leaderboardButton, practiceButton } from './play-buttons.js';
import { aimOf } from './scoring.js';

/** @import { Catalog, Challenge, Tournament } from '../lib/types.js' */

const SUMMARY_LENGTH = 220;

/** @type {(catalog: Catalog, challenge: Challenge) => string} */
export const setting = (catalog, { spec, seat }) =>
  gameTitle(catalog, spec) +
  (seat === 'algorithm' ? ', as the algorithm' : ` against ${algorithmName(spec.algorithm)}`);

/** @param {{draft: boolean, archived: boolean}} item A challenge or a tournament. */
export const listingBadge = ({ draft, archived }) => (draft ? badge('draft') : archived && badge('archived'));

/** @type {(catalog: Catalog, gauntlets: Tournament[], challenges: Challenge[]) => HTMLElement} */
export function challengeTiles(catalog, gauntlets, challenges) {
  /** @param {Challenge} challenge */
  function tile(challenge) {
    const { slug, name, description } = challenge;
    const href = pathTo('challenges', slug);
    const attempts = attemptButtons(gauntlets, challenge);
    const aim = aimOf(challenge);
    return h(
      'article',
      { class: 'card stack tile', 'aria-label': name, 'data-key': slug },
      h('p', { class: 'eyebrow' }, setting(catalog, challenge), ' ', listingBadge(challenge)),
      h('h3', {}, h('a', { href }, name)),
      h('p', {}, prose(opening(description, SUMMARY_LENGTH))),
      aim && h('p', {}, `${aim.label}: `, h('b', {}, rounded(aim.value))),
      h(
        'div',
        { class: 'row' },
        attempts.length
          ? attempts
          : [
              leaderboardButton(challenge, 'Play') || practiceButton(challenge),
              linkButton(href, 'Leaderboard'),
            ],
      ),
    );
  }
  return h('div', { class: 'tiles' }, challenges.map(tile));
}
