// A match of one's own design.

import { catalog as loadCatalog } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { nameOf, words } from '../lib/format.js';
import { heading } from '../ui/bits.js';
import { field, form, numberInput, select, submitButton } from '../ui/forms.js';
import { specForm, specText } from '../ui/spec-form.js';
import { playUnranked } from '../ui/start.js';

/** @import { GameInfo, Visit } from '../lib/types.js' */

/** @param {GameInfo} game Who sits where when the algorithm is remote. */
function seating(game) {
  const role = select(
    [
      ['adversary', 'The adversary, against another player'],
      ['algorithm', 'The algorithm, against another player'],
      ...game.adversaries.map(
        ({ name }) =>
          /** @type {[string, string]} */ ([
            `house:${name}`,
            `The algorithm, against built-in ${words(name)}`,
          ]),
      ),
    ],
    null,
  );
  const opponent = h('input');
  const invitation = field('Opponent (optional)', opponent, 'Only this player may join.');
  role.onchange = () => (invitation.hidden = role.value.startsWith('house:'));
  const minutes = numberInput(10, { min: 0.1, step: 'any', required: true });
  return {
    kind: game.kind,
    element: [field('You play', role), invitation, field('Minutes on each clock', minutes)],
    read: () => ({
      clock: { initial_ms: Math.round(minutes.valueAsNumber * 60_000) },
      ...(invitation.hidden
        ? { adversary: role.value.slice('house:'.length) }
        : { seat: role.value, opponent: opponent.value || undefined }),
    }),
  };
}

/** @param {Visit} visit */
export async function render({ query }) {
  const catalog = await loadCatalog();
  /** @param {string | null} wanted */
  const find = (wanted) => catalog.games.find(({ kind }) => kind === wanted);
  const fields = specForm(catalog, (find(query.get('game') ?? 'paging') ?? catalog.games[0]).example, {
    seed: true,
  });
  const text = specText(fields);

  const seatBox = h('div', { class: 'stack' });
  /** @type {ReturnType<typeof seating> | undefined} */
  let seats;
  function onchange() {
    try {
      const spec = text.read();
      const game = nameOf(spec.algorithm) === 'remote' ? find(spec.game.kind) : undefined;
      if (game?.kind === seats?.kind) return;
      seats = game && seating(game);
      show(seatBox, seats?.element);
    } catch {
      // The spec is half typed. Submitting says what is wrong.
    }
  }

  const start = form(
    () => playUnranked({ spec: text.read(), ...seats?.read() }),
    { class: 'split', onchange },
    fields.element,
    h('div', { class: 'card stack sticky' }, text.element, seatBox, submitButton('Start the match')),
  );
  return [
    heading(
      'A custom match',
      'Any game, algorithm and adversary model that this server knows. Custom matches are not ranked.',
    ),
    start,
  ];
}
