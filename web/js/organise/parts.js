// Pieces of an organiser's forms.

import { call, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { navigate, redraw } from '../lib/router.js';
import { session } from '../lib/session.js';
import { heading } from '../ui/bits.js';
import { action, ask, confirmed, field, form, submitButton } from '../ui/forms.js';
import { empty } from '../ui/states.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Match, Student } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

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
      h('div', { class: old && 'wide' }, field('Name', name)),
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
 * @param {Child} [fields] What else is asked.
 */
export function ruling(label, consequence, act, fields) {
  async function onclick() {
    const reason = h('input');
    /** @param {() => void} done */
    const content = (done) =>
      form(
        () => act(reason.value || undefined).then(done),
        { class: 'stack' },
        h('p', {}, consequence),
        fields,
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
  ({ id, voided, ranked }) =>
    voided
      ? 'voided'
      : ranked &&
        ruling('Void', `Match ${id} ends if it is live, and counts for nothing.`, (reason) =>
          post(`/v1/matches/${id}/void`, { reason }),
        ),
  'number',
];

/**
 * A button that asks before doing what cannot be undone.
 * @param {string} label
 * @param {string} consequence
 * @param {() => Promise<unknown>} act
 */
export const guarded = (label, consequence, act) =>
  action(label, async () => (await confirmed(`${label}?`, consequence, label)) && act());

/**
 * What can be done with a challenge or a tournament as a whole: publishing, archiving and deleting it.
 * @param {{draft: boolean, archived: boolean}} item
 * @param {string} path Its route in the API.
 * @param {{archive: boolean, list: string, loss: string}} how Whether it may be archived now, the page
 *   that lists it, and what deleting it takes along.
 */
export function lifecycleButtons({ draft, archived }, path, { archive, list, loss }) {
  /** @param {object} body */
  const change = (body) => () => call('PATCH', path, { body }).then(redraw);
  return [
    draft && action('Publish', change({ draft: false }), { class: 'primary' }),
    archive &&
      !draft &&
      action(archived ? 'Take out of the archive' : 'Archive', change({ archived: !archived })),
    guarded('Delete', `${loss} This cannot be undone.`, () =>
      call('DELETE', path).then(() => navigate(list)),
    ),
  ];
}

/**
 * An input in the browser's own time zone. Left alone, it gives back its time to the millisecond.
 * @param {string | null | undefined} time RFC 3339.
 * @param {boolean} required
 */
export function timeInput(time, required) {
  const date = new Date(time ?? 0);
  const value = time
    ? new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16)
    : '';
  const input = h('input', { type: 'datetime-local', value, required });
  const read = () =>
    input.value === value ? (time ?? null) : input.value ? new Date(input.value).toISOString() : null;
  return { input, read };
}

/** @param {Student} student */
export const identityOf = ({ student_id, email }) =>
  h('small', { class: 'muted' }, h('bdi', {}, [student_id, email].filter(Boolean).join(' · ')));
