// What its organiser sees of a challenge, and can change.

import { call, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/router.js';
import { card, prose } from '../ui/bits.js';
import { action, form } from '../ui/forms.js';
import { identityFields, lifecycleButtons } from './parts.js';

/** @import { Challenge } from '../lib/types.js' */

/** @param {Challenge} challenge */
export const warnings = ({ warnings }) =>
  warnings.map(({ detail }) =>
    h('p', { class: 'notice' }, h('b', {}, 'For the organiser: '), prose(sentence(detail))),
  );

/** @type {(challenge: Challenge, path: string) => HTMLElement} */
export function challengeAdmin(challenge, path) {
  const identity = identityFields(challenge);
  const save = () => call('PATCH', path, { body: identity.read() }).then(redraw);
  return card(
    'Manage',
    challenge.draft && h('p', { class: 'muted' }, 'Only you can see and practise a draft.'),
    h(
      'div',
      { class: 'row' },
      lifecycleButtons(challenge, path, {
        archive: true,
        list: '/challenges',
        loss: 'Its matches and its leaderboard go with it.',
      }),
      action('Recompute', () => post(`${path}/recompute`).then(redraw)),
    ),
    h(
      'details',
      {},
      h('summary', {}, 'Edit the words'),
      form(save, { class: 'stack' }, identity.element, h('div', {}, h('button', {}, 'Save'))),
    ),
  );
}
