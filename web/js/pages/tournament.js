// A tournament: joining it, playing in it, and its live standings.

import { catalog as loadCatalog, get, post, sleep } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { capital, exact, moment, plural, rounded, words } from '../lib/format.js';
import { navigate, redraw } from '../lib/router.js';
import { badge, card, facts, heading, linkButton, pathTo, playerLink, section } from '../ui/bits.js';
import { action, field, form, select, submitButton } from '../ui/forms.js';
import { matchList, unfinished } from '../ui/match-list.js';
import { ranking } from '../ui/ranking.js';
import { signedIn, startMatch } from '../ui/sign-in.js';
import { FORMATS } from '../ui/tournament-form.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Challenge, Tournament, Visit } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

/** @typedef {{rank: number, player: string, points: number, matches: number, parts: {name: string, points: number, score: number | null}[]}} Standing */

const MOST_PART_COLUMNS = 4;

/** @type {Record<string, string>} */
const POINTS = {
  gauntlet:
    'On each challenge the top score earns 100, and the others their share of it. Where chance takes part, attempts are pooled and an unused one scores 0.',
  round_robin:
    'In each seat a bot earns up to 100: the share that it beat of the bots that met the same opponent on the same challenge.',
};

/** @type {(tournament: Tournament, challenges: Challenge[]) => Column<Standing>[]} */
function columns({ format }, challenges) {
  const parts =
    format === 'gauntlet'
      ? challenges
      : ['adversary', 'algorithm'].map((slug) => ({ slug, name: `As ${slug}` }));
  /** @type {(part: {slug: string, name: string}) => Column<Standing>} */
  const column = ({ slug, name }) => [
    name,
    ({ parts }) => {
      const part = parts.find((part) => part.name === slug);
      return h(
        'span',
        { title: `score ${rounded(part?.score)}` },
        part?.score == null ? '–' : part.points.toFixed(1),
      );
    },
    'number minor',
  ];
  return [
    ...(parts.length <= MOST_PART_COLUMNS ? parts.map(column) : []),
    ['Matches', ({ matches }) => exact(matches), 'number'],
    ['Points', ({ points }) => h('b', {}, points.toFixed(1)), 'number'],
  ];
}

/** @type {(tournament: Tournament, path: string) => Child} */
function entering({ entry, status, format, invitation_only }, path) {
  /** @param {Child[]} text */
  const say = (...text) => h('p', { class: 'muted' }, text);
  if (status === 'finished' || status === 'cancelled') return say(`This tournament is ${status}.`);
  if (entry?.disqualified) return say('You are disqualified.');
  if (entry && format === 'gauntlet')
    return say(
      status === 'running'
        ? 'You are entered. Each match uses one attempt.'
        : 'You are entered. Play opens at the start.',
    );
  if (entry) {
    const next = async () => {
      const { match, done } = await post(`${path}/next?wait=20`);
      if (!match)
        throw new Error(done ? 'You have played all your matches.' : 'No opponent is waiting just now.');
      await navigate(`/matches/${match.id}`);
    };
    return [
      say(
        `You are entered ${entry.seat === 'both' ? 'in both seats' : `as an ${entry.seat}`}. The clocks are set for `,
        h('a', { href: '/account' }, 'a bot'),
        '.',
      ),
      status === 'running' && action('Play my next match by hand', next),
    ];
  }
  if (invitation_only) return say('Entry is by invitation: the organiser enters the players.');
  const seat =
    format === 'round_robin' &&
    select(
      ['both', 'adversary', 'algorithm'].map((seat) => [seat, capital(seat)]),
      null,
    );
  const join = async () =>
    (await signedIn()) && post(`${path}/entries`, seat ? { seat: seat.value } : {}).then(redraw);
  return form(
    join,
    { class: 'inline' },
    seat && field('Your seat', seat),
    submitButton('Join the tournament'),
  );
}

/**
 * Draws the page afresh when the tournament starts or ends.
 * @type {(tournament: Tournament, path: string, signal: AbortSignal) => Promise<void>}
 */
async function followStatus({ status }, path, signal) {
  while (!signal.aborted && (status === 'scheduled' || status === 'running')) {
    await sleep(5000);
    const now = document.hidden ? null : await get(path, { signal }).catch(() => null);
    if (now && now.status !== status) return redraw();
  }
}

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const path = pathTo('v1/tournaments', name);
  /** @type {Tournament} */
  const tournament = await get(path, { signal });
  const { slug, status, format, entry, attempts, clock, freeze_at } = tournament;
  const catalog = await loadCatalog();
  /** @type {Challenge[]} */
  const challenges = await Promise.all(
    tournament.challenges.map((slug) => get(pathTo('v1/challenges', slug), { signal })),
  );
  followStatus(tournament, path, signal);

  const playing = format === 'gauntlet' && status === 'running' && entry !== null && !entry.disqualified;
  /** @param {Challenge} challenge */
  const round = (challenge) =>
    h(
      'li',
      { class: 'row spread' },
      h('a', { href: pathTo('challenges', challenge.slug) }, challenge.name),
      playing &&
        action('Play', () => startMatch({ tournament: slug, challenge: challenge.slug }), {
          'aria-label': `Play ${challenge.name}`,
        }),
    );

  return [
    heading(
      tournament.name,
      tournament.description,
      badge(status),
      tournament.can_manage && linkButton(`${pathTo('tournaments', slug)}/manage`, 'Manage'),
    ),
    h(
      'div',
      { class: 'split' },
      h(
        'div',
        {},
        ranking({
          title: 'Standings',
          path: `${path}/standings`,
          signal,
          columns: columns(tournament, challenges),
          none: 'Nobody has entered yet.',
          note: ({ frozen_at }) =>
            frozen_at &&
            h(
              'p',
              { class: 'notice' },
              `The scoreboard is frozen: it shows ${moment(frozen_at)} until the end.`,
            ),
        }),
        await unfinished(catalog, slug),
        section(
          'Latest matches',
          matchList({ catalog, signal, filter: { tournament: slug, limit: 10 }, none: 'No matches yet.' }),
        ),
      ),
      h(
        'div',
        { class: 'stack leading' },
        card(
          'Challenges',
          entering(tournament, path),
          h('ul', { class: 'stack rounds' }, challenges.map(round)),
        ),
        card(
          'The rules',
          facts([
            [capital(words(format)), FORMATS[format]],
            ['Points', POINTS[format]],
            ['Attempts', attempts && `${plural(attempts, 'attempt')} on each challenge`],
            [
              'Clocks',
              clock &&
                `${exact(clock.initial_ms / 1000)} s, and ${exact(clock.increment_ms / 1000)} s more a move`,
            ],
            ['Time', `${moment(tournament.starts_at)} to ${moment(tournament.ends_at)}`],
            ['The scoreboard freezes', freeze_at && moment(freeze_at)],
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
        ),
      ),
    ),
  ];
}
