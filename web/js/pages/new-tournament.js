// An organiser creates a tournament.

import { post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { navigate } from '../lib/router.js';
import { session } from '../lib/session.js';
import { choosableChallenges } from '../organise/challenge-choices.js';
import { organisersOnly } from '../organise/parts.js';
import { tournamentForm } from '../organise/tournament-form.js';
import { heading, pathTo } from '../ui/bits.js';
import { form, submitButton } from '../ui/forms.js';

/** @import { Visit } from '../lib/types.js' */

/** @param {Visit} visit */
export async function render({ signal }) {
  if (!session.organises) return organisersOnly('A new tournament');
  const fields = tournamentForm(await choosableChallenges(signal));
  const create = async () =>
    navigate(`${pathTo('tournaments', (await post('/v1/tournaments', fields.read())).slug)}/manage`);
  return [
    heading(
      'A new tournament',
      'It starts and ends by the clock. You can enrol a class from a roster once it exists.',
    ),
    form(
      create,
      { class: 'stack measure' },
      fields.element,
      h('div', {}, submitButton('Create the tournament')),
    ),
  ];
}
