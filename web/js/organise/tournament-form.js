// The fields of a tournament, for creating one and for editing it.

import { FORMATS } from '../contest/tournament-rules.js';
import { h } from '../lib/dom.js';
import { checkField, checkbox, field, group, numberInput, select } from '../ui/forms.js';
import { challengeChoices } from './challenge-choices.js';
import { identityFields, timeInput } from './parts.js';

/** @import { Challenge, Tournament } from '../lib/types.js' */

const DAY_MS = 86_400_000;

/** @type {Record<string, [label: string, hint: string]>} */
const AUDIENCES = {
  private: ['Private: a class that I enrol', 'Only you and the entrants see it, its matches and its names.'],
  invited: ['Public, by invitation', 'You enter the players. Anyone can read their names and points.'],
  open: ['Public, and open to all', 'Anyone can join, and read the names and points.'],
};

/** @param {number} ms */
function secondsInput(ms) {
  const input = numberInput(ms / 1000, { min: 0, step: 'any', required: true });
  return { input, read: () => Math.round(1000 * input.valueAsNumber) };
}

/**
 * @param {Challenge[]} challenges Those to choose from.
 * @param {Tournament} [old]
 */
export function tournamentForm(challenges, old) {
  const identity = identityFields(old);
  const format = select(
    Object.entries(FORMATS).map(([format, { title }]) => [format, title]),
    old?.format,
    { disabled: old !== undefined },
  );
  const audience = select(
    Object.entries(AUDIENCES).map(([audience, [label]]) => [audience, label]),
    !old || old.private ? 'private' : old.invitation_only ? 'invited' : 'open',
  );
  const [formatHint, audienceHint] = [h('span'), h('span')];
  const attempts = numberInput(old?.attempts ?? 10, { min: 1, required: true });
  const [initial, increment, move] = [
    old?.clock?.initial_ms ?? 60_000,
    old?.clock?.increment_ms ?? 100,
    old?.move_ms ?? 10_000,
  ].map(secondsInput);
  const gauntletFields = h(
    'div',
    { class: 'contents' },
    field('Attempts', attempts, 'For each entrant, on each challenge.'),
  );
  const clockFields = h(
    'div',
    { class: 'contents' },
    field('Seconds on each clock', initial.input),
    field('Seconds added a move', increment.input),
    field('Most seconds for one move', move.input),
  );
  const starts = timeInput(old?.starts_at ?? new Date().toISOString(), true);
  const ends = timeInput(old?.ends_at ?? new Date(Date.now() + DAY_MS).toISOString(), true);
  const freezes = timeInput(old?.freeze_at, false);
  const draft = checkbox();
  const choices = challengeChoices(challenges, old);

  function onchange() {
    const gauntlet = format.value === 'gauntlet';
    formatHint.textContent = FORMATS[format.value].summary;
    audienceHint.textContent = AUDIENCES[audience.value][1];
    audienceHint.className = audience.value === 'private' ? '' : 'caution';
    clockFields.hidden = initial.input.disabled = increment.input.disabled = move.input.disabled = gauntlet;
    gauntletFields.hidden = attempts.disabled = !gauntlet;
    choices.adapt(gauntlet);
  }
  onchange();

  const read = () => ({
    ...identity.read(),
    format: format.value,
    challenges: choices.slugs(),
    starts_at: starts.read(),
    ends_at: ends.read(),
    freeze_at: freezes.read(),
    private: audience.value === 'private',
    invitation_only: audience.value !== 'open',
    ...(!old && { draft: draft.checked }),
    ...(format.value === 'gauntlet'
      ? { attempts: attempts.valueAsNumber, targets: choices.targets() }
      : { clock: { initial_ms: initial.read(), increment_ms: increment.read() }, move_ms: move.read() }),
  });

  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const element = h(
    'div',
    { class: 'stack', onchange },
    group(
      'What it is',
      identity.element,
      h('div', { class: 'wide' }, field('Format', format, formatHint)),
      gauntletFields,
      clockFields,
    ),
    group(
      'When, and for whom',
      h('div', { class: 'wide' }, field('Who sees it', audience, audienceHint)),
      field('Starts', starts.input, `Times are in ${zone}.`),
      field('Ends', ends.input, 'Live matches end then too.'),
      field('Scoreboard freezes (optional)', freezes.input, 'From then on, only you see new results.'),
      !old && h('div', { class: 'wide' }, checkField(draft, 'Keep it as a draft, which only I see')),
    ),
    group('Challenges', choices.element),
  );
  return { element, read };
}
