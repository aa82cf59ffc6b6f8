// A leaderboard or standings: live, paged, around the viewer if they like, and as CSV.

import { withQuery } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { download, playerLink } from './bits.js';
import { pagedList, table } from './table.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Column } from './table.js' */

/**
 * @template {{rank: number, player: string}} Row
 * @param {object} board
 * @param {string} board.title
 * @param {string} board.path
 * @param {AbortSignal} board.signal
 * @param {Column<Row>[]} board.columns Those after the rank and the player.
 * @param {string} board.none
 * @param {(page: any) => Child} [board.note] What to say above the rows.
 */
export function ranking({ title, path, signal, columns, none, note }) {
  const me = session.player?.name;
  const body = h('div');
  let replaced = new AbortController();

  /** @type {(rows: Row[], page: any) => Child} */
  const draw = (rows, page) =>
    h(
      'div',
      { class: 'stack' },
      h('div', {}, note?.(page)),
      table(
        title,
        [['Rank', ({ rank }) => rank, 'rank'], ['Player', ({ player }) => playerLink(player)], ...columns],
        rows,
        ({ player }) => player === me,
      ),
    );

  /** @param {string} [around] */
  function load(around) {
    replaced.abort();
    replaced = new AbortController();
    const both = AbortSignal.any([signal, replaced.signal]);
    show(
      body,
      pagedList({ path: withQuery(path, { around, limit: 25 }), signal: both, every: 3000, draw, none }),
    );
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
