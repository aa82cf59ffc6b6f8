// Starting a match, or going back to the one that is open.

import { createMatch, get, withQuery } from '../lib/api.js';
import { navigate } from '../lib/router.js';
import { session } from '../lib/session.js';
import { pathTo } from './bits.js';
import { confirmed } from './forms.js';
import { acceptsPublicity, isPrivate, signedIn } from './sign-in.js';

/** @import { Challenge, Match, Tournament } from '../lib/types.js' */

/** For a person in a match that must have a clock. */
export const SLOW_CLOCK = { initial_ms: 3_600_000, increment_ms: 0 };

/** @param {{id: number}} match */
const open = ({ id }) => navigate(`/matches/${id}`);

/**
 * Opens the player's live match that `fits`. Resolves to whether there was one.
 * @param {Record<string, string>} filter
 * @param {(match: Match) => unknown} fits
 */
export async function resume(filter, fits) {
  const query = { ...filter, player: session.player?.name, status: 'live' };
  const match = (await get(withQuery('/v1/matches', query))).items.find(fits);
  if (match) await open(match);
  return match !== undefined;
}

/** @param {{spec: unknown, seat?: string} & Record<string, unknown>} body With a `seat`, a second player is awaited. */
export async function playUnranked(body) {
  if (!(await signedIn())) return;
  if (body.seat && !(await acceptsPublicity('Anyone can watch a match between two players.'))) return;
  await open(await createMatch(!body.seat && (await isPrivate()) ? { ...body, practice: true } : body));
}

/** @param {Challenge} challenge */
export async function practise({ slug, clock }) {
  if (!(await signedIn()) || (await resume({ challenge: slug }, ({ practice }) => practice))) return;
  await open(await createMatch({ challenge: slug, practice: true, ...(clock && { clock: SLOW_CLOCK }) }));
}

/** @param {Challenge} challenge */
export async function playForLeaderboard({ slug }) {
  if (!(await signedIn())) return;
  if (await resume({ challenge: slug }, ({ ranked, tournament }) => ranked && !tournament)) return;
  if (await acceptsPublicity('Anyone can read a leaderboard. Practice stays private.'))
    await open(await createMatch({ challenge: slug }));
}

/** @type {(tournament: Tournament, challenge: Challenge) => Promise<void>} */
export async function playForTournament({ slug: tournament }, { slug: challenge, clock }) {
  // The page may be older than a match that another tab has started.
  /** @type {Tournament} */
  const { progress } = await get(pathTo('v1/tournaments', tournament));
  const id = progress?.find((part) => part.challenge === challenge)?.live_match;
  if (id) return open({ id });
  const warning =
    clock && `The clock is set for a bot: ${clock.initial_ms / 1000} seconds. The match uses an attempt.`;
  if (!warning || (await confirmed('Play by hand?', warning, 'Start the clock')))
    await open(await createMatch({ tournament, challenge }));
}
