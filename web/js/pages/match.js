// One page plays, watches and replays a match.

import { gameOf } from '../games/index.js';
import { get, withQuery } from '../lib/api.js';
import { h, patch, show } from '../lib/dom.js';
import { capital, exact } from '../lib/format.js';
import { redraw, rename } from '../lib/router.js';
import { session } from '../lib/session.js';
import { Boards } from '../match/boards.js';
import { chartOf } from '../match/chart.js';
import { contextOf, holds, seatIn } from '../match/context.js';
import { adversaryControls, algorithmControls, waitingControls } from '../match/controls.js';
import { Feed } from '../match/feed.js';
import { header } from '../match/header.js';
import { help } from '../match/help.js';
import { historyCard } from '../match/history.js';
import { composerFor } from '../match/models.js';
import { Outbox } from '../match/outbox.js';
import { outcome } from '../match/outcome.js';
import { clocks, queue, recentSteps, requestIn, rules } from '../match/panels.js';
import { advice, measureOf, scoreboard } from '../match/score.js';
import { scrubber } from '../match/scrubber.js';
import { story } from '../match/story.js';
import { card } from '../ui/bits.js';
import { errorMessage } from '../ui/forms.js';
import { explain } from '../ui/states.js';

/** @import { Context } from '../match/context.js' */
/** @import { Composer } from '../match/models.js' */
/** @import { Match, Visit } from '../lib/types.js' */

/** @type {(context: Context, match: Match) => string} */
function whyHidden({ challenge }, { hidden, tournament }) {
  if (hidden === 'result')
    return 'The scoreboard is frozen, so this match is hidden until its tournament is over.';
  return challenge?.track === 'open' && !tournament
    ? 'The moves are hidden while they may hold the record, so that nobody can copy them.'
    : 'The moves are hidden while a tournament on this challenge runs, so that nobody can copy them.';
}

/** @type {(feed: Feed, outbox: Outbox) => string} */
function connectionNotice({ error, connected, unread, steps, match }, { stalled }) {
  if (error) return explain(error);
  if (!connected || stalled)
    return `The connection is lost. Reconnecting…${stalled ? ' Your moves are kept.' : ''}`;

  return unread > 1000 ? `Loading steps: ${exact(steps.length)} of ${exact(match.served)}…` : '';
}

/** @param {Visit} visit */
export async function render({ name, query, signal }) {
  /** @type {Match} */
  const first = await get(`/v1/matches/${name}`, { signal });
  if (!first.spec?.game) throw new Error('What is stored of this match is damaged, so it cannot be shown.');
  const context = await contextOf(first, signal);
  const measure = measureOf(context, first);
  const game = gameOf(first.spec);
  const feed = new Feed(first, signal);
  const outbox = new Outbox(feed);
  const boards = new Boards(game, feed);

  /** @type {number | null} The step on show; null follows the latest. */
  let pinned = /^\d+$/.test(query.get('step') ?? '') ? Number(query.get('step')) : null;
  /** @type {Composer | undefined} */
  let composer;
  let [frame, renaming, builtFor, madeBefore] = [0, 0, '', outbox.made];

  const cursor = () => Math.min(pinned ?? Infinity, feed.steps.length);
  /** @param {number | null} step */
  const addressOf = (step) => withQuery(`/matches/${first.id}`, { step });
  const schedule = () => (frame ||= requestAnimationFrame(draw));

  /** @param {number} step */
  function seek(step) {
    pinned = step >= feed.match.served ? null : step;
    // Browsers refuse a page that changes its address many times a second.
    clearTimeout(renaming);
    renaming = setTimeout(() => signal.aborted || rename(addressOf(pinned)), 150);
    schedule();
  }

  const scrub = scrubber(seek, signal);
  const chart = chartOf(measure, scrub.jump);
  const [head, result, score, diagram, plot, stage, picker, waiting, controls, log, about] = Array.from(
    { length: 11 },
    () => h('div'),
  );
  diagram.className = 'diagram';
  const told = h('div', { class: 'story' });
  const notice = h('p', { class: 'notice floating', role: 'status' });
  const refusal = errorMessage();
  const nextLoss = h(
    'button',
    { onclick: () => scrub.jump(boards.nextLoss(cursor()) ?? boards.nextLoss(0) ?? cursor()) },
    'Next costly step',
  );
  const replay = historyCard(feed, { log, nextLoss, address: () => addressOf(cursor()) });
  const helper = help(context, game, outbox);

  const board = h(
    'section',
    { class: 'card stack table-top', 'aria-label': 'Board' },
    stage,
    picker,
    waiting,
    context.lesson?.drawn && diagram,
    // The algorithm's choices are among the controls, and belong next to its position.
    holds(first, 'algorithm') ? [controls, told] : [told, controls],
    refusal,
    helper?.element,
  );

  /** Controls hold what a person has typed, so they are rebuilt only when the match changes its status. */
  function buildControls() {
    const { match } = feed;
    if (builtFor === match.status) return;
    const played = builtFor === 'live' && seatIn(match);
    builtFor = match.status;
    const live = match.status === 'live';
    composer = live && holds(match, 'adversary') ? composerFor(game, outbox) : undefined;
    show(
      controls,
      match.status === 'waiting' && waitingControls(feed),
      live && holds(match, 'algorithm') && algorithmControls(game, outbox),
      composer && adversaryControls(game, measure, outbox, composer),
    );
    // A player's hands belong on the board; for everyone else, the scrubber is the control.
    (live && seatIn(match) ? log : stage).before(scrub.element);
    show(result, feed.over && outcome(context, measure, match));
    show(about, rules(context, match));
    // The button that ended the match is gone, and on a phone the result is out of sight.
    if (played) result.querySelector('section')?.focus();
  }

  function draw() {
    frame = 0;
    if (signal.aborted) return;
    buildControls();
    const { match, steps } = feed;
    // A move of one's own returns to the present.
    if (composer && outbox.made > madeBefore && pinned !== null) seek(Infinity);
    madeBefore = outbox.made;

    const at = cursor();
    const last = requestIn(outbox.moveAt(outbox.made)) ?? steps[outbox.made - 1]?.request;
    composer?.update?.(last);
    const pick = pinned === null ? composer?.pick : undefined;
    const drawn = boards.draw(at, { width: stage.clientWidth || 320, pick, chosen: composer?.chosen, last });
    patch(head, header(context, match), !context.lesson && clocks(feed));
    const start = {
      offline: 0,
      ...(match.adversary !== undefined && { adversary: 0 }),
      ...(!match.withheld && { online: 0, ratio: null }),
    };
    const totals =
      match.hidden || (pinned === null && !at && match.served) ? match : (steps[at - 1] ?? start);
    patch(
      score,
      scoreboard(measure, match, totals, feed.over && pinned === null),
      composer && context.challenge && h('p', { class: 'advice' }, advice(context, measure, totals, steps)),
    );
    patch(diagram, drawn.diagram && card(game.diagram?.title, drawn.diagram));
    helper?.update();
    patch(stage, drawn.boards);
    patch(
      picker,
      drawn.picker,
      composer && pinned !== null && h('button', { onclick: () => seek(Infinity) }, 'Back to the present'),
    );
    patch(waiting, queue(game, outbox));
    // A screen reader cannot keep up with a bot.
    told.ariaLive = (composer || pinned !== null) && !scrub.playing() ? 'polite' : 'off';
    patch(
      told,
      at
        ? story(game, measure, steps, at, drawn.moves)
        : h(
            'p',
            {},
            match.hidden
              ? whyHidden(context, match)
              : composer
                ? game.goal
                : 'No request has been served at this point.',
          ),
    );
    patch(
      plot,
      match.withheld || match.hidden
        ? h(
            'p',
            { class: 'veiled curtain' },
            h('span', {}, match.hidden ? 'Hidden for now' : 'Hidden until the match is over'),
          )
        : [
            chart(steps, at, plot.clientWidth || 320),
            measure.averaged &&
              h('p', { class: 'caption' }, 'This is one fall of the coins. The score averages over all.'),
          ],
    );
    patch(log, steps.length > 0 && recentSteps(game, measure, steps, at, scrub.jump));
    patch(notice, connectionNotice(feed, outbox) || null);
    patch(refusal, outbox.refusal ? explain(outbox.refusal) : null);
    scrub.update(at, steps.length);
    replay.hidden = scrub.element.hidden = !steps.length;
    nextLoss.hidden = !boards.schedule;
  }

  /** @param {KeyboardEvent} event */
  function shortcut({ key, target, metaKey, ctrlKey, altKey }) {
    if (
      metaKey ||
      ctrlKey ||
      altKey ||
      (target instanceof Element && target.closest('input, select, dialog, pre'))
    )
      return;
    if (key === 'ArrowLeft' || key === 'ArrowRight') scrub.nudge(key === 'ArrowLeft' ? -1 : 1);
    if (/^\d$/.test(key)) document.querySelector(`[data-digit="${key}"]`)?.dispatchEvent(new Event('click'));
  }

  const resizes = new ResizeObserver(schedule);
  resizes.observe(stage);
  const ticker = first.clock && setInterval(schedule, 500);
  signal.addEventListener('abort', () => {
    resizes.disconnect();
    clearInterval(ticker);
  });
  feed.addEventListener('change', schedule);
  document.addEventListener('keydown', shortcut, { signal });
  session.addEventListener('change', () => document.querySelector('dialog') || redraw(), { signal });
  draw();

  return [
    h(
      'header',
      { class: 'match-head' },
      head,
      context.lesson && h('p', { class: 'goal' }, h('b', {}, 'Goal: '), context.lesson.goal),
    ),
    notice,
    result,
    h(
      'div',
      { class: 'match' },
      h('div', { class: 'column' }, board, replay),
      h(
        'div',
        { class: 'column' },
        h('div', { class: 'card tally' }, score),
        !context.lesson?.drawn && diagram,
        h('div', { class: 'graph' }, card(`${capital(measure.name)} by step`, plot)),
        card('The rules', about),
      ),
    ),
  ];
}
