// How a challenge is scored, in numbers and in words.

import { exact, plural, words } from '../lib/format.js';
import { algorithmName } from '../lib/names.js';
import { modelOf } from '../ui/match-list.js';

/** @import { Baseline, Challenge, Seat } from '../lib/types.js' */

/** The server's scores are quotients of floats. */
const TOLERANCE = 1e-9;

export const TRACKS = {
  learn: {
    title: 'Learn',
    summary:
      'Small puzzles to play by hand. Everyone who reaches the best possible score shares first place.',
  },
  open: {
    title: 'Open',
    summary: 'Too large to solve, so there is a record to beat. Its moves stay hidden while it stands.',
  },
  algorithm: {
    title: 'Algorithm',
    summary: 'Your bot is the algorithm, against requests that the server draws. The lowest score wins.',
  },
};

/** @type {(seat: Seat, score: number, goal: number) => boolean} */
export const reaches = (seat, score, goal) =>
  seat === 'algorithm' ? score <= goal + TOLERANCE : score >= goal - TOLERANCE;

/** @type {(challenge: Challenge, baseline: Baseline) => string} */
export const baselineName = ({ seat }, { name }) =>
  seat === 'algorithm' ? algorithmName(name) : words(name);

/**
 * The score to aim at: the best possible one, or else that of the best built-in.
 * @param {Challenge} challenge
 */
export function aimOf(challenge) {
  const { best_score, baselines } = challenge;
  if (best_score !== null) return { label: 'Best possible', value: best_score, note: 'solved exactly' };
  const [best] = baselines ?? [];
  return best ? { label: 'Best built-in', value: best.score, note: baselineName(challenge, best) } : null;
}

/** @param {Challenge} challenge */
export function scoreRule({ spec, min_offline, scoring, seat }) {
  const cost = scoring === 'expected' ? 'cost, averaged over its coins,' : 'cost';
  const rival = modelOf(spec) === 'adaptive_online' ? 'your own cost' : 'the optimum';
  return (
    `A match scores the algorithm's ${cost} divided by ${rival}, or by ${exact(min_offline)} if that is more. ` +
    `${seat === 'algorithm' ? 'Lower' : 'Higher'} is better.`
  );
}

/**
 * Which matches count.
 * @param {Challenge} challenge
 * @param {number | null} [attempts] A gauntlet's, which make up its series.
 */
export function countingRule({ scoring, series, seat }, attempts) {
  if (scoring !== 'series') return 'Your best match counts.';
  const length = attempts ? `all ${plural(attempts, 'attempt')}` : `at least ${exact(series ?? 1)} matches`;
  return (
    `Chance takes part, so you play a series: ${length}. ` +
    'Its score is the total cost over the total of what the matches divide by, or over half of what that would be if all were like the largest. ' +
    `Each match that is missing or ${seat === 'algorithm' ? 'not played to its end' : 'still open'} makes the score worse by its share.`
  );
}
