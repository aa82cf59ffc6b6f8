// One page plays, watches and replays a match.

import { gameOf } from '../games/index.js';
import { catalog as loadCatalog, get, withQuery } from '../lib/api.js';
import { h, patch, show } from '../lib/dom.js';
import { exact, words } from '../lib/format.js';
import { redraw, rename } from '../lib/router.js';
import { session } from '../lib/session.js';
import { Boards } from '../match/boards.js';
import { ratioChart } from '../match/chart.js';
import { adversaryControls, algorithmControls, holds, waitingControls } from '../match/controls.js';
import { Feed } from '../match/feed.js';
import { composerFor } from '../match/models.js';
import { Outbox } from '../match/outbox.js';
import { outcome } from '../match/outcome.js';
import { challengeScore, clocks, queue, recentSteps, requestIn, rules, scoreboard } from '../match/panels.js';
import { scrubber } from '../match/scrubber.js';
import { story } from '../match/story.js';
import { badge, card, copyButton, download, pathTo, playerLink, when } from '../ui/bits.js';
import { errorMessage } from '../ui/forms.js';
import { adversaryOf, algorithmOf, gameTitle, modelOf } from '../ui/match-list.js';
import { explain } from '../ui/states.js';

/** @import { Composer } from '../match/models.js' */
/** @import { Catalog, Challenge, Match, Visit } from '../lib/types.js' */

const HIDDEN = {
  moves: 'The moves are hidden while a tournament on this challenge runs, so that nobody can copy them.',
  result: 'The scoreboard is frozen, so this match is hidden until its tournament is over.',
};

/** @type {(catalog: Catalog, match: Match) => HTMLElement[]} */
function header(catalog, match) {
  const { spec, challenge, tournament, algorithm_player } = match;
  return [
    h(
      'h1',
      {},
      `${gameTitle(catalog, spec)} against `,
      algorithm_player ? playerLink(algorithm_player) : algorithmOf(match),
    ),
    h(
      'p',
      { class: 'row meta' },
      badge(match.voided ? 'voided' : match.status),
      h('span', {}, 'Adversary: ', adversaryOf(match)),
      h('span', {}, words(modelOf(spec))),
      match.hidden !== 'result' &&
        h('span', {}, `${exact(match.step)} of ${exact(spec.steps ?? match.step)} steps`),
      match.closes_at && h('span', {}, 'closes ', when(match.closes_at)),
      challenge && h('span', {}, 'Challenge: ', h('a', { href: pathTo('challenges', challenge) }, challenge)),
      tournament &&
        h('span', {}, 'Tournament: ', h('a', { href: pathTo('tournaments', tournament) }, tournament)),
    ),
  ];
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
  const [catalog, first] = await Promise.all([loadCatalog(), get(`/v1/matches/${name}`, { signal })]);
  /** @type {Challenge | undefined} */
  const challenge = first.challenge && (await get(pathTo('v1/challenges', first.challenge), { signal }));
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
  const chart = ratioChart(first.bound, scrub.jump);
  const [head, result, score, stakes, plot, stage, picker, waiting, controls, log, about] = Array.from(
    { length: 11 },
    () => h('div'),
  );
  const told = h('div', { class: 'story' });
  const notice = h('p', { class: 'notice floating', role: 'status' });
  const refusal = errorMessage();
  const nextLoss = h(
    'button',
    { onclick: () => scrub.jump(boards.nextLoss(cursor()) ?? boards.nextLoss(0) ?? cursor()) },
    'Next costly step',
  );
  const exports = ['json', 'csv'].map((format) =>
    download(
      `Export ${format.toUpperCase()}`,
      `${feed.path}/export?format=${format}`,
      `match-${first.id}.${format}`,
    ),
  );
  const replay = h(
    'section',
    { class: 'card stack', 'aria-label': 'History' },
    log,
    h(
      'div',
      { class: 'row' },
      nextLoss,
      copyButton('Copy a link to this step', () => location.origin + addressOf(cursor())),
      exports,
    ),
  );

  const board = h(
    'section',
    { class: 'card stack table-top', 'aria-label': 'Board' },
    stage,
    picker,
    waiting,
    told,
    controls,
    refusal,
  );

  /** Controls hold what a person has typed, so they are rebuilt only when the match changes its status. */
  function buildControls() {
    const { match } = feed;
    if (builtFor === match.status) return;
    builtFor = match.status;
    const [live, played] = [match.status === 'live', composer !== undefined];
    composer = live && holds(match, 'adversary') ? composerFor(game, outbox) : undefined;
    show(
      controls,
      match.status === 'waiting' && waitingControls(feed),
      live && holds(match, 'algorithm') && algorithmControls(game, outbox),
      composer && adversaryControls(game, outbox, composer),
    );
    // A player's hands belong on the board; for everyone else, the scrubber is the control.
    (composer ? log : stage).before(scrub.element);
    show(result, feed.over && outcome(match));
    show(about, rules(catalog, match));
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
    patch(head, header(catalog, match), clocks(feed));
    const totals = match.hidden || (pinned === null && !at && match.served) ? match : steps[at - 1];
    patch(score, scoreboard(match, totals));
    patch(stakes, challenge && challengeScore(challenge, match, totals));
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
        ? story(game, steps, at, drawn.moves)
        : h(
            'p',
            {},
            match.hidden
              ? HIDDEN[match.hidden]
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
            h('span', {}, `Hidden until the ${match.hidden ? 'tournament' : 'match'} is over`),
          )
        : chart(steps, at, plot.clientWidth || 320),
    );
    patch(log, steps.length > 0 && recentSteps(game, steps, at, scrub.jump));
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
    h('header', { class: 'match-head' }, head),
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
        h('div', { class: 'graph' }, card('Ratio by step', plot)),
        challenge && h('div', { class: 'stakes' }, card(challenge.name, stakes)),
        card('The rules', about),
      ),
    ),
  ];
}
