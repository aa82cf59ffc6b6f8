// The score or ratio by step, against what there is to aim at.

import { svg } from '../lib/dom.js';
import { exact, range, roundStep, rounded } from '../lib/format.js';

/** @import { Step } from '../lib/types.js' */
/** @import { Measure } from './score.js' */

const HEIGHT = 190;
const [LEFT, RIGHT, TOP, BOTTOM] = [34, 10, 18, 24];

/**
 * The steps that a line of `columns` pixels needs: the lowest and the highest value of each column.
 * @param {Measure} measure
 * @param {Step[]} steps
 * @param {number} columns
 */
function decimate(measure, steps, columns) {
  const stride = Math.ceil(steps.length / columns);
  /** @type {[step: number, value: number][]} */
  const points = [];
  for (let from = 0; from < steps.length; from += stride) {
    let [low, high, least, most] = [-1, -1, Infinity, -Infinity];
    for (let at = from; at < Math.min(from + stride, steps.length); at++) {
      const value = measure.of(steps[at]);
      if (value == null) continue;
      if (value < least) [low, least] = [at, value];
      if (value >= most) [high, most] = [at, value];
    }
    if (low < 0) continue;
    for (const at of new Set([Math.min(low, high), Math.max(low, high)]))
      points.push([at + 1, at === low ? least : most]);
  }
  return points;
}

/**
 * Returns a function that draws the chart. Scrubbing reuses the line.
 * @param {Measure} measure
 * @param {(step: number) => void} seek
 */
export function chartOf(measure, seek) {
  const { name, aim } = measure;
  let drawn = { steps: /** @type {Step[]} */ ([]), length: 0, width: 0, points: decimate(measure, [], 1) };

  return (/** @type {Step[]} */ steps, /** @type {number} */ cursor, /** @type {number} */ width) => {
    if (drawn.steps !== steps || drawn.length !== steps.length || drawn.width !== width) {
      drawn = { steps, length: steps.length, width, points: decimate(measure, steps, width) };
    }
    const { points } = drawn;
    const peak = Math.max(1, ...points.map(([, value]) => value));
    // A bound far above the play would flatten the line.
    const near = aim !== null && (name === 'score' || aim.value <= 3 * peak);
    const highest = Math.max(peak, near ? aim.value : 0, 2);
    const tick = roundStep(highest / 4.5);
    const top = tick * Math.ceil(highest / tick);
    const span = Math.max(10, steps.length);
    /** @param {number} step */
    const x = (step) => Number((LEFT + (step / span) * (width - LEFT - RIGHT)).toFixed(1));
    /** @param {number} value */
    const y = (value) => Number((HEIGHT - BOTTOM - (value / top) * (HEIGHT - TOP - BOTTOM)).toFixed(1));
    /** @type {(kind: string, value: number) => SVGElement} */
    const level = (kind, value) =>
      svg('line', { class: kind, x1: LEFT, x2: width - RIGHT, y1: y(value), y2: y(value) });
    const now = cursor ? measure.of(steps[cursor - 1]) : null;

    /** @param {MouseEvent & {currentTarget: Element}} event */
    function onclick({ currentTarget, clientX }) {
      const across = (clientX - currentTarget.getBoundingClientRect().left - LEFT) / (width - LEFT - RIGHT);
      seek(Math.round(across * span));
    }

    const label = `The ${name} over ${exact(steps.length)} steps, at most ${rounded(peak)}`;
    return svg(
      'svg',
      { class: 'chart', viewBox: `0 0 ${width} ${HEIGHT}`, role: 'img', 'aria-label': label, onclick },
      range(Math.round(top / tick) + 1).map((at) => [
        level('grid', at * tick),
        svg(
          'text',
          { class: 'tick end', x: LEFT - 6, y: y(at * tick) },
          (at * tick).toLocaleString('en', { notation: 'compact' }),
        ),
      ]),
      svg('text', { class: 'tick start', x: LEFT, y: HEIGHT - 8 }, 'step 0'),
      svg('text', { class: 'tick end', x: width - RIGHT, y: HEIGHT - 8 }, exact(span)),
      near && level('aim', aim.value),
      aim !== null &&
        svg(
          'text',
          { class: 'tick start strong', x: LEFT + 2, y: y(near ? aim.value : top) - 9 },
          `${aim.label.toLowerCase()} ${rounded(aim.value)}${near ? '' : ', far above'}`,
        ),
      svg('polyline', {
        class: 'ratio',
        points: points.map(([step, value]) => `${x(step)},${y(value)}`).join(' '),
      }),
      now != null && [
        svg('line', { class: 'cursor', x1: x(cursor), x2: x(cursor), y1: y(now), y2: y(0) }),
        svg('circle', { class: 'now', cx: x(cursor), cy: y(now), r: 4 }),
      ],
    );
  };
}
