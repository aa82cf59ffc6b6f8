// The tournaments that the viewer is in, which every page keeps in view.

import { get } from '../lib/api.js';
import { byId, h, patch } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { pathTo, when } from '../ui/bits.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Tournament } from '../lib/types.js' */

const MOST_IN_BAR = 3;

/** @type {WeakMap<AbortSignal, Promise<Tournament[]>>} One reading serves a whole page. */
const readings = new WeakMap();

/**
 * Those that the viewer is entered in or runs, unless they are archived.
 * @param {AbortSignal} signal The page's.
 * @returns {Promise<Tournament[]>}
 */
export async function ownTournaments(signal) {
  if (!session.player) return [];
  const reading =
    readings.get(signal) ?? get('/v1/tournaments?mine=true', { signal }).then(({ items }) => items);
  readings.set(signal, reading);
  // The token may have been refused meanwhile, and a page must then go on as for a stranger.
  return reading.catch((error) => (session.player ? Promise.reject(error) : []));
}

/** @param {Tournament} tournament When the viewer's play ends, which an extension puts off. */
export const deadline = ({ entry, ends_at }) => entry?.ends_at ?? ends_at;

/** @param {Tournament} tournament Whether the viewer's matches can earn points there now. */
export const isPlayable = (tournament) =>
  tournament.status === 'running' &&
  !tournament.draft &&
  tournament.entry?.disqualified === false &&
  Date.parse(deadline(tournament)) > Date.now();

/**
 * The gauntlets in which the viewer can play now.
 * @param {AbortSignal} signal
 */
export const playableGauntlets = async (signal) =>
  (await ownTournaments(signal)).filter(
    (tournament) => tournament.format === 'gauntlet' && isPlayable(tournament),
  );

/** @type {(tournament: Tournament) => Child} */
export function timing(tournament) {
  if (tournament.status === 'scheduled') return ['starts ', when(tournament.starts_at)];
  if (tournament.status === 'cancelled') return 'cancelled';
  const end = deadline(tournament);
  return [tournament.status === 'running' && Date.parse(end) > Date.now() ? 'ends ' : 'ended ', when(end)];
}

/** @param {AbortSignal} signal */
export async function showContestBar(signal) {
  // The page says so itself if the server cannot be reached.
  const own = await ownTournaments(signal).catch(() => null);
  if (!own || signal.aborted) return;
  const current = own.filter(({ entry, status }) => entry && ['running', 'scheduled'].includes(status));
  /** @param {Tournament} tournament */
  const link = (tournament) =>
    h(
      'a',
      { href: pathTo('tournaments', tournament.slug) },
      h('span', {}, 'You are in ', h('b', {}, h('bdi', {}, tournament.name))),
      h('span', {}, timing(tournament)),
    );
  patch(byId('contests'), current.slice(0, MOST_IN_BAR).map(link));
  byId('contests').hidden = !current.length;
}
