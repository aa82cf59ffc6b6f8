// Renaming a player, replacing their key, and erasing them.

import { call, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { capital } from '../lib/format.js';
import { session } from '../lib/session.js';
import { pathTo } from '../ui/bits.js';
import { ask, confirmed, field, form, select, submitButton } from '../ui/forms.js';
import { guarded } from './parts.js';
import { showSlips } from './slips.js';

/** @import { Player } from '../lib/types.js' */

const ROLES = ['player', 'organiser', 'administrator'];

/** @param {Player} player */
export async function newSlip(player) {
  const warning = `The old slip, link and token of ${player.name} stop working, on every device.`;
  if (!(await confirmed('Make a new slip?', warning, 'Make it'))) return;
  const { token } = await post(`${pathTo('v1/players', player.name)}/token`);
  if (player.name === session.player?.name) session.set({ ...player, token });
  await showSlips([{ ...player, token }]);
}

/** @param {Player} player Resolves to whether they were changed. */
export function editPlayer(player) {
  const path = pathTo('v1/players', player.name);
  const inputs = {
    name: h('input', { value: player.name, required: true, maxlength: 64 }),
    student_id: h('input', { value: player.student_id }),
    email: h('input', { value: player.email }),
    role: select(
      ROLES.map((role) => [role, capital(role)]),
      player.role,
      { disabled: session.player?.role !== 'administrator' },
    ),
  };
  async function save() {
    const changed = Object.entries(inputs)
      .map(([key, input]) => [key, input.value.trim() || null])
      .filter(([key, value]) => value !== (player[/** @type {keyof typeof inputs} */ (key)] ?? null));
    if (!changed.length) return;
    const { name, role } = await call('PATCH', path, { body: Object.fromEntries(changed) });
    if (session.player?.name === player.name) session.set({ ...session.player, name, role });
  }
  const erasure = `The name, id and address of ${player.name} go from everywhere, the audit log too. Their matches stay without a name, so that nobody else's points change. This cannot be undone.`;
  return ask(`Edit ${player.name}`, (done) => [
    form(
      () => save().then(done),
      { class: 'stack' },
      field('Name', inputs.name),
      field('Student id', inputs.student_id),
      field('Address', inputs.email),
      field('Role', inputs.role),
      h('div', {}, submitButton('Save')),
    ),
    h(
      'div',
      { class: 'row' },
      guarded('Lock out', `${player.name} cannot sign in or play until you make them a new slip.`, () =>
        call('DELETE', `${path}/token`).then(done),
      ),
      guarded('Erase', erasure, () => call('DELETE', path).then(done)),
    ),
  ]);
}
