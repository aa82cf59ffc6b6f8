// Fields, and buttons and forms that call the server and say why it refused.

import { h } from '../lib/dom.js';
import { parseKeepingSeeds } from '../lib/json.js';
import { explain } from './states.js';

/** @import { Child, Children, Props } from '../lib/dom.js' */

let fields = 0;

/**
 * @param {string} label
 * @param {HTMLElement} input
 * @param {Child} [hint]
 */
export function field(label, input, hint) {
  input.id ||= `field-${++fields}`;
  if (hint) input.setAttribute('aria-describedby', `${input.id}-hint`);
  return h(
    'div',
    { class: ['field', input instanceof HTMLTextAreaElement && 'wide'] },
    h('label', { for: input.id }, label),
    input,
    hint ? h('small', { id: `${input.id}-hint` }, hint) : null,
  );
}

/**
 * @param {[value: string, label: string][]} options
 * @param {string | null | undefined} chosen
 * @param {Props} [props]
 */
export const select = (options, chosen, props = {}) =>
  h(
    'select',
    props,
    options.map(([value, label]) => h('option', { value, selected: value === chosen }, label)),
  );

/** @type {(value: unknown, props?: Props) => HTMLInputElement} */
export const numberInput = (value, props = {}) =>
  h('input', { type: 'number', value: String(value ?? ''), ...props });

/** @param {HTMLInputElement} input */
export const numberIn = (input) => (input.value === '' ? undefined : input.valueAsNumber);

/** @type {(title: string, ...children: Children) => HTMLElement} */
export const group = (title, ...children) =>
  h('fieldset', { class: 'card' }, h('legend', {}, title), h('div', { class: 'fields' }, children));

export const errorMessage = () => h('p', { class: 'error', role: 'alert' });

/**
 * Runs `work`, once at a time, and puts what goes wrong into `alert`.
 * @param {HTMLElement} control
 * @param {HTMLElement} alert
 * @param {() => unknown} work
 */
async function attempt(control, alert, work) {
  if (control.ariaBusy) return;
  control.ariaBusy = 'true';
  alert.textContent = '';
  try {
    await work();
  } catch (error) {
    alert.textContent = explain(error);
  } finally {
    control.ariaBusy = null;
  }
}

/**
 * @param {() => unknown} submit
 * @param {Props} props
 * @param {Children} children
 */
export function form(submit, props, ...children) {
  const alert = errorMessage();
  const element = h('form', props, children, alert);
  element.onsubmit = (event) => {
    event.preventDefault();
    attempt(element, alert, submit);
  };
  return element;
}

/** @param {string} label */
export const submitButton = (label) => h('button', { class: 'primary' }, label);

/**
 * A button whose work may fail.
 * @param {string} label
 * @param {() => unknown} work
 * @param {Props} [props]
 */
export function action(label, work, props = {}) {
  // `patch` may move this handler to an older button, so it finds its elements through the event.
  /** @param {{currentTarget: HTMLElement}} event */
  const onclick = ({ currentTarget }) =>
    attempt(currentTarget, /** @type {HTMLElement} */ (currentTarget.nextSibling), work);
  return h(
    'div',
    { class: 'action' },
    h('button', { type: 'button', onclick, ...props }, label),
    errorMessage(),
  );
}

/**
 * @param {string} name What the text is, for the message.
 * @param {string} text
 */
export function parseJson(name, text) {
  try {
    return parseKeepingSeeds(text);
  } catch (error) {
    throw new Error(`${name} is not valid JSON: ${explain(error)}`, { cause: error });
  }
}

/**
 * Opens a modal dialog. It resolves to whether `content` called `done`.
 * @param {string} title
 * @param {(done: () => void) => Child} content
 * @returns {Promise<boolean>}
 */
export function ask(title, content) {
  /** @type {HTMLDialogElement} */
  const dialog = h(
    'dialog',
    { 'aria-label': title },
    h('h2', {}, title),
    content(() => dialog.close('done')),
    h('button', { class: 'close quiet', 'aria-label': 'Close', onclick: () => dialog.close() }, '×'),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === 'done');
    };
  });
}

/** @type {(title: string, warning: string, label: string) => Promise<boolean>} */
export const confirmed = (title, warning, label) =>
  ask(title, (done) =>
    form(done, { class: 'stack' }, h('p', {}, warning), h('div', {}, submitButton(label))),
  );

/** @type {(input: HTMLInputElement, label: Child) => HTMLElement} */
export const checkField = (input, label) => h('label', { class: 'check' }, input, label);

/** @param {boolean} [checked] */
export const checkbox = (checked) => h('input', { type: 'checkbox', checked });
