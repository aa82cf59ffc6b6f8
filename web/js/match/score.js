// The number that a match is judged by: a challenge's score, or else the ratio.

import { aimOf, reaches } from '../contest/scoring.js';
import { h } from '../lib/dom.js';
import { exact, nameOf, plural, rounded } from '../lib/format.js';
import { figure } from '../ui/bits.js';
import { modelOf } from '../ui/match-list.js';

/** @import { Match, Step } from '../lib/types.js' */
/** @import { Context } from './context.js' */

/** @typedef {{online?: number, offline?: number, adversary?: number, ratio?: number | null}} Totals */

/**
 * @typedef {object} Measure
 * @property {'score' | 'ratio'} name
 * @property {boolean} [averaged] Whether the final score averages over the coins, and so differs from the steps'.
 * @property {number} floor The least that it divides by.
 * @property {(totals: Totals) => number | null | undefined} of Undefined if it is hidden.
 * @property {{label: string, value: number, note: string} | null} aim
 * @property {number | null} best The score of a perfect game, if it is known.
 */

const hidden = () => h('span', { class: 'veil' }, 'hidden');

/** @param {number | undefined} cost */
export const shownCost = (cost) => (cost === undefined ? hidden() : exact(cost));

/** @param {number | null | undefined} value */
export const shownMeasure = (value) => (value === undefined ? hidden() : rounded(value));

/** @type {(context: Context, match: Match) => Measure} */
export function measureOf({ challenge, tournament, lesson }, { bound, spec }) {
  const goal = lesson && {
    label: 'Goal',
    value: lesson.target,
    note: lesson.seat === 'algorithm' ? 'or less' : 'or more',
  };
  if (!challenge) {
    const proven = bound === null ? null : { label: 'Proven bound', value: bound, note: 'in the long run' };
    return { name: 'ratio', floor: 0, of: ({ ratio }) => ratio, aim: goal ?? proven, best: null };
  }
  // A round robin replaces the algorithm, and with it what is possible.
  const replaced = nameOf(spec.algorithm) !== nameOf(challenge.spec.algorithm);
  const best = replaced ? null : challenge.best_score;
  const target = tournament?.targets?.[challenge.slug];
  const forFullPoints = target ? { label: 'Target', value: target, note: 'earns 100 points' } : null;
  const floor = challenge.min_offline;
  return {
    name: 'score',
    averaged: challenge.scoring === 'expected' && !replaced,
    floor,
    of: ({ online, offline = 0, adversary }) => online && online / Math.max(adversary ?? offline, floor),
    aim: forFullPoints ?? (best === null ? goal : null) ?? (replaced ? null : aimOf(challenge)),
    best,
  };
}

/**
 * @param {Measure} measure
 * @param {Match} match
 * @param {Totals} totals
 * @param {boolean} final Whether these are the totals that the server has scored.
 */
export function scoreboard({ name, of, aim, best }, match, totals, final) {
  const { online, offline, adversary } = totals;
  const averaged = final && match.expected !== undefined;
  return h(
    'dl',
    { class: 'figures score', 'aria-label': 'Score' },
    averaged
      ? figure(
          'Algorithm',
          rounded(match.expected),
          `on average; ${exact(online ?? 0)} this time`,
          'algorithm',
        )
      : figure('Algorithm', shownCost(online), 'has paid', 'algorithm'),
    modelOf(match.spec) === 'adaptive_online'
      ? figure('Adversary', shownCost(adversary), ['optimum ', shownCost(offline)], 'own')
      : figure('Optimum', shownCost(offline), 'with hindsight', 'optimum'),
    figure(
      name === 'score' ? 'Score' : 'Ratio',
      shownMeasure(averaged ? match.score : of(totals)),
      aim
        ? [
            `${aim.label.toLowerCase()} `,
            h('b', {}, rounded(aim.value)),
            best !== null && best !== aim.value && `, best possible ${rounded(best)}`,
          ]
        : name === 'ratio' && 'no proven bound',
      'ratio',
    ),
  );
}

/**
 * For the adversary of a live match on a challenge: what holds its score down.
 * @type {(context: Context, measure: Measure, totals: Totals, steps: Step[]) => string}
 */
export function advice({ lesson, challenge, tournament }, { of, floor, best }, totals, steps) {
  const score = of(totals);
  const [rival, paid] =
    totals.adversary === undefined
      ? ['the optimum', totals.offline ?? 0]
      : ['your own cost', totals.adversary];
  if (score && best !== null && reaches('adversary', score, best))
    return 'Perfect: no sequence scores more. Finish now to keep it.';
  if (score && lesson && reaches('adversary', score, lesson.target))
    return 'You have met the goal. Finish now, or play on for more.';
  const target = challenge?.scoring === 'best' && tournament?.targets?.[challenge.slug];
  if (score && target && reaches('adversary', score, target))
    return 'You have reached the target. Finish now for 100 points.';
  if (paid && paid < floor)
    return `The score divides by at least ${exact(floor)}, and ${rival} is only ${exact(paid)} so far. Play on.`;
  if (score === undefined) return 'The score shows when the match is over.';
  const free = steps.filter(({ cost }) => cost === 0).length;
  if (free) return `${plural(free, 'request')} cost the algorithm nothing, which holds the score down.`;
  return `The score rises whenever the algorithm pays and ${rival} does not grow.`;
}
