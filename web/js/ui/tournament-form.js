// The fields of a tournament, for creating one and for editing it.

import { h } from '../lib/dom.js';
import { field, group, numberInput, select } from './forms.js';
import { identityFields } from './organising.js';

/** @import { Challenge, Tournament } from '../lib/types.js' */

const HOUR_MS = 3_600_000;

/** @type {Record<string, string>} */
export const FORMATS = {
  gauntlet: 'Every entrant plays each challenge against its built-in algorithm.',
  round_robin: 'Each adversary bot plays each algorithm bot, on every challenge.',
};

/**
 * An input in the browser's own time zone. Left alone, it gives back its time to the millisecond.
 * @param {string | null | undefined} time RFC 3339.
 * @param {boolean} required
 */
function timeInput(time, required) {
  const date = new Date(time ?? 0);
  const value = time
    ? new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16)
    : '';
  const input = h('input', { type: 'datetime-local', value, required });
  const read = () =>
    input.value === value ? (time ?? null) : input.value ? new Date(input.value).toISOString() : null;
  return { input, read };
}

/**
 * @param {Challenge[]} challenges All that there are.
 * @param {Tournament} [old]
 */
export function tournamentForm(challenges, old) {
  const identity = identityFields(old);
  const format = select(
    [
      ['gauntlet', 'Gauntlet'],
      ['round_robin', 'Round robin'],
    ],
    old?.format,
    { disabled: old !== undefined },
  );
  const hint = h('span');
  const attempts = numberInput(old?.attempts ?? 10, { min: 1, required: true });
  const initial = numberInput((old?.clock?.initial_ms ?? 60_000) / 1000, {
    min: 0.1,
    step: 'any',
    required: true,
  });
  const increment = numberInput((old?.clock?.increment_ms ?? 100) / 1000, {
    min: 0,
    step: 'any',
    required: true,
  });
  const gauntletFields = h(
    'div',
    { class: 'contents' },
    field('Attempts', attempts, 'For each entrant, on each challenge.'),
  );
  const clockFields = h(
    'div',
    { class: 'contents' },
    field('Seconds on each clock', initial),
    field('Seconds added a move', increment),
  );
  function adapt() {
    hint.textContent = FORMATS[format.value];
    clockFields.hidden = initial.disabled = increment.disabled = format.value === 'gauntlet';
    gauntletFields.hidden = attempts.disabled = !clockFields.hidden;
  }
  format.onchange = adapt;
  adapt();

  const starts = timeInput(old?.starts_at ?? new Date().toISOString(), true);
  const ends = timeInput(old?.ends_at ?? new Date(Date.now() + 24 * HOUR_MS).toISOString(), true);
  const freezes = timeInput(old?.freeze_at, false);
  const invited = h('input', { type: 'checkbox', checked: old?.invitation_only });
  const boxes = challenges.map(({ slug }) =>
    h('input', { type: 'checkbox', value: slug, checked: old?.challenges.includes(slug) }),
  );

  function read() {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    const clock = {
      initial_ms: Math.round(1000 * initial.valueAsNumber),
      increment_ms: Math.round(1000 * increment.valueAsNumber),
    };
    return {
      ...identity.read(),
      format: format.value,
      challenges: [
        ...new Set([...(old?.challenges ?? []).filter((slug) => ticked.includes(slug)), ...ticked]),
      ],
      starts_at: starts.read(),
      ends_at: ends.read(),
      freeze_at: freezes.read(),
      invitation_only: invited.checked,
      ...(format.value === 'gauntlet' ? { attempts: attempts.valueAsNumber } : { clock }),
    };
  }

  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const element = [
    group(
      'What it is',
      identity.element,
      h('div', { class: 'wide' }, field('Format', format, hint)),
      gauntletFields,
      clockFields,
    ),
    group(
      'When, and for whom',
      field('Starts', starts.input, `Times are in ${zone}.`),
      field('Ends', ends.input, 'Live matches end then too.'),
      field('Scoreboard freezes (optional)', freezes.input, 'From then on, only you see new results.'),
      h('label', { class: 'check wide' }, invited, 'By invitation only'),
    ),
    group(
      'Challenges',
      h(
        'div',
        { class: 'checks wide' },
        challenges.map(({ name }, at) => h('label', { class: 'check' }, boxes[at], name)),
      ),
    ),
  ];
  return { element, read };
}
