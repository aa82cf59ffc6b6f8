// A tournament: joining it, playing in it, and its live standings.

import { listingBadge } from '../contest/challenge-tiles.js';
import { participation } from '../contest/participation.js';
import { tournamentRules } from '../contest/tournament-rules.js';
import { catalog as loadCatalog, get, sleep } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { exact, moment, rounded } from '../lib/format.js';
import { redraw } from '../lib/router.js';
import { badge, heading, linkButton, pathTo, prose, section } from '../ui/bits.js';
import { matchList, unfinished } from '../ui/match-list.js';
import { ranking } from '../ui/ranking.js';

/** @import { Challenge, Standing, Tournament, Visit } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

const MOST_PART_COLUMNS = 4;

/** @type {(tournament: Tournament, challenges: Challenge[]) => Column<Standing>[]} */
function columns({ format }, challenges) {
  const parts =
    format === 'gauntlet'
      ? challenges
      : ['adversary', 'algorithm'].map((slug) => ({ slug, name: `As ${slug}` }));
  /** @type {(part: {slug: string, name: string}) => Column<Standing>} */
  const column = ({ slug, name }) => [
    name,
    ({ parts }) => {
      const part = parts.find((part) => part.name === slug);
      return h(
        'span',
        { title: `score ${rounded(part?.score)}` },
        part?.score == null ? '–' : part.points.toFixed(1),
      );
    },
    'number minor',
  ];
  return [
    ...(parts.length <= MOST_PART_COLUMNS ? parts.map(column) : []),
    ['Matches', ({ matches }) => exact(matches), 'number'],
    ['Points', ({ points }) => h('b', {}, points.toFixed(1)), 'number'],
  ];
}

/**
 * Draws the page afresh when the tournament starts or ends.
 * @type {(tournament: Tournament, path: string, signal: AbortSignal) => Promise<void>}
 */
async function followStatus({ status }, path, signal) {
  while (!signal.aborted && (status === 'scheduled' || status === 'running')) {
    await sleep(5000);
    const now = document.hidden ? null : await get(path, { signal }).catch(() => null);
    if (now && now.status !== status) return redraw();
  }
}

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const path = pathTo('v1/tournaments', name);
  /** @type {Tournament} */
  const tournament = await get(path, { signal });
  const { slug, status, format } = tournament;
  const catalog = await loadCatalog();
  /** @type {Challenge[]} */
  const challenges = await Promise.all(
    tournament.challenges.map((slug) => get(pathTo('v1/challenges', slug), { signal })),
  );
  followStatus(tournament, path, signal);

  return [
    heading(
      tournament.name,
      tournament.description && prose(tournament.description),
      tournament.private && badge('private'),
      listingBadge(tournament) || badge(status),
      tournament.can_manage && linkButton(`${pathTo('tournaments', slug)}/manage`, 'Manage'),
    ),
    h(
      'div',
      { class: 'split' },
      h(
        'div',
        {},
        ranking({
          title: 'Standings',
          path: `${path}/standings`,
          signal,
          columns: columns(tournament, challenges),
          none: 'Nobody has entered yet.',
          note: ({ frozen_at }) =>
            frozen_at &&
            h(
              'p',
              { class: 'notice' },
              `The scoreboard is frozen: it shows ${moment(frozen_at)} until the end.`,
            ),
        }),
        format === 'round_robin' && (await unfinished(catalog, slug)),
        section(
          'Latest matches',
          matchList({ catalog, signal, filter: { tournament: slug, limit: 10 }, none: 'No matches yet.' }),
        ),
      ),
      h(
        'div',
        { class: 'stack leading' },
        await participation(tournament, challenges, signal),
        tournamentRules(tournament, challenges),
      ),
    ),
  ];
}
