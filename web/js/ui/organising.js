// Pieces of an organiser's forms.

import { post, withQuery } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { redraw } from '../lib/router.js';
import { session } from '../lib/session.js';
import { code, heading, save } from './bits.js';
import { ask, field, form, submitButton } from './forms.js';
import { empty } from './states.js';

/** @import { Match } from '../lib/types.js' */
/** @import { Column } from './table.js' */

/** @param {string} title What stands in for an organiser's page, for anyone else. */
export const organisersOnly = (title) => [
  heading(title),
  empty(
    session.organises
      ? 'Only its own organiser can do this. '
      : 'This is for organisers; an administrator can make you one. ',
    h('a', { href: '/account' }, 'Your account'),
  ),
];

/**
 * A name, a slug that follows it until it is edited, and a description.
 * @param {{name: string, slug: string, description: string}} [old] With it, the slug is not asked for.
 */
export function identityFields(old) {
  const name = h('input', { required: true, maxlength: 200, value: old?.name });
  const slug = h('input', { required: true, maxlength: 64, spellcheck: 'false' });
  const description = h('textarea', { rows: 3 }, old?.description);
  name.oninput = () => {
    slug.value = (
      name.value
        .normalize('NFD')
        .replace(/\p{M}/gu, '')
        .toLowerCase()
        .match(/[a-z0-9]+/g) ?? []
    )
      .join('-')
      .slice(0, 64);
  };
  slug.oninput = () => (name.oninput = null);
  return {
    element: [
      field('Name', name),
      !old && field('Slug', slug, 'Its name in addresses, and for bots.'),
      field('Description', description),
    ],
    read: () => ({ name: name.value, description: description.value, ...(!old && { slug: slug.value }) }),
  };
}

/**
 * A button that asks for a reason, which goes into the audit log, and then acts.
 * @param {string} label
 * @param {string} consequence
 * @param {(reason: string | undefined) => Promise<unknown>} act
 */
export function ruling(label, consequence, act) {
  async function onclick() {
    const reason = h('input');
    /** @param {() => void} done */
    const content = (done) =>
      form(
        () => act(reason.value || undefined).then(done),
        { class: 'stack' },
        h('p', {}, consequence),
        field('Reason (optional)', reason, 'It goes into the audit log.'),
        h('div', {}, submitButton(label)),
      );
    if (await ask(`${label}?`, content)) await redraw();
  }
  return h('button', { type: 'button', onclick }, label);
}

/** @type {Column<Match>} */
export const voidColumn = [
  'Ruling',
  ({ id, voided }) =>
    voided
      ? 'voided'
      : ruling('Void', `Match ${id} ends if it is live, and counts for nothing.`, (reason) =>
          post(`/v1/matches/${id}/void`, { reason }),
        ),
  'number',
];

/** @param {string} [tournament] The slug of one to enter everyone in. */
export function rosterForm(tournament) {
  const file = h('input', { type: 'file', accept: '.csv,.tsv,.txt', required: true });
  const column = h('input');
  const existing = h('input', { type: 'checkbox' });
  const result = h('div', { class: 'stack' });
  async function enrol() {
    const query = {
      tournament,
      column: column.value,
      existing: existing.checked ? 'true' : null,
      format: 'csv',
    };
    const tokens = await post(withQuery('/v1/roster', query), file.files?.[0], { as: 'blob' });
    // They are shown once, and leaving the page must not lose them.
    save('tokens.csv', tokens);
    show(
      result,
      h(
        'p',
        { class: 'notice' },
        'These tokens are shown only now. They are also in your downloads, as tokens.csv.',
      ),
      code(await tokens.text()),
    );
  }
  return form(
    enrol,
    { class: 'stack' },
    field('Roster', file, 'A CSV file with a name in each row, as a spreadsheet saves it.'),
    field('Column (optional)', column, 'The heading over the names, if it is an unusual one.'),
    h('label', { class: 'check' }, existing, 'Accept names that someone has registered already'),
    h('div', {}, h('button', {}, 'Enrol')),
    result,
  );
}
