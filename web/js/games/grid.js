// The line and the plane, in a window that grows to hold every request.

import { svg } from '../lib/dom.js';
import { range, roundStep } from '../lib/format.js';
import { lists, numbers } from './typed.js';

/** @import { Step } from '../lib/types.js' */
/** @import { Spot } from './layout.js' */
/** @import { Picture, Space } from './spaces.js' */

const MARGIN = 28;
const LINE_HEIGHT = 150;

/** @param {number} value To the millionth that the server keeps. */
const tidy = (value) => Number(value.toFixed(6));

/**
 * @param {{kind: string, norm?: string}} metric
 * @param {any[]} starts
 * @returns {Space}
 */
export function gridSpace({ kind, norm }, starts) {
  const flat = kind === 'line';
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  let seen = 0;

  /** @param {number | number[]} point */
  function include(point) {
    (Array.isArray(point) ? point : [point, 0]).forEach((value, axis) => {
      low[axis] = Math.min(low[axis], value);
      high[axis] = Math.max(high[axis], value);
    });
  }
  starts.forEach(include);
  const startSpan = Math.max(high[0] - low[0], high[1] - low[1]) || 10;

  /** @type {(width: number, steps: Step[]) => Picture} */
  function fit(width, steps) {
    for (; seen < steps.length; seen++) include(steps[seen].request);
    const height = flat ? LINE_HEIGHT : Math.min(360, Math.round(0.85 * width));
    const room = [width - 2 * MARGIN, height - 2 * MARGIN];
    const spans = [0, 1].map((axis) => 1.3 * Math.max(high[axis] - low[axis], startSpan));
    const scale = Math.min(room[0] / spans[0], flat ? Infinity : room[1] / spans[1]);
    const [midX, midY] = [0, 1].map((axis) => (low[axis] + high[axis]) / 2);
    const level = flat ? 0.6 * height : height / 2;
    /** @type {(x: number, y: number) => Spot} */
    const place = (x, y) => [width / 2 + (x - midX) * scale, level - (y - midY) * scale];

    const widest = String(Math.round(Math.abs(midX) + spans[0])).length;
    const tick = roundStep(Math.max(36, 12 * widest) / scale);
    /** @type {(middle: number, pixels: number) => number[]} */
    const ticks = (middle, pixels) => {
      const first = Math.ceil((middle - pixels / 2 / scale) / tick);
      return range(Math.floor((middle + pixels / 2 / scale) / tick) - first + 1, first).map((at) =>
        tidy(at * tick),
      );
    };
    const columns = ticks(midX, room[0]).map((value) => {
      const [x] = place(value, 0);
      const [y1, y2] = flat ? [level - 5, level + 5] : [0, height - 20];
      return [
        svg('line', { class: flat ? 'edge' : 'grid', x1: x, x2: x, y1, y2 }),
        svg('text', { class: 'tick', x, y: flat ? level + 26 : height - 9 }, value),
      ];
    });
    const rows = (flat ? [] : ticks(midY, room[1])).map((value) => {
      const [, y] = place(0, value);
      return [
        svg('line', { class: 'grid', x1: 0, x2: width, y1: y, y2: y }),
        svg('text', { class: 'tick start', x: 2, y: y - 8 }, value),
      ];
    });

    // A click lands on a round number.
    const snap = roundStep(10 / scale);
    /** @param {number} value */
    const snapped = (value) => tidy(snap * Math.round(value / snap));
    return {
      height,
      radius: 0,
      place: (point) => (flat ? place(point, 0) : place(point[0], point[1])),
      locate([x, y]) {
        const across = snapped(midX + (x - width / 2) / scale);
        return flat ? across : [across, snapped(midY - (y - level) / scale)];
      },
      ground: [
        columns,
        rows,
        flat && svg('line', { class: 'edge', x1: 4, x2: width - 4, y1: level, y2: level }),
      ],
    };
  }

  const [x, y] = low;
  return {
    size: Infinity,
    edges: [],
    caption: flat ? 'Any number is a point.' : `Any x and y is a point. Distances are in the ${norm} norm.`,
    fit,
    name: (point) => (flat ? `point ${point}` : `point (${point.join(', ')})`),
    parse: flat ? numbers : (text) => lists(text, 2, 'A point takes two numbers'),
    some: (count) => range(count, 1).map((at) => (flat ? tidy(x + at) : [tidy(x + at), tidy(y + (at % 3))])),
  };
}
