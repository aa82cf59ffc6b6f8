// An organiser creates a challenge.

import { catalog as loadCatalog, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { navigate } from '../lib/router.js';
import { session } from '../lib/session.js';
import { heading, pathTo } from '../ui/bits.js';
import { field, form, numberInput, submitButton } from '../ui/forms.js';
import { identityFields, organisersOnly } from '../ui/organising.js';
import { specForm, specText } from '../ui/spec-form.js';

export async function render() {
  if (!session.organises) return organisersOnly('A new challenge');
  const spec = { game: { kind: 'paging', k: 3, pages: 4 }, algorithm: 'lru', steps: 100 };
  const fields = specForm(await loadCatalog(), spec, { seed: false });
  const text = specText(fields);
  const identity = identityFields();
  const floor = numberInput(10, { min: 0, step: 'any', required: true });
  async function create() {
    const { slug } = await post('/v1/challenges', {
      ...identity.read(),
      spec: text.read(),
      min_offline: floor.valueAsNumber,
    });
    await navigate(pathTo('challenges', slug));
  }
  return [
    heading(
      'A new challenge',
      'A fixed game with a leaderboard of its own. Its spec cannot change afterwards.',
    ),
    form(
      create,
      { class: 'split' },
      fields.element,
      h(
        'div',
        { class: 'card stack' },
        identity.element,
        field(
          'Least optimum',
          floor,
          'A score divides by at least this, so that a short lucky start earns little.',
        ),
        text.element,
        submitButton('Create the challenge'),
      ),
    ),
  ];
}
