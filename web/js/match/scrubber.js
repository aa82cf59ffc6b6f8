// Moving through a match's steps: a slider, buttons and automatic play.

import { h } from '../lib/dom.js';
import { exact } from '../lib/format.js';
import { numberInput } from '../ui/forms.js';

/** Steps a second. */
const SPEEDS = [1, 4, 20, 200, 2000];

/**
 * @param {(step: number) => void} seek
 * @param {AbortSignal} signal
 */
export function scrubber(seek, signal) {
  let [cursor, last, timer] = [0, 0, 0];

  /** @param {number} step */
  const go = (step) => seek((cursor = Math.max(0, Math.min(last, Math.round(step) || 0))));

  function pause() {
    clearInterval(timer);
    timer = 0;
    toggle.textContent = 'Play';
  }

  function play() {
    pause();
    const rate = Number(speed.value);
    if (cursor >= last) go(0);
    toggle.textContent = 'Pause';
    const interval = Math.max(50, 1000 / rate);
    timer = setInterval(() => (cursor < last ? go(cursor + (rate * interval) / 1000) : pause()), interval);
  }

  /** @param {number} step */
  function jump(step) {
    pause();
    go(step);
  }

  /** @type {(symbol: string, label: string, to: () => number) => HTMLElement} */
  const button = (symbol, label, to) =>
    h('button', { class: 'icon', 'aria-label': label, title: label, onclick: () => jump(to()) }, symbol);

  const toggle = h('button', { class: 'toggle', onclick: () => (timer ? pause() : play()) }, 'Play');
  const speed = h(
    'select',
    { 'aria-label': 'Speed', onchange: () => timer && play() },
    SPEEDS.map((rate) => h('option', { value: rate }, `${exact(rate)}/s`)),
  );
  const slider = h('input', { type: 'range', min: 0, 'aria-label': 'Replay position' });
  slider.oninput = () => jump(slider.valueAsNumber);
  const number = numberInput(0, { min: 0, 'aria-label': 'Go to step' });
  number.onchange = () => jump(number.valueAsNumber);
  const total = h('span', { class: 'muted' });
  signal.addEventListener('abort', pause);

  return {
    element: h(
      'div',
      { class: 'scrubber' },
      slider,
      h(
        'div',
        { class: 'row' },
        button('«', 'First step', () => 0),
        button('‹', 'Previous step', () => cursor - 1),
        toggle,
        button('›', 'Next step', () => cursor + 1),
        button('»', 'Latest step', () => last),
      ),
      h('div', { class: 'row' }, speed, h('span', { class: 'muted' }, 'Step'), number, total),
    ),
    jump,
    /** @param {number} change */
    nudge: (change) => jump(cursor + change),
    playing: () => timer !== 0,
    /** @type {(at: number, of: number) => void} */
    update(at, of) {
      const moved = at !== cursor;
      [cursor, last] = [at, of];
      slider.max = number.max = String(of);
      slider.value = String(at);
      // Steps that arrive must not overwrite what is being typed.
      if (document.activeElement !== number || (moved && at < of)) number.value = String(at);
      total.textContent = `of ${exact(of)}`;
    },
  };
}
