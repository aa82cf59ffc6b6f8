// A challenge: playing it, its leaderboard and its rules.

import { challengeAdmin, warnings } from '../organise/challenge.js';
import { listingBadge, setting } from '../contest/challenge-tiles.js';
import { playableGauntlets } from '../contest/entered.js';
import { leaderboard, records } from '../contest/leaderboard.js';
import { attemptButtons, leaderboardButton, practiceButton } from '../contest/play-buttons.js';
import { TRACKS, aimOf, countingRule, scoreRule } from '../contest/scoring.js';
import { catalog as loadCatalog, get, sleep } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { clockRule, listed, nameOf, rounded, words } from '../lib/format.js';
import { prettyJson } from '../lib/json.js';
import { modelName } from '../lib/names.js';
import { session } from '../lib/session.js';
import { voidColumn } from '../organise/parts.js';
import { card, code, facts, figure, heading, pathTo, prose, section } from '../ui/bits.js';
import { matchList, modelOf } from '../ui/match-list.js';

/** @import { Catalog, Challenge, Tournament, Visit } from '../lib/types.js' */

/** @type {(challenge: Challenge, gauntlets: Tournament[]) => HTMLElement} */
function waysToPlay(challenge, gauntlets) {
  const attempts = attemptButtons(gauntlets, challenge);
  const ranked = leaderboardButton(challenge, 'Play for the leaderboard', !attempts.length);
  const practice = practiceButton(challenge, !attempts.length && !ranked);
  return card(
    'Play',
    attempts,
    h('div', { class: 'row' }, ranked, practice),
    h(
      'p',
      { class: 'muted' },
      attempts.length > 0 && 'Only a match that you play for your tournament earns points there. ',
      practice
        ? 'Practice counts for nothing, and only you see it.'
        : 'This challenge is played in round robins.',
    ),
    practice &&
      h(
        'details',
        { open: challenge.clock !== null },
        h('summary', {}, 'With a bot'),
        code(`POST /v1/matches\n${JSON.stringify({ challenge: challenge.slug })}`),
        h(
          'p',
          { class: 'muted' },
          'That starts a ranked match. ',
          h('a', { href: '/account' }, 'Your account'),
          ' has your token and a bot to start from.',
        ),
      ),
  );
}

/** @param {Challenge} challenge */
function aims(challenge) {
  const { solving, bound, baselines } = challenge;
  const aim = aimOf(challenge);
  return [
    aim
      ? figure(aim.label, rounded(aim.value), aim.note, 'optimum')
      : (solving || !baselines) && figure('To beat', '…', 'being computed', 'optimum'),
    bound !== null && figure('Proven bound', rounded(bound), 'in the long run'),
  ];
}

/** @type {(catalog: Catalog, challenge: Challenge) => HTMLElement} */
function rules(catalog, challenge) {
  const { track, spec, seat, adversary, draw, clock } = challenge;
  const workload = catalog.games
    .find(({ kind }) => kind === spec.game.kind)
    ?.adversaries.find(({ name }) => name === nameOf(adversary));
  return facts([
    [`${TRACKS[track].title} track`, TRACKS[track].summary],
    [
      'The game',
      `${setting(catalog, challenge)}.${seat === 'adversary' ? ` The adversary ${modelName(modelOf(spec))}.` : ''}`,
    ],
    ['The requests', workload && prose(workload.summary)],
    [
      'Drawn afresh',
      draw.length > 0 &&
        `Each match has its own ${listed(draw.map(({ field }) => words(field.split('.').at(-1) ?? '')))}, so a bot must read the spec of its match.`,
    ],
    ['The clock', clock && clockRule(clock)],
    ['The score', `${scoreRule(challenge)} ${countingRule(challenge)}`],
  ]);
}

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const path = pathTo('v1/challenges', name);
  /** @type {[Challenge, Catalog, Tournament[]]} */
  const [challenge, catalog, gauntlets] = await Promise.all([
    get(path, { signal }),
    loadCatalog(),
    playableGauntlets(signal),
  ]);
  const { player } = session;
  const manages =
    player?.role === 'administrator' || (session.organises && player?.name === challenge.organiser);

  const [figures, report] = [h('dl', { class: 'figures' }), h('div', { class: 'stack report' })];
  async function followComputation() {
    show(figures, aims(challenge));
    show(report, manages && warnings(challenge));
    if (!challenge.solving && challenge.baselines) return;
    await sleep(2000);
    Object.assign(challenge, await get(path, { signal }).catch(() => null));
    if (!signal.aborted) followComputation();
  }
  followComputation();

  return [
    heading(challenge.name, prose(challenge.description), listingBadge(challenge)),
    report,
    h(
      'div',
      { class: 'split' },
      h(
        'div',
        {},
        leaderboard(challenge, path, signal),
        challenge.track !== 'learn' && records(path, signal),
      ),
      h(
        'div',
        { class: 'stack leading' },
        waysToPlay(challenge, gauntlets),
        card(
          'The rules',
          figures,
          rules(catalog, challenge),
          h('details', {}, h('summary', {}, 'Spec'), code(prettyJson(challenge.spec))),
        ),
        manages && challengeAdmin(challenge, path),
      ),
    ),
    section(
      'Latest matches',
      matchList({
        catalog,
        signal,
        filter: { challenge: challenge.slug, limit: 10 },
        extra: manages ? [voidColumn] : [],
        none: 'No matches yet.',
      }),
    ),
  ];
}
