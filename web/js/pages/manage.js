// An organiser runs a tournament: its settings, entrants, rulings and audit log.

import { call, catalog as loadCatalog, everything, get, post, withQuery } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { words } from '../lib/format.js';
import { navigate, redraw } from '../lib/router.js';
import { badge, card, heading, linkButton, pathTo, playerLink, section, when } from '../ui/bits.js';
import { action, confirmed, field, form, submitButton } from '../ui/forms.js';
import { matchList } from '../ui/match-list.js';
import { organisersOnly, rosterForm, ruling, voidColumn } from '../ui/organising.js';
import { pagedList, table } from '../ui/table.js';
import { tournamentForm } from '../ui/tournament-form.js';

/** @import { Entrant, Tournament, Visit } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

/** @typedef {{at: string, actor: string | null, action: string, detail: object}} AuditEntry */

/** @type {Column<AuditEntry>[]} */
const AUDIT_COLUMNS = [
  ['What', ({ action }) => words(action)],
  ['Who', ({ actor }) => (actor === null ? 'the server' : playerLink(actor)), 'minor'],
  ['Detail', ({ detail }) => h('code', {}, JSON.stringify(detail))],
  ['When', ({ at }) => when(at), 'number minor'],
];

/** @type {(path: string) => Column<Entrant>[]} */
function entrantColumns(path) {
  /** @param {Entrant} entrant */
  const rule = ({ player, disqualified }) =>
    ruling(
      disqualified ? 'Reinstate' : 'Disqualify',
      disqualified
        ? `The matches of ${player} count again.`
        : `The live matches of ${player} are voided, and none of theirs count.`,
      (reason) =>
        call('PATCH', `${path}/entries/${encodeURIComponent(player)}`, {
          body: { disqualified: !disqualified, reason },
        }),
    );
  return [
    [
      'Player',
      ({ player, disqualified }) => [playerLink(player), ' ', disqualified && badge('disqualified')],
    ],
    ['Seat', ({ seat }) => seat, 'minor'],
    ['Entered', ({ joined_at }) => when(joined_at), 'number minor'],
    ['Ruling', rule, 'number'],
  ];
}

/** @type {(tournament: Tournament, path: string) => HTMLElement} */
function controls({ status }, path) {
  /** @param {string} time */
  const moveToNow = (time) =>
    call('PATCH', path, { body: { [time]: new Date().toISOString() } }).then(redraw);
  const end = async () =>
    (await confirmed('End it now?', 'Live matches end, and the seed is revealed.', 'End it')) &&
    moveToNow('ends_at');
  return h(
    'div',
    { class: 'row' },
    status === 'scheduled' && action('Start now', () => moveToNow('starts_at')),
    status === 'running' && action('End now', end),
    action('Recompute', () => post(`${path}/recompute`).then(redraw)),
    (status === 'scheduled' || status === 'running') &&
      ruling('Cancel the tournament', 'It cannot be taken up again.', (reason) =>
        post(`${path}/cancel`, { reason }),
      ),
  );
}

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const path = pathTo('v1/tournaments', name);
  /** @type {Tournament} */
  const tournament = await get(path, { signal });
  if (!tournament.can_manage) return organisersOnly(tournament.name);
  const [catalog, challenges] = await Promise.all([loadCatalog(), everything('/v1/challenges', signal)]);
  const page = pathTo('tournaments', tournament.slug);

  const fields = tournamentForm(challenges, tournament);
  /** @type {Record<string, unknown>} */
  const before = fields.read();
  async function save() {
    // Some fields are fixed once play has begun, so only the changed ones are sent.
    const changed = Object.entries(fields.read()).filter(
      ([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key]),
    );
    if (changed.length) await call('PATCH', path, { body: Object.fromEntries(changed) });
    await navigate(page);
  }

  const player = h('input', { required: true });
  const enter = () => post(`${path}/entries`, { player: player.value }).then(redraw);
  const columns = entrantColumns(path);
  return [
    heading(
      ['Manage ', h('bdi', {}, tournament.name)],
      null,
      badge(tournament.status),
      linkButton(page, 'Standings'),
    ),
    h(
      'div',
      { class: 'split' },
      form(save, { class: 'stack' }, fields.element, h('div', {}, submitButton('Save the changes'))),
      h(
        'div',
        { class: 'stack leading' },
        card('Run it', controls(tournament, path)),
        card(
          'Enter a player',
          form(enter, { class: 'inline' }, field('Player', player), h('button', {}, 'Enter')),
        ),
        card('Enrol a class', rosterForm(tournament.slug)),
      ),
    ),
    section(
      'Entrants',
      pagedList({
        path: `${path}/entries`,
        signal,
        every: 4000,
        none: 'Nobody has entered yet.',
        draw: (/** @type {Entrant[]} */ rows) => table('Entrants', columns, rows),
      }),
    ),
    section(
      'Matches',
      matchList({
        catalog,
        signal,
        filter: { tournament: tournament.slug },
        extra: [voidColumn],
        none: 'No matches yet.',
      }),
    ),
    section(
      'Audit log',
      pagedList({
        path: withQuery('/v1/audit', { tournament: tournament.slug }),
        signal,
        none: 'Nothing is recorded.',
        draw: (/** @type {AuditEntry[]} */ rows) => table('Audit log', AUDIT_COLUMNS, rows),
      }),
    ),
  ];
}
