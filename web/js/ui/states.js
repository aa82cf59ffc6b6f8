// What stands in for content that is loading, missing or broken.

import { Problem } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { sentence } from '../lib/format.js';

/** @import { Child, Children } from '../lib/dom.js' */

export const loading = () => h('p', { class: 'loading', role: 'status' }, 'Loading…');

/** @param {Children} children */
export const empty = (...children) => h('p', { class: 'empty' }, children);

/** @param {unknown} error */
export const explain = (error) => sentence(error instanceof Error ? error.message : String(error));

/**
 * @param {unknown} error
 * @param {() => unknown} retry
 * @param {'h1' | 'strong'} [heading]
 */
export function failure(error, retry, heading = 'strong') {
  const missing = error instanceof Problem && error.status === 404;
  return h(
    'div',
    { class: 'failure', role: 'alert' },
    h(heading, {}, missing ? 'Not found' : 'This did not load'),
    h('p', {}, explain(error)),
    missing ? h('a', { href: '/' }, 'Go home') : h('button', { type: 'button', onclick: retry }, 'Try again'),
  );
}

/**
 * A part of a page that loads by itself, and fails by itself.
 * @param {() => Promise<Child>} load
 */
export function later(load) {
  const box = h('div');
  const attempt = () => {
    show(box, loading());
    load().then(
      (content) => show(box, content),
      (error) => show(box, failure(error, attempt)),
    );
  };
  attempt();
  return box;
}
