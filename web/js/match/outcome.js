// How a match ended, and where to go from there.

import { isPlayable } from '../contest/entered.js';
import { attemptButton } from '../contest/play-buttons.js';
import { reaches } from '../contest/scoring.js';
import { lessonText, nextLessonButton } from '../course/parts.js';
import { meetsGoal, startLesson } from '../course/progress.js';
import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { exact, plural, rounded } from '../lib/format.js';
import { linkButton, pathTo } from '../ui/bits.js';
import { action } from '../ui/forms.js';
import { playForLeaderboard, playUnranked, practise } from '../ui/start.js';
import { later } from '../ui/states.js';
import { seatIn } from './context.js';

/** @import { Lesson } from '../course/lessons.js' */
/** @import { Child } from '../lib/dom.js' */
/** @import { Challenge, Match } from '../lib/types.js' */
/** @import { Context } from './context.js' */
/** @import { Measure } from './score.js' */

/** @param {Match} match */
function ending({ ending, forfeited_by, served, hidden }) {
  if (hidden === 'result') return 'The match is over.';
  if (ending === 'cancelled') return 'The match was cancelled.';
  const after = `after ${plural(served, 'step')}.`;
  if (ending === 'house_failed')
    return `The built-in adversary failed ${after} That is no fault of the player.`;
  if (ending === 'damaged') return 'The server could not replay what is stored of this match, and ended it.';
  if (ending === 'timeout') return `The ${forfeited_by} ran out of time ${after}`;
  if (ending === 'resigned') return `The ${forfeited_by} resigned ${after}`;
  return ending === 'expired' ? `The match was abandoned ${after}` : `The match ended ${after}`;
}

/** @param {Match} match */
function costs({ online = 0, offline = 0, adversary, expected }) {
  const paid =
    expected === undefined
      ? `paid ${exact(online)}`
      : `pays ${rounded(expected)} on average for these requests,`;
  return `The algorithm ${paid} where ${adversary === undefined ? 'the optimum' : 'the adversary'} paid ${exact(adversary ?? offline)}`;
}

/** @param {Match} match */
function ratioSummary(match) {
  const { ratio, bound } = match;
  if (ratio == null) return '';
  const result = `${costs(match)}: a ratio of ${rounded(ratio)}.`;
  if (bound === null || ratio < bound - 1e-9) return result;
  if (ratio <= bound + 1e-9) return `${result} That meets the proven bound.`;
  return `${result} One match can pass the bound, which allows a constant on top and averages over any coins.`;
}

/** @type {(measure: Measure, match: Match) => string} */
function scoreSummary({ floor, best }, match) {
  const { score, hidden, offline = 0, adversary } = match;
  if (score == null) return hidden === 'result' ? '' : 'It has no score.';
  const short = (adversary ?? offline) < floor ? `, but a score divides by at least ${exact(floor)}` : '';
  const comparison =
    best === null
      ? ''
      : reaches('adversary', score, best)
        ? ' A perfect game: no sequence scores more.'
        : ` The best possible is ${rounded(best)}.`;
  return `It scores ${rounded(score)}. ${costs(match)}${short}.${comparison}`;
}

/** @type {(lesson: Lesson, match: Match) => Child} */
function afterLesson(lesson, match) {
  const met = meetsGoal(lesson, match);
  const takeaway = h('p', { class: 'takeaway' }, lessonText(lesson.takeaway));
  const again = action(met ? 'Play again' : 'Try again', () => startLesson(lesson), {
    class: !met && 'primary',
  });
  return met
    ? [
        h('h2', {}, 'Lesson done'),
        takeaway,
        h('div', { class: 'row' }, nextLessonButton(lesson, true), again),
      ]
    : [
        h('p', {}, h('strong', {}, 'Not yet. '), lesson.goal),
        h('div', { class: 'row' }, again, nextLessonButton(lesson)),
        h('details', {}, h('summary', {}, 'Show the takeaway anyway'), takeaway),
      ];
}

/** @type {(slug: string, challenge: Challenge) => HTMLElement} */
const nextAttempt = (slug, challenge) =>
  later(async () => {
    const tournament = await get(pathTo('v1/tournaments', slug));
    return isPlayable(tournament) && attemptButton(tournament, challenge, 'Play again');
  });

/** @type {(context: Context, match: Match) => Child} */
function onward({ challenge, tournament, missed }, match) {
  const own = seatIn(match) !== undefined;
  if (tournament)
    return [
      linkButton(pathTo('tournaments', tournament.slug), own ? 'Your points' : 'Standings'),
      own && challenge && nextAttempt(tournament.slug, challenge),
    ];
  /** @param {() => unknown} start */
  const again = (start) =>
    action(own ? 'Play again' : 'Try it yourself', start, { class: !missed.length && 'primary' });
  if (!challenge)
    return [
      !match.clock && again(() => playUnranked({ spec: match.spec })),
      linkButton('/challenges', 'More challenges'),
    ];
  return [
    again(() => (own && match.ranked && !challenge.clock ? playForLeaderboard : practise)(challenge)),
    linkButton(pathTo('challenges', challenge.slug), 'Leaderboard'),
  ];
}

/** @type {(context: Context, measure: Measure, match: Match) => HTMLElement} */
export function outcome(context, measure, match) {
  const { challenge, lesson, missed } = context;
  return h(
    'section',
    { class: 'card outcome stack', 'aria-label': 'Result', tabindex: -1 },
    h(
      'p',
      {},
      h('strong', {}, ending(match)),
      ' ',
      challenge ? scoreSummary(measure, match) : ratioSummary(match),
    ),
    lesson ? afterLesson(lesson, match) : h('div', { class: 'row' }, onward(context, match)),
    challenge && missed.map((tournament) => attemptButton(tournament, challenge)),
  );
}
