// Graph traversal: a walker that searches for a target it is not told.

import { listed, plural, range } from '../lib/format.js';
import { drawMap } from './map.js';
import { spaceOf } from './spaces.js';

/** @import { Spec } from '../lib/types.js' */
/** @import { Game } from './index.js' */

const MOST_HOPS = 200;

/**
 * The different hops at the end of a walk.
 * @param {number[]} walk
 */
function hops(walk) {
  const end = walk.slice(-MOST_HOPS);
  const pairs = end.slice(1).map((to, at) => /** @type {[number, number]} */ ([end[at], to]));
  return [...new Map(pairs.map((pair) => [String(pair), pair])).values()];
}

/**
 * @param {Spec} spec
 * @returns {Game}
 */
export function traversal({ game }) {
  const space = spaceOf(game.metric, []);
  return {
    goal:
      'Hide a target at a node. The algorithm is not told where, and walks until it gets there; ' +
      'the optimum goes straight. Pick the node that it will reach last.',
    size: 1,
    start: () => ({ node: game.start ?? 0 }),
    apply(state, target) {
      state.node = target;
    },
    board: ({ state, before, request, action, pick, chosen, width }) =>
      drawMap(space, {
        width,
        pick,
        chosen,
        title: state ? `At node ${state.node}` : 'The walk is hidden',
        caption: state ? undefined : `The walk is hidden. ${space.caption}`,
        target: request,
        tokens: state ? [{ at: state.node, text: 'here' }] : [],
        trails: action ? hops([before.node, ...action.path]) : [],
        node: (node) => ({
          label: `Node ${node}${state?.node === node ? ', occupied' : ''}`,
          filled: state?.node === node,
        }),
      }),
    entry: { label: 'Targets', example: space.some(4).reverse().join(' '), parse: space.parse },
    name: (node) => `node ${node}`,
    tell({ node }, target, /** @type {{path: number[]}} */ { path }) {
      if (!path.length) return `stood at node ${target} already`;
      if (path.length === 1) return `went straight from node ${node} to node ${target}`;
      return `took ${plural(path.length, 'hop')} from node ${node} to node ${target}, by way of ${listed(path.slice(0, -1), 8)},`;
    },
    choices({ node }, target) {
      if (target != null)
        return [{ label: 'Go straight', action: { path: target === node ? [] : [target] } }];
      const path = range(space.size - 1, node + 1).map((next) => next % space.size);
      return [path, path.toReversed()].map((order) => ({
        label: `Search ${listed(order)}`,
        action: { path: order },
      }));
    },
    some: space.some,
  };
}
