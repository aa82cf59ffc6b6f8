// A tournament's rules in words.

import { h } from '../lib/dom.js';
import { clockRule, exact, moment, plural } from '../lib/format.js';
import { card, facts, playerLink } from '../ui/bits.js';
import { countingRule } from './scoring.js';

/** @import { Challenge, Tournament } from '../lib/types.js' */

/** @type {Record<string, {title: string, summary: string}>} */
export const FORMATS = {
  gauntlet: { title: 'Gauntlet', summary: 'Every entrant plays each challenge against the server.' },
  round_robin: {
    title: 'Round robin',
    summary: 'Each adversary bot plays each algorithm bot, on every challenge.',
  },
};

/** @type {(tournament: Tournament, challenges: Challenge[]) => string} */
function pointsRule({ format, targets, attempts }, challenges) {
  if (format === 'round_robin')
    return 'In each seat a bot earns up to 100: the share that it beat of the bots that met the same opponent on the same challenge. A forfeit is a win for the opponent.';
  const targeted = challenges.filter(({ slug }) => targets?.[slug]).length;
  const full = !targeted
    ? 'the top score'
    : targeted === challenges.length
      ? 'its target'
      : 'its target, or else the top score,';
  const series = challenges.find(({ scoring }) => scoring === 'series');
  const counting = series
    ? `Without chance, your best attempt counts. ${countingRule(series, attempts).replace('Chance takes part, so', 'With chance,')}`
    : 'Your best attempt counts.';
  return `On each challenge ${full} earns 100, and a worse score its share of that. ${counting}`;
}

/** @type {(tournament: Tournament, challenges: Challenge[]) => HTMLElement} */
export function tournamentRules(tournament, challenges) {
  const { format, attempts, clock, move_ms, freeze_at, entry } = tournament;
  return card(
    'The rules',
    facts([
      [FORMATS[format].title, FORMATS[format].summary],
      ['Points', pointsRule(tournament, challenges)],
      ['Attempts', attempts && `${plural(attempts, 'attempt')} on each challenge`],
      [
        'Clocks',
        clock && clockRule(clock) + (move_ms ? `; at most ${exact(move_ms / 1000)} s for one move` : ''),
      ],
      ['Time', `${moment(tournament.starts_at)} to ${moment(tournament.ends_at)}`],
      ['Your extension', entry?.ends_at && `until ${moment(entry.ends_at)}`],
      ['The scoreboard freezes', freeze_at && moment(freeze_at)],
      [
        'Who sees it',
        tournament.private
          ? 'Only its entrants and its organiser.'
          : 'Anyone, with the names of its entrants.',
      ],
      ['Organiser', playerLink(tournament.organiser)],
    ]),
    h(
      'details',
      {},
      h('summary', {}, 'Seed'),
      facts([
        ['Seed', tournament.seed ? h('code', {}, tournament.seed) : 'Secret until the end.'],
        ['Its SHA-256', h('code', {}, tournament.seed_commitment)],
      ]),
    ),
  );
}
