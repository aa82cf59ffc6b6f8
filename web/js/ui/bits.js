// Small pieces that many pages share.

import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { moment, relative, words } from '../lib/format.js';
import { action } from './forms.js';

/** @import { Child, Children } from '../lib/dom.js' */

/** @type {(title: Child, lead?: Child, ...actions: Children) => HTMLElement} */
export const heading = (title, lead, ...actions) =>
  h(
    'header',
    { class: 'heading' },
    h('div', {}, h('h1', {}, title), lead ? h('p', { class: 'lead' }, lead) : null),
    h('div', { class: 'row' }, actions),
  );

/** @type {(title: Child, ...children: Children) => HTMLElement} */
export const section = (title, ...children) =>
  h('section', { class: 'section' }, h('h2', {}, title), children);

/** @type {(title: Child, ...children: Children) => HTMLElement} */
export const card = (title, ...children) =>
  h('section', { class: 'card stack' }, h('h2', {}, title), children);

/** @param {string} status */
export const badge = (status) => h('span', { class: 'badge', 'data-status': status }, words(status));

/** @type {(collection: string, name: string) => string} */
export const pathTo = (collection, name) => `/${collection}/${encodeURIComponent(name)}`;

/** @param {string} name */
export const playerLink = (name) => h('a', { href: pathTo('players', name) }, h('bdi', {}, name));

/** @type {(href: string, label: string, primary?: boolean) => HTMLElement} */
export const linkButton = (href, label, primary) =>
  h('a', { class: ['button', primary && 'primary'], href }, label);

/** @param {string} time RFC 3339. */
export const when = (time) => h('time', { datetime: time, title: moment(time) }, relative(time));

/** @param {[string, Child][]} rows Those without a value are left out. */
export const facts = (rows) =>
  h(
    'dl',
    { class: 'facts' },
    rows.map(([name, value]) => (value || value === 0 ? [h('dt', {}, name), h('dd', {}, value)] : null)),
  );

/** @type {(label: string, value: Child, note?: Child, kind?: string) => HTMLElement} */
export const figure = (label, value, note, kind) =>
  h(
    'div',
    { class: ['figure', kind] },
    h('dt', {}, label),
    h('dd', {}, value),
    h('dd', { class: 'note' }, note),
  );

/** @param {string} text */
export const code = (text) => h('pre', { tabindex: 0 }, h('code', {}, text));

/** Terms joined by signs of arithmetic, such as `2 - 1/10`. */
const FORMULA = /((?<!\S)[\w()^.]{1,12}(?:(?: (?:[-−+×÷=<>≤≥]|[<>]=) |\/)[\w()^.]{1,12})+)/;
/** A longer one would not fit a phone's line. */
const LONGEST_FORMULA = 32;

/** @param {string} text Its formulas stay on one line. */
const withFormulas = (text) =>
  text
    .split(FORMULA)
    .map((part, index) =>
      index % 2 && part.length <= LONGEST_FORMULA ? h('span', { class: 'formula' }, part) : part,
    );

/** @param {string} text In which backticks enclose code. */
export const prose = (text) =>
  text.split('`').map((part, index) => (index % 2 ? h('code', {}, part) : withFormulas(part)));

/** @type {(label: string, text: () => string) => HTMLElement} */
export function copyButton(label, text) {
  const control = action(label, async () => {
    // Browsers offer the clipboard only over HTTPS and on localhost.
    if (!navigator.clipboard) return void prompt('Copy this:', text());
    await navigator.clipboard.writeText(text());
    button.textContent = 'Copied';
    setTimeout(() => (button.textContent = label), 1500);
  });
  const button = /** @type {HTMLElement} */ (control.firstChild);
  return control;
}

/** @type {(name: string, content: Blob) => void} */
export function save(name, content) {
  const href = URL.createObjectURL(content);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A plain link would not carry the token, and so would show less than the page does.
 * @type {(label: string, path: string, name: string) => HTMLElement}
 */
export const download = (label, path, name) =>
  action(label, async () => save(name, await get(path, { as: 'blob', timeout: 600_000 })));
