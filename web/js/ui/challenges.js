// Challenges, wherever they are shown.

import { h } from '../lib/dom.js';
import { exact, nameOf, plural, rounded, words } from '../lib/format.js';
import { figure, linkButton, pathTo } from './bits.js';
import { action } from './forms.js';
import { gameTitle, modelOf } from './match-list.js';
import { startMatch } from './sign-in.js';

/** @import { Catalog, Challenge } from '../lib/types.js' */

/** @param {Challenge} challenge */
export const scoring = ({ spec, min_offline }) =>
  `cost ÷ max(${modelOf(spec) === 'adaptive_online' ? 'your cost' : 'optimum'}, ${exact(min_offline)})`;

/** @param {Challenge} challenge */
export function bestPossible({ best_score, solving, spec }) {
  if (best_score !== null)
    return figure(
      'Best possible',
      rounded(best_score),
      `in ${plural(spec.steps ?? 0, 'step')}, solved exactly`,
      'optimum',
    );
  return solving && figure('Best possible', '…', 'the solver is at work', 'optimum');
}

/** @type {(catalog: Catalog, challenge: Challenge) => string} */
export const setting = (catalog, { spec }) =>
  [gameTitle(catalog, spec), nameOf(spec.algorithm), words(modelOf(spec))].join(' · ');

/**
 * One whose algorithm is remote is only for round robins.
 * @type {(challenge: Challenge, kind?: string) => HTMLElement | false}
 */
export const playButton = ({ slug, spec }, kind) =>
  nameOf(spec.algorithm) !== 'remote' &&
  action('Play', () => startMatch({ challenge: slug }), { class: kind });

/** @type {(catalog: Catalog, challenges: Challenge[]) => HTMLElement} */
export function challengeTiles(catalog, challenges) {
  /** @param {Challenge} challenge */
  function tile(challenge) {
    const { slug, name, description, best_score, bound } = challenge;
    const href = pathTo('challenges', slug);
    const aim =
      best_score !== null
        ? `best possible ${rounded(best_score)}`
        : bound !== null && `bound ${rounded(bound)}`;
    return h(
      'article',
      { class: 'card stack tile', 'aria-label': name, 'data-key': slug },
      h('p', { class: 'eyebrow' }, setting(catalog, challenge)),
      h('h2', {}, h('a', { href }, name)),
      h('p', { class: 'summary' }, description),
      h(
        'div',
        { class: 'row' },
        playButton(challenge),
        linkButton(href, 'Leaderboard'),
        h('small', { class: 'muted' }, aim),
      ),
    );
  }
  return h('div', { class: 'tiles' }, challenges.map(tile));
}
