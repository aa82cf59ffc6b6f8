// Places points in the plane so that the picture suggests their distances.

import { range } from '../lib/format.js';

/** @typedef {[number, number]} Spot */

/** @type {(at: number, count: number) => Spot} */
export function onRing(at, count) {
  const angle = (2 * Math.PI * at) / count;
  return [Math.sin(angle), -Math.cos(angle)];
}

/**
 * All shortest paths, by Floyd and Warshall. Parts that no path joins are set a little apart.
 * @param {number} size
 * @param {number[][]} edges
 */
export function shortestPaths(size, edges) {
  const all = range(size);
  const d = all.map((a) => all.map((b) => (a === b ? 0 : Infinity)));
  for (const [a, b, length] of edges) d[a][b] = d[b][a] = Math.min(d[a][b], length);
  for (const via of all)
    for (const a of all) for (const b of all) d[a][b] = Math.min(d[a][b], d[a][via] + d[via][b]);
  const apart = 1 + Math.max(...d.flat().filter(Number.isFinite));
  return d.map((row) => row.map((distance) => Math.min(distance, apart)));
}

/**
 * Stress majorization from a ring, which makes the picture the same each time.
 * @param {number[][]} distances
 * @returns {Spot[]}
 */
export function embed(distances) {
  const longest = Math.max(...distances.flat()) || 1;
  // The floor keeps points that are very close from hiding each other.
  const floor = 1.6 / distances.length;
  const wanted = distances.map((row) => row.map((distance) => Math.max(floor, (2 * distance) / longest)));
  const spots = distances.map((_, at) => onRing(at, distances.length));
  for (let round = 0; round < 200 && spots.length > 1; round++) {
    spots.forEach((spot, a) => {
      let [x, y, total] = [0, 0, 0];
      spots.forEach(([otherX, otherY], b) => {
        if (a === b) return;
        const [dx, dy, weight] = [spot[0] - otherX, spot[1] - otherY, wanted[a][b] ** -2];
        const stretch = wanted[a][b] / (Math.hypot(dx, dy) || 1);
        x += weight * (otherX + dx * stretch);
        y += weight * (otherY + dy * stretch);
        total += weight;
      });
      spots[a] = [x / total, y / total];
    });
  }
  return layFlat(spots);
}

/**
 * Turns the picture so that its long axis is level, with the first point on the left.
 * @param {Spot[]} spots
 * @returns {Spot[]}
 */
function layFlat(spots) {
  /** @param {(spot: Spot) => number} term */
  const mean = (term) => spots.reduce((sum, spot) => sum + term(spot), 0) / spots.length;
  const [midX, midY] = [mean(([x]) => x), mean(([, y]) => y)];
  const skew = mean(([x, y]) => (x - midX) * (y - midY));
  let angle =
    Math.atan2(
      2 * skew,
      mean(([x, y]) => (x - midX) ** 2 - (y - midY) ** 2),
    ) / 2;
  if ((spots[0][0] - midX) * Math.cos(angle) + (spots[0][1] - midY) * Math.sin(angle) > 0) angle += Math.PI;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return spots.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);
}

/**
 * Pushes spots that overlap apart, within a box, so that each can be read and tapped.
 * @param {Spot[]} spots
 * @param {number} gap
 * @param {Spot} low
 * @param {Spot} high
 */
export function spread(spots, gap, low, high) {
  for (let round = 0, crowded = true; crowded && round < 40; round++) {
    crowded = false;
    spots.forEach((spot, a) => {
      for (const other of spots.slice(0, a)) {
        const apart = Math.hypot(spot[0] - other[0], spot[1] - other[1]);
        if (apart > gap - 0.5) continue;
        crowded = true;
        const away = apart
          ? [(spot[0] - other[0]) / apart, (spot[1] - other[1]) / apart]
          : onRing(a + 0.3, 5);
        for (const axis of [0, 1]) {
          const push = (away[axis] * (gap - apart)) / 2;
          spot[axis] = Math.min(high[axis], Math.max(low[axis], spot[axis] + push));
          other[axis] = Math.min(high[axis], Math.max(low[axis], other[axis] - push));
        }
      }
    });
  }
}
