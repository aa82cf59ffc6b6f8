// A leaderboard or standings: live, paged, around the viewer if they like, and as CSV.

import { withQuery } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { badge, download, playerLink } from './bits.js';
import { empty } from './states.js';
import { pagedList, table } from './table.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Column } from './table.js' */

/**
 * @template {{rank?: number, player?: string, builtIn?: string}} Row
 * @param {object} board
 * @param {string} board.title
 * @param {string} board.path
 * @param {AbortSignal} board.signal
 * @param {Column<Row>[]} board.columns Those after the rank and the player.
 * @param {string} board.none
 * @param {(items: Row[], page: any) => Row[]} [board.rows] Adds rows that are not players'.
 * @param {(page: any) => Child} [board.note] What to say above the rows.
 */
export function ranking({ title, path, signal, columns, none, note, rows = (items) => items }) {
  const me = session.player?.name;
  const body = h('div');
  let replaced = new AbortController();

  /** @type {Column<Row>[]} */
  const first = [
    ['Rank', ({ rank }) => rank, 'rank'],
    ['Player', ({ player, builtIn }) => (player ? playerLink(player) : [builtIn, ' ', badge('built-in')])],
  ];

  /** @type {(items: Row[], page: any) => Child} */
  function draw(items, page) {
    const all = rows(items, page);
    return h(
      'div',
      { class: 'stack' },
      h('div', {}, note?.(page)),
      !items.length && empty(none),
      all.length > 0 &&
        table(title, [...first, ...columns], all, ({ player }) => player !== undefined && player === me),
    );
  }

  /** @param {string} [around] */
  function load(around) {
    replaced.abort();
    replaced = new AbortController();
    const both = AbortSignal.any([signal, replaced.signal]);
    show(body, pagedList({ path: withQuery(path, { around, limit: 25 }), signal: both, every: 3000, draw }));
  }
  load();

  const near = h('input', { type: 'checkbox' });
  near.onchange = () => load(near.checked ? me : undefined);
  return h(
    'section',
    { class: 'stack', 'aria-label': title },
    h(
      'div',
      { class: 'row spread' },
      h('h2', {}, title),
      h(
        'div',
        { class: 'row spread' },
        me !== undefined && h('label', { class: 'check' }, near, 'Around me'),
        download('CSV', withQuery(path, { format: 'csv' }), `${title.toLowerCase()}.csv`),
      ),
    ),
    body,
  );
}
