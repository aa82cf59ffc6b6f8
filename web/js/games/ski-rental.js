// Ski rental: a strip of trips, and how near the rent has come to the price.

import { h } from '../lib/dom.js';
import { exact, range } from '../lib/format.js';

/** @import { Spec } from '../lib/types.js' */
/** @import { Game, View } from './index.js' */

/** @typedef {{trips: number, bought: boolean, boughtOn: number}} Skier */

const MOST_TRIPS = 12;

/**
 * @param {Spec} spec
 * @returns {Game}
 */
export function skiRental(spec) {
  const price = spec.game.buy_cost;

  /** @type {(skier: Skier | null, trip: number, trips: number) => [kind: string, word: string, cost: string]} */
  function outcome(skier, trip, trips) {
    if (trip > trips) return ['vacant', '', ''];
    if (!skier) return ['veiled', 'hidden', '?'];
    if (!skier.bought || trip < skier.boughtOn) return ['', 'rent', '1'];
    return trip === skier.boughtOn ? ['bought', 'buy', exact(price)] : ['owned', 'own', '0'];
  }

  /** @param {View} view */
  function board({ state, steps }) {
    const trips = state?.trips ?? steps.length;
    const count = Math.min(MOST_TRIPS, Math.max(trips, Math.min(price + 1, spec.steps ?? Infinity)));
    const tiles = range(count, Math.max(1, trips - count + 1)).map((trip) => {
      const [kind, word, cost] = outcome(state, trip, trips);
      return h(
        'li',
        { class: ['slot', kind], 'data-key': kind },
        h('small', {}, trip < 100 ? `trip ${trip}` : trip),
        h('b', { class: cost.length > 3 && 'long' }, cost),
        h('small', {}, word),
      );
    });
    const rent = state?.bought ? state.boughtOn - 1 : trips;
    return [
      h('ol', { class: 'slots trips', 'aria-label': 'Trips' }, tiles),
      state &&
        h('div', { class: 'gauge' }, h('span', { style: `width: ${Math.min(100, (100 * rent) / price)}%` })),
      h(
        'p',
        { class: 'caption' },
        state ? `Rent so far: ${exact(rent)}. ` : 'Whether it has bought is hidden. ',
        state?.bought
          ? `Bought for ${exact(price)} on trip ${exact(state.boughtOn)}.`
          : `The skis cost ${exact(price)}.`,
      ),
    ];
  }

  return {
    goal:
      `A skier rents for 1 a trip, or buys once for ${exact(price)}, and cannot know how long the season lasts. ` +
      'You decide that. End it when the skier will regret their choices most.',
    size: 3,
    start: () => ({ trips: 0, bought: false, boughtOn: 0 }),
    apply(/** @type {Skier} */ skier, _, { buy }) {
      skier.trips += 1;
      if (buy) Object.assign(skier, { bought: true, boughtOn: skier.trips });
    },
    board,
    picker: ({ pick }) =>
      pick &&
      h('button', { class: 'primary large', 'data-digit': 1, onclick: () => pick(1) }, 'One more trip'),
    name: () => 'a trip',
    tell: ({ bought }, _, { buy }) => (buy ? 'bought the skis' : bought ? 'used the skis it owns' : 'rented'),
    spared: () => 'it would have bought on the first trip',
    choices: ({ bought }) =>
      bought
        ? [{ label: 'Use your skis', action: { buy: false } }]
        : [
            { label: 'Rent for 1', action: { buy: false } },
            { label: `Buy for ${exact(price)}`, action: { buy: true } },
          ],
    some: () => [1],
    finish: 'End the season',
  };
}
