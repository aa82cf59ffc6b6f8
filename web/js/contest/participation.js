// The viewer's own part in a tournament: joining, playing, and their points.

import { get, post, withQuery } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { capital, rounded } from '../lib/format.js';
import { navigate, redraw } from '../lib/router.js';
import { card, figure, pathTo } from '../ui/bits.js';
import { action, field, form, select, submitButton } from '../ui/forms.js';
import { acceptsPublicity, signedIn } from '../ui/sign-in.js';
import { isPlayable } from './entered.js';
import { attemptButton, practiceButton } from './play-buttons.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Challenge, Standing, Tournament } from '../lib/types.js' */

/** @param {Child[]} text */
const say = (...text) => h('p', { class: 'muted' }, text);

/** @type {(tournament: Tournament, path: string) => Child} */
function joining({ format, invitation_only }, path) {
  if (invitation_only) return say('Entry is by invitation: the organiser enters the players.');
  const seat =
    format === 'round_robin' &&
    select(
      ['both', 'adversary', 'algorithm'].map((seat) => [seat, capital(seat)]),
      null,
    );
  async function join() {
    if (!(await signedIn()) || !(await acceptsPublicity('Anyone can read these standings.'))) return;
    await post(`${path}/entries`, seat ? { seat: seat.value } : {});
    await redraw();
  }
  return form(
    join,
    { class: 'inline' },
    seat && field('Your seat', seat),
    submitButton('Join the tournament'),
  );
}

/** @type {(tournament: Tournament, path: string) => Child} */
function state(tournament, path) {
  const { entry, status, format, draft } = tournament;
  if (draft) return say('This is a draft: only its organiser sees it, and nobody can play.');
  if (status === 'finished' || status === 'cancelled') return say(`This tournament is ${status}.`);
  if (!entry) return joining(tournament, path);
  if (entry.disqualified) return say('You are disqualified.');
  if (status === 'running' && !isPlayable(tournament))
    return say('Your time is up. Someone with an extension is still playing.');
  if (format === 'gauntlet')
    return say(
      status === 'running'
        ? 'Each new match uses an attempt. Practice is free, and earns no points.'
        : 'You are entered. Play opens at the start.',
    );
  async function next() {
    const { match, done } = await post(`${path}/next?wait=20`);
    if (!match)
      throw new Error(done ? 'You have played all your matches.' : 'No opponent is waiting just now.');
    await navigate(`/matches/${match.id}`);
  }
  return [
    say(
      `You are entered ${entry.seat === 'both' ? 'in both seats' : `as an ${entry.seat}`}. The clocks are set for `,
      h('a', { href: '/account' }, 'a bot'),
      '.',
    ),
    status === 'running' && action('Play my next match by hand', next),
  ];
}

/** @type {(tournament: Tournament, challenge: Challenge, standing: Standing | undefined) => HTMLElement} */
function challengeRow(tournament, challenge, standing) {
  const part = standing?.parts.find(({ name }) => name === challenge.slug);
  const target = tournament.targets?.[challenge.slug];
  const notes = [
    part?.score != null && `your score ${rounded(part.score)}`,
    target && `target ${rounded(target)}`,
    challenge.seat === 'algorithm' && 'lower is better',
  ].filter(Boolean);
  return h(
    'li',
    { class: 'stack', 'aria-label': challenge.name },
    h(
      'div',
      { class: 'row spread' },
      h('a', { href: pathTo('challenges', challenge.slug) }, challenge.name),
      part && h('b', {}, `${part.points.toFixed(1)} points`),
    ),
    say(notes.length > 0 && capital(notes.join(' · '))),
    isPlayable(tournament) &&
      h(
        'div',
        { class: 'row spread' },
        attemptButton(tournament, challenge, 'Play'),
        practiceButton(challenge),
      ),
  );
}

/** @type {(tournament: Tournament, challenges: Challenge[], signal: AbortSignal) => Promise<HTMLElement>} */
export async function participation(tournament, challenges, signal) {
  const { slug, entry, format, status, entrants } = tournament;
  const path = pathTo('v1/tournaments', slug);
  const page =
    entry?.disqualified === false &&
    (await get(withQuery(`${path}/standings`, { around: entry.player, limit: 1 }), { signal }));
  /** @type {Standing | undefined} */
  const standing = page?.items?.find((/** @type {Standing} */ { player }) => player === entry?.player);
  const stage = page?.frozen_at ? 'at the freeze' : status === 'finished' ? 'final' : 'so far';
  return card(
    entry ? 'Your result' : 'Challenges',
    standing &&
      h(
        'dl',
        { class: 'figures', 'aria-label': 'Your result' },
        figure(
          'Points',
          standing.points.toFixed(1),
          format === 'gauntlet' ? `of ${100 * challenges.length}, ${stage}` : stage,
          'optimum',
        ),
        standing.matches > 0 && figure('Rank', standing.rank, `of ${entrants}`),
      ),
    state(tournament, path),
    h(
      'ul',
      { class: 'stack rounds' },
      challenges.map((challenge) => challengeRow(tournament, challenge, standing)),
    ),
  );
}
