// The ways to play a challenge. Each button says what its match counts for.

import { h } from '../lib/dom.js';
import { nameOf, plural } from '../lib/format.js';
import { action } from '../ui/forms.js';
import { playForLeaderboard, playForTournament, practise } from '../ui/start.js';

/** @import { Challenge, Tournament } from '../lib/types.js' */

/** @param {Challenge} challenge One with neither a built-in algorithm nor a built-in adversary is for round robins. */
const isPlayedAlone = ({ spec, adversary }) => nameOf(spec.algorithm) !== 'remote' || Boolean(adversary);

/**
 * @param {Tournament} tournament A gauntlet that the viewer can play in.
 * @param {Challenge} challenge
 * @param {string} [label]
 */
export function attemptButton(tournament, challenge, label = `Play for ${tournament.name}`) {
  const progress = tournament.progress?.find((part) => part.challenge === challenge.slug);
  if (!progress) return null;
  const { attempts_left: left, live_match: live } = progress;
  return h(
    'div',
    { class: 'row attempt' },
    (live || left > 0) &&
      action(
        live ? label.replace(/^Play( again)?/, 'Resume') : label,
        () => playForTournament(tournament, challenge),
        { class: 'primary' },
      ),
    h(
      'small',
      { class: 'muted' },
      `${left ? plural(left, live ? 'more attempt' : 'attempt') : 'No attempts'} left`,
    ),
  );
}

/** @type {(challenge: Challenge, primary?: boolean) => HTMLElement | false} */
export const practiceButton = (challenge, primary) =>
  isPlayedAlone(challenge) && action('Practise', () => practise(challenge), { class: primary && 'primary' });

/**
 * A clock is set for bots, so a person is offered only practice there.
 * @type {(challenge: Challenge, label: string, primary?: boolean) => HTMLElement | false}
 */
export const leaderboardButton = (challenge, label, primary) =>
  isPlayedAlone(challenge) &&
  !challenge.clock &&
  !challenge.draft &&
  action(label, () => playForLeaderboard(challenge), { class: primary && 'primary' });

/** @type {(gauntlets: Tournament[], challenge: Challenge) => HTMLElement[]} */
export const attemptButtons = (gauntlets, challenge) =>
  gauntlets.flatMap((tournament) => attemptButton(tournament, challenge) ?? []);
