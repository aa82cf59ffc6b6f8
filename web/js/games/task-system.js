// Metrical task systems: one walker, and a cost at every node.

import { h } from '../lib/dom.js';
import { exact, range, rounded } from '../lib/format.js';
import { field, numberIn, numberInput } from '../ui/forms.js';
import { drawMap } from './map.js';
import { spaceOf } from './spaces.js';
import { lists } from './typed.js';
import { taskWorkFunction, workFunctionDiagram } from './work-function.js';

/** @import { Spec } from '../lib/types.js' */
/** @import { Game } from './index.js' */

/**
 * @param {Spec} spec
 * @returns {Game}
 */
export function taskSystem({ game }) {
  const space = spaceOf(game.metric, []);
  const most = game.max_task_cost;
  const amount = numberInput(most, { min: 0, max: most, step: 'any' });
  /** @param {number} node */
  const spike = (node) => range(space.size).map((at) => (at === node ? (numberIn(amount) ?? most) : 0));

  /** @param {number[]} task */
  function name(task) {
    const costly = range(task.length).filter((node) => task[node] > 0);
    if (costly.length === 1) return `a task of ${exact(task[costly[0]])} at node ${costly[0]}`;
    return `the task [${task.slice(0, 8).join(', ')}${task.length > 8 ? ', …' : ''}]`;
  }

  return {
    goal:
      'Pick a node to set a task that costs something there and nothing elsewhere, or type a cost for each node. ' +
      'The algorithm either pays where it stands, or pays the distance to move away.',
    size: 1,
    start: () => ({ node: game.start ?? 0 }),
    apply(state, _, { to }) {
      state.node = to;
    },
    board: ({ state, before, request, action, pick, width }) =>
      drawMap(space, {
        width,
        title: state ? `At node ${state.node}` : 'The position is hidden',
        caption: state ? undefined : `The position is hidden. ${space.caption}`,
        pick: pick && ((node) => pick(spike(node))),
        tokens: state ? [{ at: state.node, text: 'here' }] : [],
        trails: action ? [[before.node, action.to]] : [],
        node: (node) => ({
          label: `Node ${node}${state?.node === node ? ', occupied' : ''}`,
          filled: state?.node === node,
          note: request?.[node] ? `costs ${rounded(request[node])}` : undefined,
        }),
      }),
    diagram: workFunctionDiagram(taskWorkFunction(space, game.start ?? 0)),
    settings: h('div', { class: 'narrow' }, field('Cost at a picked node', amount)),
    entry: {
      label: 'A cost for each node',
      example: range(Math.min(space.size, 8))
        .map((node) => (node % 2 ? 0 : most))
        .join(' '),
      parse: (text) => lists(text, space.size, `A task takes ${space.size} costs`),
    },
    name,
    tell: ({ node }, task, { to }) =>
      `${node === to ? `stayed at node ${to}` : `moved from node ${node} to node ${to}`}, where the task cost ${exact(task[to])},`,
    spared: () => 'it would have been standing where this task is free',
    choices: ({ node }, /** @type {number[]} */ task) =>
      task.map((cost, to) => ({
        label: `${to === node ? 'Stay at' : 'Move to'} node ${to} (task ${exact(cost)})`,
        action: { to },
      })),
    some: (count) => space.some(count).map(spike),
  };
}
