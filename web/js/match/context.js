// What a match is played for: its challenge, its tournament or its lesson.

import { playableGauntlets } from '../contest/entered.js';
import { lessonOf } from '../course/progress.js';
import { catalog as loadCatalog, get } from '../lib/api.js';
import { session } from '../lib/session.js';
import { pathTo } from '../ui/bits.js';

/** @import { Lesson } from '../course/lessons.js' */
/** @import { Catalog, Challenge, Match, Seat, Tournament } from '../lib/types.js' */

/**
 * @typedef {object} Context
 * @property {Catalog} catalog
 * @property {Challenge | null} challenge
 * @property {Tournament | null} tournament
 * @property {Lesson | undefined} lesson Only for its own player.
 * @property {Tournament[]} missed The player's gauntlets that have this challenge, though the match is not for them.
 */

/** @type {(match: Match, seat: Seat) => boolean} */
export const holds = (match, seat) =>
  session.player !== null &&
  session.player.name === (seat === 'adversary' ? match.player : match.algorithm_player);

/** @param {Match} match */
export const seatIn = (match) =>
  /** @type {Seat[]} */ (['adversary', 'algorithm']).find((seat) => holds(match, seat));

/** @type {(match: Match, signal: AbortSignal) => Promise<Context>} */
export async function contextOf(match, signal) {
  const [catalog, challenge, tournament, gauntlets] = await Promise.all([
    loadCatalog(),
    match.challenge ? get(pathTo('v1/challenges', match.challenge), { signal }) : null,
    match.tournament ? get(pathTo('v1/tournaments', match.tournament), { signal }) : null,
    playableGauntlets(signal),
  ]);
  const own = seatIn(match) !== undefined;
  return {
    catalog,
    challenge,
    tournament,
    lesson: own ? lessonOf(match) : undefined,
    missed:
      own && !tournament ? gauntlets.filter(({ challenges }) => challenges.includes(challenge?.slug)) : [],
  };
}
