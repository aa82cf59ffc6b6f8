// The ratio by step, against the proven bound.

import { svg } from '../lib/dom.js';
import { exact, range, roundStep, rounded } from '../lib/format.js';

/** @import { Step } from '../lib/types.js' */

const HEIGHT = 190;
const [LEFT, RIGHT, TOP, BOTTOM] = [34, 10, 18, 24];

/**
 * The steps that a line of `columns` pixels needs: the lowest and the highest ratio of each column.
 * @param {Step[]} steps
 * @param {number} columns
 */
function decimate(steps, columns) {
  const stride = Math.ceil(steps.length / columns);
  /** @type {[step: number, ratio: number][]} */
  const points = [];
  for (let from = 0; from < steps.length; from += stride) {
    let [low, high, least, most] = [-1, -1, Infinity, -Infinity];
    for (let at = from; at < Math.min(from + stride, steps.length); at++) {
      const { ratio } = steps[at];
      if (ratio == null) continue;
      if (ratio < least) [low, least] = [at, ratio];
      if (ratio >= most) [high, most] = [at, ratio];
    }
    if (low < 0) continue;
    for (const at of new Set([Math.min(low, high), Math.max(low, high)]))
      points.push([at + 1, at === low ? least : most]);
  }
  return points;
}

/**
 * Returns a function that draws the chart. Scrubbing reuses the line.
 * @param {number | null} bound
 * @param {(step: number) => void} seek
 */
export function ratioChart(bound, seek) {
  let drawn = { steps: /** @type {Step[]} */ ([]), length: 0, width: 0, points: decimate([], 1) };

  return (/** @type {Step[]} */ steps, /** @type {number} */ cursor, /** @type {number} */ width) => {
    if (drawn.steps !== steps || drawn.length !== steps.length || drawn.width !== width) {
      drawn = { steps, length: steps.length, width, points: decimate(steps, width) };
    }
    const { points } = drawn;
    const peak = Math.max(1, ...points.map(([, ratio]) => ratio));
    // A bound far above the play would flatten the line.
    const near = bound !== null && bound <= 8 * peak;
    const tick = roundStep(Math.max(peak, near ? bound : 0, 2) / 4.5);
    const top = tick * Math.ceil(Math.max(peak, near ? bound : 0, 2) / tick);
    const span = Math.max(10, steps.length);
    /** @param {number} step */
    const x = (step) => Number((LEFT + (step / span) * (width - LEFT - RIGHT)).toFixed(1));
    /** @param {number} ratio */
    const y = (ratio) => Number((HEIGHT - BOTTOM - (ratio / top) * (HEIGHT - TOP - BOTTOM)).toFixed(1));
    /** @type {(kind: string, ratio: number) => SVGElement} */
    const level = (kind, ratio) =>
      svg('line', { class: kind, x1: LEFT, x2: width - RIGHT, y1: y(ratio), y2: y(ratio) });
    const now = steps[cursor - 1]?.ratio;

    /** @param {MouseEvent & {currentTarget: Element}} event */
    function onclick({ currentTarget, clientX }) {
      const across = (clientX - currentTarget.getBoundingClientRect().left - LEFT) / (width - LEFT - RIGHT);
      seek(Math.round(across * span));
    }

    const label = `The ratio over ${exact(steps.length)} steps, at most ${rounded(peak)}`;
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
      near && level('bound', bound),
      bound !== null &&
        svg(
          'text',
          { class: 'tick start strong', x: LEFT + 2, y: y(near ? bound : top) - 9 },
          `proven bound ${rounded(bound)}${near ? '' : ', far above'}`,
        ),
      svg('polyline', {
        class: 'ratio',
        points: points.map(([step, ratio]) => `${x(step)},${y(ratio)}`).join(' '),
      }),
      now != null && [
        svg('line', { class: 'cursor', x1: x(cursor), x2: x(cursor), y1: y(now), y2: y(0) }),
        svg('circle', { class: 'now', cx: x(cursor), cy: y(now), r: 4 }),
      ],
    );
  };
}
