// Matches and specs in a line each.

import { get, withQuery } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { exact, nameOf, rounded, words } from '../lib/format.js';
import { algorithmName } from '../lib/names.js';
import { session } from '../lib/session.js';
import { badge, playerLink, section, when } from './bits.js';
import { pagedList, table } from './table.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Catalog, Match, Spec } from '../lib/types.js' */
/** @import { Column } from './table.js' */

/** @type {(catalog: Catalog, spec: Spec) => string} */
export const gameTitle = (catalog, { game }) =>
  catalog.games.find(({ kind }) => kind === game.kind)?.title ?? words(game.kind);

/** @param {Spec} spec */
export const modelOf = (spec) => nameOf(spec.model ?? 'adaptive_offline');

/** @param {Match} match */
export function adversaryOf(match) {
  if (match.player) return playerLink(match.player);
  return match.house
    ? `built-in ${words(nameOf(match.house))}`
    : h('span', { class: 'muted' }, 'a free seat');
}

/** @param {Match} match */
export const algorithmOf = ({ algorithm_player, spec }) => algorithm_player ?? algorithmName(spec.algorithm);

/** @param {Match} match Without a challenge there is no floor, and the score is the ratio. */
function result({ challenge, score, ratio }) {
  if (ratio === undefined) return h('i', { class: 'muted' }, 'hidden');
  if (challenge && score == null && ratio !== null)
    return h('span', { class: 'muted' }, `ratio ${rounded(ratio)}`);
  return rounded(challenge ? score : ratio);
}

/** @type {(catalog: Catalog) => Column<Match>[]} */
function columns(catalog) {
  /** @param {Match} match */
  const title = (match) =>
    h(
      'a',
      { href: `/matches/${match.id}` },
      // One damaged match must not take down the list in which it can be voided.
      match.spec?.game
        ? [`${gameTitle(catalog, match.spec)} against `, h('bdi', {}, algorithmOf(match))]
        : 'A damaged match',
    );
  return [
    ['Match', title],
    ['Adversary', adversaryOf],
    [
      'Status',
      (match) => [badge(match.voided ? 'voided' : match.status), ' ', match.practice && badge('practice')],
      'minor',
    ],
    ['Steps', ({ step, hidden }) => (hidden === 'result' ? '' : exact(step)), 'number minor'],
    ['Score', result, 'number'],
    ['Started', (match) => when(match.created_at), 'number minor'],
  ];
}

/**
 * @param {object} list
 * @param {Catalog} list.catalog
 * @param {Record<string, string | number | null>} list.filter
 * @param {AbortSignal} list.signal
 * @param {Child} list.none
 * @param {boolean} [list.more]
 * @param {Column<Match>[]} [list.extra] Further columns.
 */
export const matchList = ({ catalog, filter, extra = [], ...list }) =>
  pagedList({
    ...list,
    path: withQuery('/v1/matches', { limit: 25, ...filter }),
    every: 4000,
    draw: (/** @type {Match[]} */ matches) => table('Matches', [...columns(catalog), ...extra], matches),
  });

/**
 * The viewer's way back into the matches that they left, if there are any.
 * @param {Catalog} catalog
 * @param {string} [tournament]
 */
export async function unfinished(catalog, tournament) {
  const player = session.player?.name;
  if (player === undefined) return null;
  const { items } = await get(withQuery('/v1/matches', { player, tournament, status: 'live', limit: 5 }));
  const title = 'Your unfinished matches';
  return items.length > 0 && section(title, table(title, columns(catalog), items));
}
