// A cache as the steps tell it, and its slots as a board.

import { h } from '../lib/dom.js';
import { exact, listed, range } from '../lib/format.js';

/** @import { View } from './index.js' */

/** @typedef {{page: number, loaded: number, used: number}} Slot */

/**
 * @typedef {object} Cache
 * @property {(Slot | null)[]} slots
 * @property {Map<number, number>} slotOf
 * @property {number[]} vacated Slots that a flush left empty, to be filled from the end.
 * @property {number} time
 * @property {number} phase When the marks were last erased: a page used since then is marked.
 * @property {number} marked
 */

const MOST_SLOTS = 32;

/** @returns {Cache} */
export const emptyCache = () => ({ slots: [], slotOf: new Map(), vacated: [], time: 0, phase: 0, marked: 0 });

/**
 * @param {Cache} cache
 * @param {number} page
 * @param {number[]} evicted
 */
export function serve(cache, page, evicted) {
  const time = ++cache.time;
  if (evicted.length && cache.marked === cache.slotOf.size) Object.assign(cache, { phase: time, marked: 0 });
  for (const victim of evicted.toReversed()) {
    const at = cache.slotOf.get(victim) ?? 0;
    cache.slotOf.delete(victim);
    cache.slots[at] = null;
    cache.vacated.push(at);
  }
  const at = cache.slotOf.get(page) ?? cache.vacated.pop() ?? cache.slots.length;
  const old = cache.slots[at];
  if (!old || old.used < cache.phase) cache.marked += 1;
  cache.slots[at] = { page, loaded: old?.loaded ?? time, used: time };
  cache.slotOf.set(page, at);
}

/**
 * @param {View} view
 * @param {number} capacity
 * @param {(slot: Slot, cache: Cache) => string} note What decides a page's fate, such as its mark.
 */
export function cacheBoard({ state, request, action }, capacity, note) {
  /** @type {Cache | null} */
  const cache = state;
  // Of a large cache, the slots around the one that the step touched.
  const first = MOST_SLOTS * Math.floor((cache?.slotOf.get(request) ?? 0) / MOST_SLOTS);
  const count = Math.min(MOST_SLOTS, capacity - first);

  /** @param {number} at */
  function tile(at) {
    const slot = cache?.slots[at];
    if (!cache) return h('li', { class: 'slot veiled', 'aria-label': 'hidden' }, h('b', {}, '?'));
    if (!slot) return h('li', { class: 'slot vacant' }, h('small', {}, 'empty'));
    const event = slot.page === request && (action.miss ? 'miss' : 'hit');
    return h(
      'li',
      { class: ['slot', event], 'data-key': event && cache.time },
      h('small', { class: 'event' }, event),
      h('b', { class: slot.page > 9999 && 'long' }, slot.page),
      h('small', {}, note(slot, cache)),
    );
  }

  /** @type {number[]} */
  const evicted = action?.evicted ?? [];
  return [
    h(
      'ol',
      { class: ['slots', capacity > 8 && 'dense'], style: `--count: ${count}`, 'aria-label': 'Cache' },
      range(count, first).map(tile),
    ),
    h(
      'p',
      { class: 'caption' },
      count < capacity && `Slots ${exact(first + 1)} to ${exact(first + count)} of ${exact(capacity)}. `,
      !cache && 'The cache is hidden.',
      evicted.length > 0 && ['Evicted ', h('span', { class: 'evicted' }, listed(evicted))],
    ),
  ];
}
