// The viewer's tournaments, what Nemesis is, and a first game.

import { ownTournaments } from '../contest/entered.js';
import { tournamentTile } from '../contest/tournament-tile.js';
import { LESSONS } from '../course/lessons.js';
import { lessonList, progressBar } from '../course/parts.js';
import { courseProgress, startLesson } from '../course/progress.js';
import { catalog as loadCatalog } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { linkButton, pathTo, prose, section } from '../ui/bits.js';
import { action } from '../ui/forms.js';
import { matchList, unfinished } from '../ui/match-list.js';
import { signInForms } from '../ui/sign-in.js';
import { playUnranked } from '../ui/start.js';

/** @import { GameInfo, Visit } from '../lib/types.js' */

const MOST_TOURNAMENTS = 6;

/** A worked example: the game of the first lesson, played less than perfectly. */
function example() {
  const requests = [0, 1, 2, 3, 0, 3, 1, 0];
  /** @type {(kind: string, label: string, misses: number[]) => HTMLElement} */
  const row = (kind, label, misses) =>
    h(
      'tr',
      { class: kind },
      h('th', { scope: 'row' }, label),
      misses.map((miss) =>
        h('td', {}, h('span', { role: 'img', 'aria-label': miss ? 'miss' : 'hit' }, miss ? '●' : '○')),
      ),
      h('td', {}, misses.filter(Boolean).length),
    );
  return h(
    'aside',
    { class: 'card stack', 'aria-label': 'An example' },
    h('h2', {}, 'Four pages, a cache of three'),
    h(
      'table',
      { class: 'tape' },
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          h('th', {}, 'You ask for'),
          requests.map((page) => h('th', {}, page)),
          h('td'),
        ),
      ),
      h(
        'tbody',
        {},
        row('algorithm', 'Algorithm', [1, 1, 1, 1, 1, 0, 1, 0]),
        row('optimum', 'Optimum', [1, 1, 1, 1, 0, 0, 0, 0]),
      ),
    ),
    h(
      'p',
      { class: 'muted' },
      prose(
        'Each ● is a miss: the page was not in the cache. The algorithm makes room by evicting the page that was used longest ago, and misses 6 times. ' +
          'The optimum knows your requests in advance, and misses 4 times. You score 6 ÷ 4 = 1.5. Can you reach 2 in twelve requests?',
      ),
    ),
  );
}

/** @param {GameInfo} game */
const gameTile = ({ kind, title, summary, example }) =>
  h(
    'article',
    { class: 'card stack tile', 'aria-label': title },
    h('h3', {}, title),
    h('p', {}, prose(summary)),
    h(
      'div',
      { class: 'row' },
      action('Play', () => playUnranked({ spec: example })),
      linkButton(`/new?game=${kind}`, 'Customise'),
    ),
  );

/** @param {Visit} visit */
export async function render({ signal }) {
  const [catalog, tournaments, progress] = await Promise.all([
    loadCatalog(),
    ownTournaments(signal),
    courseProgress(signal),
  ]);
  const first = () => startLesson(LESSONS[0]);
  const next = progress.find(({ done }) => !done)?.lesson;
  const onward = next
    ? linkButton(pathTo('course', next.slug), 'Continue the course', true)
    : linkButton('/challenges', 'Take on a challenge', true);
  return [
    tournaments.length > 0 &&
      h(
        'div',
        { class: 'own-tournaments' },
        section(
          'Your tournaments',
          h('div', { class: 'tiles' }, tournaments.slice(0, MOST_TOURNAMENTS).map(tournamentTile)),
        ),
      ),
    h(
      'div',
      { class: 'hero' },
      h(
        'div',
        { class: 'stack' },
        h('h1', {}, 'Be an algorithm’s worst case'),
        h(
          'p',
          { class: 'lead' },
          'An online algorithm has to decide without knowing what comes next. You choose what comes next. ' +
            'Your score is what it pays, divided by what perfect hindsight would have paid.',
        ),
        session.player
          ? progress[0].done
            ? h('div', {}, onward)
            : action('Play a first game', first, { class: 'primary large' })
          : await signInForms('Play a first game', first),
        h(
          'p',
          { class: 'muted' },
          'It takes a minute. Or ',
          h('a', { href: '/account' }, 'let a bot play for you'),
          '.',
        ),
      ),
      example(),
    ),
    await unfinished(catalog),
    section('The course', h('div', { class: 'stack' }, progressBar(progress), lessonList(progress))),
    section(
      'Live now',
      matchList({
        catalog,
        signal,
        filter: { status: 'live', limit: 5 },
        more: false,
        none: 'Nobody is playing just now.',
      }),
    ),
    section('Free play', h('div', { class: 'tiles' }, catalog.games.map(gameTile))),
  ];
}
