// Tables, and lists from the server that page and keep themselves current.

import { get, sleep, withQuery } from '../lib/api.js';
import { h, patch } from '../lib/dom.js';
import { action } from './forms.js';
import { empty, later } from './states.js';

/** @import { Child } from '../lib/dom.js' */

/**
 * A title, a cell, and classes: `number` aligns right, and `minor` is dropped on a phone.
 * @template T
 * @typedef {[title: string, cell: (item: T) => Child, classes?: string]} Column
 */

/**
 * @template T
 * @param {string} label
 * @param {Column<T>[]} columns
 * @param {T[]} items
 * @param {(item: T) => boolean} [current] Picks out the viewer's own row, or the step on show.
 */
export function table(label, columns, items, current) {
  /** @param {T} item */
  const row = (item) =>
    h(
      'tr',
      { 'aria-current': current?.(item) && 'true' },
      columns.map(([, cell, classes]) => h('td', { class: classes }, cell(item))),
    );
  return h(
    'div',
    { class: 'table' },
    h(
      'table',
      { 'aria-label': label },
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          columns.map(([title, , classes]) => h('th', { scope: 'col', class: classes }, title)),
        ),
      ),
      h('tbody', {}, items.map(row)),
    ),
  );
}

/**
 * @template T
 * @param {object} list
 * @param {string} list.path
 * @param {AbortSignal} list.signal
 * @param {(items: T[], page: any) => Child} list.draw
 * @param {Child} [list.none] What to say in place of drawing, if there are no items.
 * @param {number} [list.every] Reads the pages on show again after so many milliseconds.
 * @param {boolean} [list.more] Whether further pages are offered.
 */
export function pagedList({ path, signal, draw, none, every, more = true }) {
  const body = h('div');
  /** @type {{items: T[], next: string | null}[]} */
  let pages = [];
  /** @param {string | null} [cursor] */
  const read = (cursor) => get(withQuery(path, { cursor }), { signal });
  const next = action('Show more', async () => update([...pages, await read(pages.at(-1)?.next)]));

  /** @param {typeof pages} fresh */
  function update(fresh) {
    pages = fresh;
    const items = pages.flatMap((page) => page.items);
    if (items.length || !none) patch(body, draw(items, pages[0]));
    else if (!body.querySelector('.empty')) body.replaceChildren(empty(none));
    next.hidden = !more || !pages.at(-1)?.next;
  }

  async function refresh() {
    const [before, fresh] = [pages, [await read()]];
    while (fresh.length < before.length && fresh.at(-1).next) fresh.push(await read(fresh.at(-1).next));
    if (pages === before) update(fresh);
  }

  /** @param {number} pause */
  async function follow(pause) {
    for (await sleep(pause); !signal.aborted; await sleep(pause)) {
      if (document.hidden) continue;
      stale.hidden = await refresh().then(
        () => true,
        () => false,
      );
    }
  }

  const stale = h('p', { class: 'notice', role: 'status', hidden: true }, 'Not up to date: reconnecting…');
  return later(async () => {
    await refresh();
    if (every) follow(every);
    return h('div', { class: 'stack' }, stale, body, next);
  });
}
