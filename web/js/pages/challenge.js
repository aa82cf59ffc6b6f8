// A challenge and its leaderboard.

import { call, catalog as loadCatalog, get, post, sleep } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { exact, prettyJson, rounded } from '../lib/format.js';
import { redraw } from '../lib/router.js';
import { session } from '../lib/session.js';
import { badge, card, code, figure, heading, pathTo, section, when } from '../ui/bits.js';
import { bestPossible, playButton, scoring, setting } from '../ui/challenges.js';
import { action, field, form } from '../ui/forms.js';
import { matchList } from '../ui/match-list.js';
import { voidColumn } from '../ui/organising.js';
import { ranking } from '../ui/ranking.js';

/** @import { Challenge, Visit } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

/**
 * @typedef {object} Entry
 * @property {number} rank
 * @property {string} player
 * @property {string | null} version
 * @property {number} score
 * @property {number | null} mean
 * @property {number} matches
 * @property {boolean} provisional
 * @property {number} match
 * @property {string} reached_at
 */

/** @type {(challenge: Challenge) => Column<Entry>[]} */
function columns(challenge) {
  /** @param {Entry} entry */
  const standing = ({ provisional, score }) =>
    provisional
      ? badge('provisional')
      : challenge.best_score !== null && score >= challenge.best_score - 1e-9 && badge('perfect');
  /** @type {Column<Entry>[]} */
  const pooled = [
    ['Version', ({ version }) => h('bdi', {}, version), 'minor'],
    ['Matches', ({ matches }) => exact(matches), 'number minor'],
    ['Mean', ({ mean }) => rounded(mean), 'number minor'],
  ];
  return [
    ...(challenge.chance ? pooled : []),
    [
      'Score',
      (entry) => [
        standing(entry),
        ' ',
        h('a', { href: `/matches/${entry.match}`, title: 'Replay' }, h('b', {}, rounded(entry.score))),
      ],
      'number',
    ],
    ['Reached', ({ reached_at }) => when(reached_at), 'number minor'],
  ];
}

/** @type {(challenge: Challenge, path: string) => HTMLElement} */
function editor({ name, description }, path) {
  const [title, text] = [
    h('input', { value: name, required: true }),
    h('textarea', { rows: 4 }, description),
  ];
  const save = () =>
    call('PATCH', path, { body: { name: title.value, description: text.value } }).then(redraw);
  return h(
    'details',
    {},
    h('summary', {}, 'Edit'),
    form(
      save,
      { class: 'stack' },
      field('Name', title),
      field('Description', text),
      h(
        'div',
        { class: 'row' },
        h('button', {}, 'Save'),
        action('Recompute', () => post(`${path}/recompute`).then(redraw)),
      ),
    ),
  );
}

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const path = pathTo('v1/challenges', name);
  /** @type {Challenge} */
  const challenge = await get(path, { signal });
  const catalog = await loadCatalog();
  const { player } = session;
  const manages =
    player?.role === 'administrator' || (session.organises && player?.name === challenge.organiser);

  const aims = h('dl', { class: 'figures' });
  async function showAims() {
    const bound = figure(
      'Proven bound',
      rounded(challenge.bound),
      challenge.bound === null ? 'none is known' : 'in the long run',
    );
    show(aims, bestPossible(challenge), bound);
    if (!challenge.solving) return;
    await sleep(2000);
    Object.assign(challenge, await get(path, { signal }).catch(() => null));
    if (!signal.aborted) showAims();
  }
  showAims();

  const counting = challenge.chance
    ? 'Chance takes part, so all your matches are pooled, unfinished ones too, and ranked by a lower confidence bound. A rank is provisional below ten matches, or while most of them are far shorter than the longest.'
    : 'Your best match counts. Of equal scores, the earlier ranks higher.';
  return [
    heading(challenge.name, challenge.description, playButton(challenge, 'primary large')),
    h(
      'div',
      { class: 'split' },
      ranking({
        title: 'Leaderboard',
        path: `${path}/leaderboard`,
        signal,
        columns: columns(challenge),
        none: 'Nobody has a score yet. Be the first.',
      }),
      card(
        'The rules',
        aims,
        h('p', { class: 'muted' }, setting(catalog, challenge)),
        h('p', { class: 'muted' }, `A match scores the algorithm's ${scoring(challenge)}. ${counting}`),
        h('details', {}, h('summary', {}, 'Spec'), code(prettyJson(challenge.spec))),
        manages && editor(challenge, path),
      ),
    ),
    section(
      'Latest matches',
      matchList({
        catalog,
        signal,
        filter: { challenge: challenge.slug, limit: 10 },
        extra: manages ? [voidColumn] : [],
        none: 'No matches yet.',
      }),
    ),
  ];
}
