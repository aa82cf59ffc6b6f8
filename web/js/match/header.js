// The head of the match page: who plays what, and whether it counts.

import { lessonNumber } from '../course/parts.js';
import { h } from '../lib/dom.js';
import { exact } from '../lib/format.js';
import { badge, pathTo, playerLink, when } from '../ui/bits.js';
import { adversaryOf, algorithmOf, gameTitle } from '../ui/match-list.js';
import { holds } from './context.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Match } from '../lib/types.js' */
/** @import { Context } from './context.js' */

/** @type {(collection: string, item: {slug: string, name: string}) => HTMLElement} */
const link = (collection, { slug, name }) => h('a', { href: pathTo(collection, slug) }, h('bdi', {}, name));

/** @type {(context: Context, match: Match) => Child} */
function whatItCountsFor({ challenge, tournament, lesson, missed }, { ranked, voided }) {
  if (voided) return 'Voided: it counts for nothing.';
  if (tournament) return ['Counts for ', link('tournaments', tournament), '.'];
  const noPoints = missed.map((gauntlet) => [' It earns no points in ', link('tournaments', gauntlet), '.']);
  if (ranked && challenge)
    return ['Counts for ', link('challenges', { ...challenge, name: 'the leaderboard' }), '.', noPoints];
  if (lesson)
    return [
      link('course', { slug: lesson.slug, name: lessonNumber(lesson) }),
      ': it does not count.',
      noPoints,
    ];
  return [
    challenge ? link('challenges', { ...challenge, name: 'Practice' }) : 'Free play',
    ': it does not count.',
    noPoints,
  ];
}

/** @type {(context: Context, match: Match) => HTMLElement[]} */
export function header(context, match) {
  const { catalog, challenge, lesson, missed } = context;
  const { spec, algorithm_player } = match;
  const pairing = [
    `${gameTitle(catalog, spec)} against `,
    algorithm_player ? playerLink(algorithm_player) : algorithmOf(match),
  ];
  const title = lesson?.title ?? challenge?.name;
  return [
    h('h1', {}, title ?? pairing),
    h(
      'p',
      { class: 'row meta' },
      h(
        'span',
        { class: ['stakes', match.ranked && !match.voided && 'counts', missed.length > 0 && 'missed'] },
        whatItCountsFor(context, match),
      ),
      badge(match.status),
      lesson && missed.length > 0 && h('span', {}, 'Played on ', challenge?.name),
      title && !lesson && h('span', {}, pairing),
      !holds(match, 'adversary') && h('span', {}, 'Adversary: ', adversaryOf(match)),
      match.hidden !== 'result' &&
        h('span', {}, `${exact(match.step)} of ${exact(spec.steps ?? match.step)} steps`),
      match.closes_at && h('span', {}, 'closes ', when(match.closes_at)),
    ),
  ];
}
