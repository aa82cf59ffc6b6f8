// A step in plain words: what each side paid, and why the ratio moved.

import { h } from '../lib/dom.js';
import { exact, rounded } from '../lib/format.js';

/** @import { Game } from '../games/index.js' */
/** @import { Step } from '../lib/types.js' */

/** @typedef {{before: any, action: any} | null | undefined} Move */

/**
 * How much a running total grew at `step`.
 * @type {(steps: Step[], step: number, total: 'offline' | 'adversary') => number}
 */
export const growth = (steps, step, total) =>
  Number(((steps[step - 1][total] ?? 0) - (steps[step - 2]?.[total] ?? 0)).toFixed(6));

/** @param {number} cost */
const amount = (cost) => (cost ? exact(cost) : 'nothing');

/** @type {(old: number | null | undefined, now: number | null, cost: number, rivalCost: number, rival: string) => string} */
function verdict(old, now, cost, rivalCost, rival) {
  if (now === null) return `There is no ratio until ${rival} has paid something.`;
  if (old == null) return `The ratio starts at ${rounded(now)}.`;
  if (!cost && !rivalCost) return `Nobody paid, so the ratio stays at ${rounded(now)}.`;
  if (Math.abs(now - old) < 1e-12)
    return `Both paid ${cost === rivalCost ? 'the same' : 'in the same proportion as before'}, so the ratio stays at ${rounded(now)}.`;
  const verb = now > old ? 'rose' : 'fell';
  const moved =
    rounded(now) === rounded(old) ? `${verb} a little` : `${verb} from ${rounded(old)} to ${rounded(now)}`;
  if (!rivalCost) return `Only the algorithm paid, so the ratio ${moved}.`;
  if (!cost) return `Only ${rival} paid, so the ratio ${moved}.`;
  const side = now > old ? 'worse' : 'better';
  return `At ${rounded(cost / rivalCost)} to 1, this step went ${side} for the algorithm than the match so far, so the ratio ${moved}.`;
}

/**
 * @param {Game} game
 * @param {Step[]} steps
 * @param {number} number
 * @param {{algorithm: Move, own: Move}} moves
 */
export function story(game, steps, number, { algorithm, own }) {
  const { request, cost, ratio, adversary, distribution } = steps[number - 1];
  const lines = [];
  if (distribution) lines.push(`The server drew ${game.name(request)}.`);
  if (algorithm)
    lines.push(
      `The algorithm ${game.tell(algorithm.before, request, algorithm.action)} and paid ${amount(cost ?? 0)}.`,
    );
  else lines.push(`What the algorithm did about ${game.name(request)} is hidden until the match is over.`);

  const rival = adversary === undefined ? 'the optimum' : 'the adversary';
  const rivalCost = growth(steps, number, adversary === undefined ? 'offline' : 'adversary');
  if (adversary !== undefined) {
    const move = own ? `${game.tell(own.before, request, own.action)} and ` : '';
    lines.push(`The adversary ${move}paid ${amount(rivalCost)}.`);
  } else if (rivalCost) {
    lines.push(`The optimum grew by ${exact(rivalCost)}.`);
  } else {
    const why = cost && game.spared ? `: with hindsight, ${game.spared(request)}` : '';
    lines.push(`The optimum did not grow${why}.`);
  }

  const old = steps[number - 2]?.ratio;
  const trend = ratio == null || old == null ? 0 : Math.sign(ratio - old);
  return [
    h('p', {}, lines.join(' ')),
    ratio !== undefined &&
      h(
        'p',
        { class: ['verdict', ['fell', 'level', 'rose'][trend + 1]] },
        verdict(old, ratio, cost ?? 0, rivalCost, rival),
      ),
  ];
}
