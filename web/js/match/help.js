// Help in a match that does not count: undo, the perfect adversary's move, and a lesson's hints.

import { get, post } from '../lib/api.js';
import { h, patch } from '../lib/dom.js';
import { nameOf, rounded } from '../lib/format.js';
import { redraw, rename } from '../lib/router.js';
import { prose } from '../ui/bits.js';
import { action } from '../ui/forms.js';
import { modelOf } from '../ui/match-list.js';
import { seatIn } from './context.js';

/** @import { Game } from '../games/index.js' */
/** @import { Match } from '../lib/types.js' */
/** @import { Context } from './context.js' */
/** @import { Outbox } from './outbox.js' */

/** The server's limit. */
const MOST_HINTED_STEPS = 2000;

/** @type {Map<string, number>} How many of each lesson's hints are shown. It outlasts an undo. */
const hintsShown = new Map();

/** @param {Match} match */
const isAgainstBuiltIn = ({ spec, house }) => nameOf(spec.algorithm) !== 'remote' || Boolean(house);

/** @type {(context: Context, match: Match) => boolean} */
function mayBeSolved({ catalog, challenge }, { spec }) {
  if (challenge) return challenge.best_score !== null;
  const algorithms = catalog.games.find(({ kind }) => kind === spec.game.kind)?.algorithms;
  const tossesCoins = algorithms?.find(({ name }) => name === nameOf(spec.algorithm))?.randomized ?? true;
  return (
    !tossesCoins &&
    (spec.steps ?? 0) <= MOST_HINTED_STEPS &&
    !spec.lookahead &&
    modelOf(spec) === 'adaptive_offline'
  );
}

/**
 * Null where there is no help to give.
 * @type {(context: Context, game: Game, outbox: Outbox) => {element: HTMLElement, update: () => void} | null}
 */
export function help(context, game, outbox) {
  const { feed } = outbox;
  const { lesson } = context;
  if (feed.match.ranked || !seatIn(feed.match) || !isAgainstBuiltIn(feed.match)) return null;
  let advised = { step: -1, text: '' };

  // The server never takes a step back: it starts a new match with all the moves but the last.
  async function undo() {
    await outbox.flush();
    rename(`/matches/${(await post(`${feed.path}/undo`)).id}`);
    await redraw();
    document.getElementById('undo')?.focus({ preventScroll: true });
  }

  async function askSolver() {
    await outbox.flush();
    const step = outbox.made;
    const { request, score } = await get(`${feed.path}/hint`);
    const move = request === null ? 'finish now' : `ask for ${game.name(request)}`;
    advised = {
      step,
      text: `The perfect adversary would ${move}. The best that can still be reached is ${rounded(score)}.`,
    };
    feed.changed();
  }

  function nextHint() {
    if (lesson) hintsShown.set(lesson.slug, (hintsShown.get(lesson.slug) ?? 0) + 1);
    feed.changed();
  }

  const undoButton = action('Undo', undo, { id: 'undo' });
  const solverButton = action('What would the perfect adversary do?', askSolver);
  const hintButton = h('button', { onclick: nextHint });
  const answers = h('div', { class: 'stack hints', role: 'status' });
  return {
    element: h(
      'div',
      { class: 'stack' },
      h('div', { class: 'row' }, undoButton, hintButton, solverButton),
      answers,
    ),
    update() {
      const { match, over } = feed;
      const hints = lesson?.hints.slice(0, hintsShown.get(lesson.slug) ?? 0) ?? [];
      undoButton.hidden = !(match.house ? match.served : outbox.made);
      solverButton.hidden = over || !mayBeSolved(context, match);
      hintButton.hidden = over || hints.length === (lesson?.hints.length ?? 0);
      hintButton.textContent = hints.length ? 'Another hint' : 'A hint';
      patch(
        answers,
        !over && hints.map((hint) => h('p', {}, prose(hint))),
        !over && advised.step === outbox.made && h('p', {}, h('b', {}, advised.text)),
      );
    },
  };
}
