// Shows the page that the address names. src/http/pages.rs lists the same first segments.

import { empty, failure, loading } from '../ui/states.js';
import { byId, h, show } from './dom.js';

/** @import { Child } from './dom.js' */
/** @import { Visit } from './types.js' */

/** @typedef {[RegExp, () => Promise<{render: (visit: Visit) => Promise<Child> | Child}>]} Route */

/** @type {Route[]} */
let routes = [];
let leaving = new AbortController();
let shownAt = '';
/** @type {(signal: AbortSignal) => unknown} */
let onVisit;

const address = () => location.pathname + location.search;

/** Draws the current address afresh. The old page stays until then, and with it the scroll position. */
export async function redraw() {
  leaving.abort();
  leaving = new AbortController();
  shownAt = address();
  const { signal } = leaving;
  const main = byId('main');
  const path = location.pathname.replace(/(.)\/$/, '$1');
  // The form at /new/tournament belongs under /tournaments.
  const home = path
    .replace(/^\/new\/(.+)/, '/$1s')
    .split('/', 2)
    .join('/');
  for (const link of document.querySelectorAll('.masthead a:not(.brand)')) {
    link.ariaCurrent = link.getAttribute('href') === home ? 'page' : null;
  }
  onVisit(signal);
  const page = await build(path, signal).catch((error) => failure(error, () => location.reload(), 'h1'));
  if (signal.aborted) return;
  show(main, page);
  document.title = path === '/' ? 'Nemesis' : `${main.querySelector('h1')?.textContent} · Nemesis`;
}

/** @type {(path: string, signal: AbortSignal) => Promise<Child>} */
async function build(path, signal) {
  for (const [pattern, load] of routes) {
    const found = pattern.exec(path);
    if (!found) continue;
    const name = decodeURIComponent(found[1] ?? '');
    return (await load()).render({ name, query: new URLSearchParams(location.search), signal });
  }
  return [
    h('h1', {}, 'No such page'),
    empty('Nothing lives at this address. ', h('a', { href: '/' }, 'Go home')),
  ];
}

/** Leaves the old page at once, and draws the current address. */
function visit() {
  show(byId('main'), loading());
  return redraw();
}

/** @param {string} path */
export async function navigate(path) {
  history.pushState(null, '', path);
  scrollTo(0, 0);
  byId('main').focus({ preventScroll: true });
  await visit();
}

/** @param {string} path Goes into the address bar, while the page stays as it is. */
export function rename(path) {
  if (path === address()) return;
  history.replaceState(null, '', path);
  shownAt = address();
}

/**
 * @param {Route[]} table
 * @param {typeof onVisit} listener Called whenever a page is drawn.
 */
export function start(table, listener) {
  [routes, onVisit] = [table, listener];
  addEventListener('popstate', () => address() !== shownAt && visit());
  document.addEventListener('click', (event) => {
    const link = event.target instanceof Element ? event.target.closest('a') : null;
    const plain = !(
      event.metaKey ||
      event.ctrlKey ||
      event.shiftKey ||
      event.altKey ||
      event.defaultPrevented
    );
    if (!link || !plain || link.hash || link.origin !== location.origin) return;
    if (!routes.some(([pattern]) => pattern.test(link.pathname))) return;
    event.preventDefault();
    navigate(link.pathname + link.search);
  });
  visit();
}
