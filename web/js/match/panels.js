// The parts of the match page that only display: the score, the queue, the latest steps and the rules.

import { h } from '../lib/dom.js';
import { capital, exact, moment, nameOf, plural, prettyJson, range, rounded, words } from '../lib/format.js';
import { code, facts, figure, prose } from '../ui/bits.js';
import { bestPossible, scoring } from '../ui/challenges.js';
import { modelOf } from '../ui/match-list.js';
import { table } from '../ui/table.js';
import { holds } from './controls.js';
import { growth } from './story.js';

/** @import { Game } from '../games/index.js' */
/** @import { Catalog, Challenge, Match, Step } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */
/** @import { Feed } from './feed.js' */
/** @import { Outbox } from './outbox.js' */

const RECENT_STEPS = 6;
const MOST_WAITING = 24;

const veil = () => h('span', { class: 'veil' }, 'hidden');

/** @param {number | undefined} cost */
const shown = (cost) => (cost === undefined ? veil() : exact(cost));

/** @param {number | null | undefined} ratio */
const shownRatio = (ratio) => (ratio === undefined ? veil() : rounded(ratio));

/**
 * @param {Match} match
 * @param {Match | Step | undefined} totals Undefined before the first step.
 */
export function scoreboard(match, totals) {
  const serving = modelOf(match.spec) === 'adaptive_online';
  const start = { online: 0, ratio: null };
  const { online, offline, adversary, ratio } = totals ?? {
    offline: 0,
    adversary: 0,
    ...(!match.withheld && start),
  };
  return h(
    'dl',
    { class: 'figures score', 'aria-label': 'Score' },
    figure('Algorithm', shown(online), 'has paid', 'algorithm'),
    serving
      ? figure('Adversary', shown(adversary), ['optimum ', shown(offline)], 'own')
      : figure('Optimum', shown(offline), 'with hindsight', 'optimum'),
    figure(
      'Ratio',
      shownRatio(ratio),
      match.bound === null ? 'no proven bound' : `bound ${rounded(match.bound)}`,
      'ratio',
    ),
  );
}

/** @type {(challenge: Challenge, match: Match, totals: Match | Step | undefined) => HTMLElement} */
export function challengeScore(challenge, match, totals) {
  const { online, offline = 0, adversary } = totals ?? { online: 0 };
  const score =
    online === undefined ? undefined : online / Math.max(adversary ?? offline, challenge.min_offline);
  return h(
    'div',
    { class: 'stack' },
    h('p', { class: 'muted' }, challenge.description),
    // A round robin replaces the algorithm, and with it what is possible.
    h(
      'dl',
      { class: 'figures' },
      figure('Score', shownRatio(score), scoring(challenge)),
      !match.clock && bestPossible(challenge),
    ),
  );
}

/** @param {Feed} feed */
export function clocks({ match: { clock }, readAt, over }) {
  if (!clock || over) return null;
  /** @param {'adversary' | 'algorithm'} seat */
  function face(seat) {
    const running = clock?.running === seat;
    const seconds = Math.max(
      0,
      Math.ceil(((clock?.[`${seat}_ms`] ?? 0) - (running ? performance.now() - readAt : 0)) / 1000),
    );
    const time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
    return h(
      'span',
      { class: 'badge', 'data-status': running && 'live' },
      `${seat} ${time}${running ? ', to move' : ''}`,
    );
  }
  return h('div', { class: 'row' }, face('adversary'), face('algorithm'));
}

/**
 * The request in a move of any model, if it is known.
 * @param {any} move
 */
export const requestIn = (move) => (move == null || move.distribution ? undefined : (move.request ?? move));

/** @type {(game: Game, outbox: Outbox) => HTMLElement | null} */
export function queue(game, outbox) {
  const { match, over } = outbox.feed;
  const { lookahead } = match.spec;
  const waiting = outbox.made - match.served;
  const delayed = outbox.stalled || (match.clock && holds(match, 'adversary'));
  if (over || match.hidden || !(lookahead || (waiting && delayed))) return null;
  const chips = range(Math.min(waiting, MOST_WAITING), match.served + 1).map((step) => {
    const request = requestIn(outbox.moveAt(step));
    return h('li', { class: 'badge' }, request === undefined ? 'hidden' : game.name(request));
  });
  const seen =
    lookahead &&
    plural(lookahead.size, lookahead.kind === 'strong' ? 'different further request' : 'further request');
  return h(
    'div',
    { class: 'queue' },
    h(
      'span',
      { class: 'muted' },
      seen ? `The algorithm answers once it has seen ${seen}. Waiting:` : 'Waiting:',
    ),
    h(
      'ol',
      { 'aria-label': 'Waiting requests' },
      chips,
      waiting > MOST_WAITING && h('li', {}, `and ${exact(waiting - MOST_WAITING)} more`),
    ),
    !waiting && h('span', { class: 'muted' }, 'none'),
  );
}

/** @type {(game: Game, steps: Step[], cursor: number, seek: (step: number) => void) => HTMLElement} */
export function recentSteps(game, steps, cursor, seek) {
  /** @param {Step} step */
  const link = ({ step }) =>
    h(
      'a',
      {
        href: `?step=${step}`,
        onclick(/** @type {MouseEvent} */ event) {
          if (event.metaKey || event.ctrlKey) return;
          event.preventDefault();
          seek(step);
        },
      },
      exact(step),
    );
  const rival = steps[0].adversary === undefined ? 'offline' : 'adversary';
  /** @type {Column<Step>[]} */
  const columns = [
    ['Step', link],
    ['Request', ({ request }) => game.name(request)],
    ['Algorithm', ({ cost }) => (cost === undefined ? veil() : `+${exact(cost)}`), 'number'],
    [
      rival === 'offline' ? 'Optimum' : 'Adversary',
      ({ step }) => `+${exact(growth(steps, step, rival))}`,
      'number',
    ],
    ['Ratio', ({ ratio }) => shownRatio(ratio), 'number'],
  ];
  const end = Math.min(steps.length, Math.max(cursor + 2, RECENT_STEPS));
  return table(
    'Steps',
    columns,
    steps.slice(Math.max(0, end - RECENT_STEPS), end).reverse(),
    ({ step }) => step === cursor,
  );
}

/** @type {(catalog: Catalog, match: Match) => HTMLElement[]} */
export function rules(catalog, match) {
  const { spec, seed } = match;
  const name = nameOf(spec.algorithm);
  const algorithm = catalog.games
    .find(({ kind }) => kind === spec.game.kind)
    ?.algorithms.find((entry) => entry.name === name);
  const model = modelOf(spec);
  const written = prettyJson(spec);
  return [
    facts([
      [name, algorithm ? prose(algorithm.summary) : 'A second player answers the requests.'],
      ['Optimum', 'The least that the requests so far could have cost, had they been known in advance.'],
      ['Known ratio', algorithm && `${algorithm.bound}. ${algorithm.source}`],
      [capital(words(model)), catalog.models.find(({ kind }) => kind === model)?.summary],
      ['Seed', model === 'fully_adaptive' && seed && [h('code', {}, seed), ' All the coins follow from it.']],
    ]),
    h(
      'details',
      {},
      h('summary', {}, 'Spec and seed'),
      code(written.length > 20_000 ? `${written.slice(0, 20_000)}\n… the export has the rest` : written),
      facts([
        ['Started', moment(match.created_at)],
        ['Seed', seed ? h('code', {}, seed) : 'Secret until the match is over.'],
        ['Its SHA-256, published at the start', h('code', {}, match.seed_commitment)],
      ]),
    ),
  ];
}
