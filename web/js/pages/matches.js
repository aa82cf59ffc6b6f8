// Every match, with filters.

import { catalog as loadCatalog, withQuery } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { capital, words } from '../lib/format.js';
import { algorithmName } from '../lib/names.js';
import { rename } from '../lib/router.js';
import { heading, linkButton } from '../ui/bits.js';
import { field, select } from '../ui/forms.js';
import { matchList } from '../ui/match-list.js';

/** @import { Visit } from '../lib/types.js' */

const STATUSES = ['live', 'waiting', 'finished', 'abandoned', 'forfeited'];

/** @type {(values: string[], title: (value: string) => string) => [string, string][]} */
const anyOf = (values, title) =>
  ['', ...values].map((value) => [value, value ? capital(title(value)) : 'Any']);

/** @param {Visit} visit */
export async function render({ query, signal }) {
  const catalog = await loadCatalog();
  const algorithms = new Set(catalog.games.flatMap((game) => game.algorithms.map(({ name }) => name)));
  const inputs = {
    status: select(anyOf(STATUSES, words), query.get('status')),
    game: select(
      anyOf(
        catalog.games.map(({ kind }) => kind),
        words,
      ),
      query.get('game'),
    ),
    algorithm: select(anyOf([...algorithms, 'remote'].sort(), algorithmName), query.get('algorithm')),
    player: h('input', { type: 'search', value: query.get('player'), placeholder: 'a name' }),
  };
  const list = h('div');
  let replaced = new AbortController();

  function onchange() {
    replaced.abort();
    replaced = new AbortController();
    const filter = Object.fromEntries(
      Object.entries(inputs).map(([name, input]) => [name, input.value.trim()]),
    );
    if (!signal.aborted) rename(withQuery('/matches', filter));
    const none = Object.values(filter).some(Boolean)
      ? 'No match fits these filters.'
      : 'Nobody has played yet.';
    show(list, matchList({ catalog, filter, none, signal: AbortSignal.any([signal, replaced.signal]) }));
  }
  onchange();

  return [
    heading(
      'Matches',
      'Watch one live, or replay any step by step.',
      linkButton('/new', 'Start a custom match'),
    ),
    h(
      'div',
      { class: 'fields filters', role: 'search', onchange },
      Object.entries(inputs).map(([name, input]) => field(capital(name), input)),
    ),
    list,
  ];
}
