// Enrolling a class: who would be enrolled is shown first, and their slips afterwards.

import { post, withQuery } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { plural, sentence } from '../lib/format.js';
import { prose, save } from '../ui/bits.js';
import { action, checkField, checkbox, field, form, numberInput } from '../ui/forms.js';
import { signInLink } from '../ui/sign-in.js';
import { table } from '../ui/table.js';
import { identityOf } from './parts.js';
import { localWarning, showSlips } from './slips.js';

/** @import { Student, Tournament } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */
/** @import { Slip } from './slips.js' */

/** @typedef {Student & {line: number, name: string, token: string | null, account: 'new' | 'kept' | 'renewed'}} Enrolled */
/** @typedef {{line: number, text: string, reason: string}} Skipped */
/** @typedef {{items: Enrolled[], names_from: string, skipped: Skipped[], warnings: string[]}} EnrolledClass */

const ACCOUNTS = { new: 'new', kept: 'keeps its link', renewed: 'gets a new link' };

/** @type {Column<Enrolled>[]} */
const STUDENT_COLUMNS = [
  ['Line', ({ line }) => line, 'rank'],
  ['Student', (student) => [h('bdi', {}, student.name), h('div', {}, identityOf(student))]],
  ['Account', ({ account }) => ACCOUNTS[account]],
];

/** @type {Column<Skipped>[]} */
const SKIPPED_COLUMNS = [
  ['Line', ({ line }) => line, 'rank'],
  ['Skipped', ({ text }) => h('bdi', {}, text)],
  ['Why', ({ reason }) => reason],
];

/** @type {<T>(label: string, columns: Column<T>[], rows: T[]) => HTMLElement} */
const scrolling = (label, columns, rows) =>
  h(
    'div',
    { class: 'preview', role: 'region', 'aria-label': label, tabindex: 0 },
    table(label, columns, rows),
  );

/** @param {EnrolledClass} enrolled */
const preview = ({ items, names_from, skipped, warnings }) => [
  h('p', {}, `Nothing is made yet. The names come from ${names_from}.`),
  warnings.map((warning) => h('p', { class: 'notice' }, prose(sentence(warning)))),
  scrolling('Who would be enrolled', STUDENT_COLUMNS, items),
  skipped.length > 0 && scrolling('Rows that are not students', SKIPPED_COLUMNS, skipped),
];

/**
 * As the server writes its own: with a byte-order mark, and nothing that a spreadsheet would run.
 * @param {Enrolled[]} students
 */
function tokensCsv(students) {
  /** @param {string | null | undefined} text */
  const cell = (text) => `"${(text ?? '').replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  const rows = students.map(({ name, token, student_id, email }) =>
    [name, token, student_id, email, token && signInLink(token)].map(cell).join(','),
  );
  return new Blob([`\ufeffname,token,student_id,email,link\r\n${rows.join('\r\n')}\r\n`], {
    type: 'text/csv',
  });
}

/** @param {Tournament} [tournament] One to enter everyone in. */
export function rosterForm(tournament) {
  const file = h('input', {
    type: 'file',
    accept: '.csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods',
    required: true,
  });
  const [column, encoding, skipRows] = [
    h('input'),
    h('input', { placeholder: 'windows-1251' }),
    numberInput(null, { min: 0 }),
  ];
  const [existing, renew] = [checkbox(), checkbox()];
  const result = h('div', { class: 'stack' });
  let changes = 0;

  /** @param {Enrolled[]} students */
  function handOut(students) {
    const slips = /** @type {Slip[]} */ (students.filter(({ token }) => token));
    // The tokens are shown once, and leaving the page must not lose them.
    if (slips.length) save('tokens.csv', tokensCsv(students));
    const kept = students.length - slips.length;
    const told = [
      `Enrolled ${plural(students.length, 'student')}.`,
      slips.length > 0 &&
        'The new sign-in links are shown only now. They are also in your downloads, as tokens.csv.',
      kept > 0 &&
        `${kept} ${kept === 1 ? 'keeps the link that they have' : 'keep the links that they have'}.`,
    ];
    show(
      result,
      h('p', { class: 'notice', role: 'status' }, told.filter(Boolean).join(' ')),
      slips.length > 0 &&
        action('Show the slips', () => showSlips(slips, tournament?.name), { class: 'primary' }),
    );
  }

  async function check() {
    const asked = changes;
    const query = {
      tournament: tournament?.slug,
      column: column.value,
      encoding: encoding.value,
      skip_rows: skipRows.value,
      existing: String(existing.checked),
      renew: String(renew.checked),
    };
    // A copy, so that what is enrolled is what was shown even if the file is saved again meanwhile.
    const roster = new Blob([await /** @type {FileList} */ (file.files)[0].arrayBuffer()]);
    show(result);
    /** @type {EnrolledClass} */
    const planned = await post(withQuery('/v1/roster', { ...query, dry_run: 'true' }), roster);
    if (asked !== changes) return;
    const enrol = async () => handOut((await post(withQuery('/v1/roster', query), roster)).items);
    show(
      result,
      preview(planned),
      localWarning(),
      tournament &&
        !tournament.private &&
        h(
          'p',
          { class: 'notice' },
          'This tournament is public, so anyone will see these names. Make it private under Settings, or use a column of pseudonyms.',
        ),
      action(`Enrol ${plural(planned.items.length, 'student')}`, enrol, { class: 'primary' }),
    );
  }

  /** A preview of other settings must not be confirmed. */
  function oninput() {
    changes++;
    if (result.querySelector('.preview')) show(result);
  }

  file.onchange = () => file.form?.requestSubmit();
  return [
    form(
      check,
      { class: 'stack', oninput },
      field(
        'Roster',
        file,
        'A CSV file or workbook, as your course system or a spreadsheet saves it, or a list of names.',
      ),
      h(
        'details',
        {},
        h('summary', {}, 'If it is read wrongly, or the names exist'),
        h(
          'div',
          { class: 'fields' },
          field('Column', column, 'The heading or number of the names. Several, such as 2,1, are joined.'),
          field('Rows to skip', skipRows, 'Those above the first student.'),
          field('Encoding', encoding, 'If letters come out wrong.'),
        ),
        checkField(existing, 'Accept accounts that I did not enrol'),
        checkField(renew, 'Give new links to students whom I enrolled before'),
        h('div', {}, h('button', {}, 'Preview again')),
      ),
    ),
    result,
  ];
}
