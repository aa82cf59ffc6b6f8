// How a match ended, and where to go from there.

import { h } from '../lib/dom.js';
import { exact, plural, rounded } from '../lib/format.js';
import { linkButton, pathTo } from '../ui/bits.js';
import { action } from '../ui/forms.js';
import { startMatch } from '../ui/sign-in.js';
import { holds } from './controls.js';

/** @import { Match } from '../lib/types.js' */

/** @param {Match} match */
function ending({ ending, forfeited_by, served, hidden }) {
  if (hidden === 'result') return 'The match is over.';
  if (ending === 'cancelled') return 'The match was cancelled.';
  const after = `after ${plural(served, 'step')}.`;
  if (ending === 'timeout') return `The ${forfeited_by} ran out of time ${after}`;
  if (ending === 'resigned') return `The ${forfeited_by} resigned ${after}`;
  return ending === 'expired' ? `The match was abandoned ${after}` : `The match ended ${after}`;
}

/** @param {Match} match */
function summary({ ratio, bound, online = 0, offline = 0, adversary }) {
  if (ratio == null) return '';
  const rival = adversary === undefined ? 'the optimum' : 'the adversary';
  const result = ` The algorithm paid ${exact(online)} where ${rival} paid ${exact(adversary ?? offline)}: a ratio of ${rounded(ratio)}.`;
  if (bound === null || ratio < bound - 1e-9) return result;
  if (ratio <= bound + 1e-9) return `${result} That meets the proven bound.`;
  return `${result} One match can pass the bound, which allows a constant on top and averages over any coins.`;
}

/** @param {Match} match One that is over. */
export function outcome(match) {
  const { challenge, tournament, spec } = match;
  const again = tournament || match.clock ? null : challenge ? { challenge } : { spec };
  return h(
    'section',
    { class: 'card outcome row spread', 'aria-label': 'Result', tabindex: -1 },
    h(
      'p',
      {},
      h('strong', {}, ending(match)),
      summary(match),
      match.score != null && match.score !== match.ratio && ` It scores ${rounded(match.score)}.`,
    ),
    h(
      'div',
      { class: 'row' },
      again &&
        action(holds(match, 'adversary') ? 'Play again' : 'Try it yourself', () => startMatch(again), {
          class: 'primary',
        }),
      tournament && linkButton(pathTo('tournaments', tournament), 'Standings'),
      challenge && !tournament && linkButton(pathTo('challenges', challenge), 'Leaderboard'),
      !tournament && linkButton('/challenges', 'More challenges'),
    ),
  );
}
