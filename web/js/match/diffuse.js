// The diffuse adversary's editor: requests with weights, from which the server draws.

import { h, patch, show } from '../lib/dom.js';
import { capital, plural } from '../lib/format.js';
import { numberInput } from '../ui/forms.js';

/** @import { Game } from '../games/index.js' */
/** @import { Composer } from './models.js' */
/** @import { Outbox } from './outbox.js' */

const MOST_AT_START = 1000;

/** @param {number} probability */
const percent = (probability) =>
  probability.toLocaleString('en', { style: 'percent', maximumSignificantDigits: 3 });

/** @type {(probability: number, excess?: boolean) => HTMLElement} */
export const odds = (probability, excess = false) =>
  h(
    'span',
    { class: ['chance', excess && 'excess'] },
    h('span', { class: 'gauge' }, h('span', { style: `width: ${100 * probability}%` })),
    h('span', {}, percent(probability), excess && ', too high'),
  );

/** @type {(game: Game, outbox: Outbox) => Composer} */
export function diffuse(game, outbox) {
  const { model, game: rules } = outbox.feed.match.spec;
  const needed = Math.ceil(1 / model.epsilon - 1e-6);
  /** @type {Map<string, {request: any, weight: number, bar: HTMLElement}>} */
  const entries = new Map();
  const list = h('ul', { class: 'odds editable', 'aria-label': 'Distribution' });
  /** @type {any} */
  let lastSeen = null;

  /** @returns {[request: any, probability: number][]} */
  function distribution() {
    const total = [...entries.values()].reduce((sum, { weight }) => sum + weight, 0) || 1;
    return [...entries.values()].map(({ request, weight }) => [request, weight / total]);
  }

  /** @param {number} probability */
  const excessive = (probability) => probability > model.epsilon * (1 + 1e-6);

  function weigh() {
    const bars = [...entries.values()].map(({ bar }) => bar);
    distribution().forEach(([, probability], at) =>
      patch(bars[at], odds(probability, excessive(probability))),
    );
  }

  function redraw() {
    const rows = [...entries.values()].map((entry) => {
      const name = game.name(entry.request);
      const weight = numberInput(entry.weight, { min: 0, step: 'any', 'aria-label': `Weight of ${name}` });
      weight.oninput = () => {
        entry.weight = Math.max(0, weight.valueAsNumber || 0);
        weigh();
      };
      const remove = h(
        'button',
        { class: 'icon quiet', 'aria-label': `Remove ${name}`, onclick: () => toggle(entry.request) },
        '×',
      );
      return h('li', {}, h('span', {}, capital(name)), weight, entry.bar, remove);
    });
    show(list, rows);
    weigh();
    outbox.feed.changed();
  }

  /** @param {any} request */
  const add = (request) => entries.set(JSON.stringify(request), { request, weight: 1, bar: h('span') });

  /** @param {any[]} requests */
  function replace(requests) {
    entries.clear();
    requests.forEach(add);
    redraw();
  }

  /** @param {any} request */
  function toggle(request) {
    if (!entries.delete(JSON.stringify(request))) add(request);
    redraw();
  }

  /** @param {number} count */
  function draw(count) {
    const offered = distribution().filter(([, probability]) => probability > 0);
    if (offered.length && !offered.some(([, probability]) => excessive(probability))) {
      return outbox.send(Array(count).fill({ distribution: offered }));
    }
    const why = `No request may have more than ${percent(model.epsilon)}: spread the weight over at least ${plural(needed, 'request')}.`;
    return outbox.refuse(new Error(why));
  }

  return {
    pick: toggle,
    enter: replace,
    verb: 'Offer these',
    chosen: (request) => entries.has(JSON.stringify(request)),
    element: [
      h('h3', {}, 'Your offer, by weight'),
      h(
        'p',
        { class: 'muted' },
        `Pick requests above to add or remove them. The server draws one, and none may have more than ${percent(model.epsilon)}.`,
      ),
      list,
      h(
        'div',
        { class: 'row' },
        // On an access graph, what may be offered depends on the draw before.
        (rules.access_graph ? [1] : [1, 10, 100]).map((count) =>
          h('button', { class: count === 1 && 'primary', onclick: () => draw(count) }, `Draw ${count}`),
        ),
      ),
    ],
    update(last) {
      if (lastSeen !== null && (!rules.access_graph || lastSeen === last)) return;
      lastSeen = last;
      replace(game.some(Math.min(needed, MOST_AT_START), last));
    },
  };
}
