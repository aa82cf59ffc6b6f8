// A step in plain words: what each side paid, and why the score or ratio moved.

import { h } from '../lib/dom.js';
import { exact, rounded } from '../lib/format.js';

/** @import { Game } from '../games/index.js' */
/** @import { Step } from '../lib/types.js' */
/** @import { Measure } from './score.js' */

/** @typedef {{before: any, action: any} | null | undefined} Move */

/**
 * How much a running total grew at `step`.
 * @type {(steps: Step[], step: number, total: 'offline' | 'adversary') => number}
 */
export const growth = (steps, step, total) =>
  Number(((steps[step - 1][total] ?? 0) - (steps[step - 2]?.[total] ?? 0)).toFixed(6));

/** @param {number} cost */
const amount = (cost) => (cost ? exact(cost) : 'nothing');

/**
 * @param {string} name Of the measure.
 * @param {{old: number | null | undefined, now: number | null}} values
 * @param {number} cost
 * @param {{name: string, cost: number, belowFloor: boolean}} rival
 */
function verdict(name, { old, now }, cost, rival) {
  if (now === null) return `There is no ${name} until ${rival.name} has paid something.`;
  if (old == null) return `The ${name} starts at ${rounded(now)}.`;
  if (!cost && !rival.cost) return `Nobody paid, so the ${name} stays at ${rounded(now)}.`;
  const verb = now > old ? 'rose' : 'fell';
  const level = Math.abs(now - old) < 1e-12;
  const slightly = rounded(now) === rounded(old);
  const moved = level
    ? `stays at ${rounded(now)}`
    : slightly
      ? `${verb} a little`
      : `${verb} from ${rounded(old)} to ${rounded(now)}`;
  if (rival.belowFloor) return `The ${name} ${moved}.`;
  if (level)
    return `Both paid ${cost === rival.cost ? 'the same' : 'in the same proportion as before'}, so the ${name} ${moved}.`;
  if (!rival.cost) return `Only the algorithm paid, so the ${name} ${moved}.`;
  if (!cost) return `Only ${rival.name} paid, so the ${name} ${moved}.`;
  const side = now > old ? 'worse' : 'better';
  return `At ${rounded(cost / rival.cost)} to 1, this step went ${side} for the algorithm than the match so far, so the ${name} ${moved}.`;
}

/**
 * @param {Game} game
 * @param {Measure} measure
 * @param {Step[]} steps
 * @param {number} number
 * @param {{algorithm: Move, own: Move}} moves
 */
export function story(game, measure, steps, number, { algorithm, own }) {
  const { request, cost, offline, adversary, distribution } = steps[number - 1];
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

  const [old, now] = [steps[number - 2], steps[number - 1]].map((step) => step && measure.of(step));
  const trend = now == null || old == null ? 0 : Math.sign(now - old);
  const belowFloor = (adversary ?? offline) - rivalCost < measure.floor;
  return [
    h('p', {}, lines.join(' ')),
    now !== undefined &&
      !measure.averaged &&
      h(
        'p',
        { class: ['verdict', ['fell', 'level', 'rose'][trend + 1]] },
        verdict(measure.name, { old, now }, cost ?? 0, { name: rival, cost: rivalCost, belowFloor }),
      ),
  ];
}
