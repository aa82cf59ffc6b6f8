// What Nemesis is, and a first game.

import { catalog as loadCatalog, get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { linkButton, prose, section } from '../ui/bits.js';
import { challengeTiles } from '../ui/challenges.js';
import { action } from '../ui/forms.js';
import { matchList, unfinished } from '../ui/match-list.js';
import { startMatch, signInForms } from '../ui/sign-in.js';

/** @import { GameInfo, Visit } from '../lib/types.js' */

/** A worked example: lru with three slots, against requests that go round four pages. */
function example() {
  const requests = [1, 2, 3, 4, 1, 2, 3, 4, 1];
  /** @type {(kind: string, label: string, misses: number[]) => HTMLElement} */
  const row = (kind, label, misses) =>
    h(
      'tr',
      { class: kind },
      h('th', { scope: 'row' }, label),
      misses.map((miss) => h('td', { 'aria-label': miss ? 'miss' : 'hit' }, miss ? '●' : '○')),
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
        row('algorithm', 'Algorithm', [1, 1, 1, 1, 1, 1, 1, 1, 1]),
        row('optimum', 'Optimum', [1, 1, 1, 1, 0, 0, 1, 0, 0]),
      ),
    ),
    h(
      'p',
      { class: 'muted' },
      'Each ● is a miss. The algorithm evicts the least recently used page, so you ask for just that one. ' +
        'A cache that knew your plan would miss 5 times, not 9. Your ratio is 9 ÷ 5 = 1.8. How close to 3 can you get?',
    ),
  );
}

/** @param {GameInfo} game */
const gameTile = ({ kind, title, summary, example }) =>
  h(
    'article',
    { class: 'card stack tile', 'aria-label': title },
    h('h2', {}, title),
    h('p', {}, prose(summary)),
    h(
      'div',
      { class: 'row' },
      action('Play', () => startMatch({ spec: example })),
      linkButton(`/new?game=${kind}`, 'Customise'),
    ),
  );

/** @param {Visit} visit */
export async function render({ signal }) {
  const [catalog, { items: challenges }] = await Promise.all([
    loadCatalog(),
    get('/v1/challenges?limit=3', { signal }),
  ]);
  // The first challenge is the tutorial.
  const first = () => startMatch({ challenge: challenges[0].slug });
  return [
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
          ? action('Play a first game', first, { class: 'primary large' })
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
    section(
      'Start with these',
      challengeTiles(catalog, challenges),
      h('p', {}, h('a', { href: '/challenges' }, 'All challenges')),
    ),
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
