// An organiser runs a tournament: its class, settings, rulings and audit log.

import { listingBadge } from '../contest/challenge-tiles.js';
import { call, catalog as loadCatalog, get, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { navigate, redraw } from '../lib/router.js';
import { auditLog } from '../organise/audit.js';
import { choosableChallenges } from '../organise/challenge-choices.js';
import { entrants } from '../organise/entrants.js';
import { lifecycleButtons, organisersOnly, ruling, voidColumn } from '../organise/parts.js';
import { rosterForm } from '../organise/roster.js';
import { tournamentForm } from '../organise/tournament-form.js';
import { badge, card, download, heading, linkButton, pathTo, section } from '../ui/bits.js';
import { action, confirmed, field, form, submitButton } from '../ui/forms.js';
import { matchList } from '../ui/match-list.js';

/** @import { Challenge, Tournament, Visit } from '../lib/types.js' */

/** @type {(tournament: Tournament, path: string) => HTMLElement} */
function controls(tournament, path) {
  const { slug, status, draft } = tournament;
  const over = status === 'finished' || status === 'cancelled';
  /** @param {string} time */
  const moveToNow = (time) =>
    call('PATCH', path, { body: { [time]: new Date().toISOString() } }).then(redraw);
  const end = async () =>
    (await confirmed(
      'End it now?',
      'Live matches end, and the seed is revealed. Give any extensions first: they keep it running, but cannot be given once it is over.',
      'End it',
    )) && moveToNow('ends_at');
  return h(
    'div',
    { class: 'row' },
    !draft && [
      status === 'scheduled' && action('Start now', () => moveToNow('starts_at')),
      status === 'running' && action('End now', end),
      download('Grades as CSV', `${path}/standings?format=csv`, `${slug}-grades.csv`),
      action('Recompute', () => post(`${path}/recompute`).then(redraw)),
      !over &&
        ruling('Cancel the tournament', 'It cannot be taken up again.', (reason) =>
          post(`${path}/cancel`, { reason }),
        ),
    ],
    lifecycleButtons(tournament, path, {
      archive: over,
      list: '/tournaments',
      loss: 'Its matches and its grades go with it. The players stay.',
    }),
  );
}

/** @type {(tournament: Tournament, challenges: Challenge[], path: string) => HTMLElement} */
function settings(tournament, challenges, path) {
  const fields = tournamentForm(challenges, tournament);
  /** @type {Record<string, unknown>} */
  const before = fields.read();
  async function save() {
    const now = fields.read();
    const exposure = 'Anyone will be able to read the names and points of its entrants.';
    if (
      tournament.private &&
      !now.private &&
      !(await confirmed('Make it public?', exposure, 'Make it public'))
    )
      return;
    // Some fields are fixed once play has begun, so only the changed ones are sent.
    const changed = Object.entries(now).filter(
      ([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key]),
    );
    if (changed.length) await call('PATCH', path, { body: Object.fromEntries(changed) });
    await navigate(pathTo('tournaments', tournament.slug));
  }
  return form(
    save,
    { class: 'stack measure' },
    fields.element,
    h('div', {}, submitButton('Save the changes')),
  );
}

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const path = pathTo('v1/tournaments', name);
  /** @type {Tournament} */
  const tournament = await get(path, { signal });
  if (!tournament.can_manage) return organisersOnly(tournament.name);
  const [catalog, challenges] = await Promise.all([loadCatalog(), choosableChallenges(signal, tournament)]);
  const { slug, status } = tournament;
  const player = h('input', { required: true });
  const enter = () => post(`${path}/entries`, { player: player.value }).then(redraw);
  const enrolling = status === 'scheduled' || status === 'running';
  return [
    heading(
      ['Manage ', h('bdi', {}, tournament.name)],
      null,
      tournament.private && badge('private'),
      listingBadge(tournament) || badge(status),
      linkButton(pathTo('tournaments', slug), 'Standings'),
    ),
    h(
      'div',
      { class: enrolling ? 'split' : 'stack' },
      enrolling && card('Enrol a class', rosterForm(tournament)),
      h(
        'div',
        { class: 'stack leading' },
        card('Run it', controls(tournament, path)),
        enrolling &&
          card(
            'Enter a player',
            form(
              enter,
              { class: 'inline' },
              field('Player', player, !tournament.private && 'Anyone will see this name.'),
              h('button', {}, 'Enter'),
            ),
          ),
      ),
    ),
    entrants(tournament, signal),
    section('Settings', settings(tournament, challenges, path)),
    section(
      'Matches',
      matchList({
        catalog,
        signal,
        filter: { tournament: slug },
        extra: [voidColumn],
        none: 'No matches yet.',
      }),
    ),
    auditLog(signal, slug),
  ];
}
