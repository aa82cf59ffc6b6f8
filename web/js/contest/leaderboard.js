// A challenge's leaderboard, with the built-ins among the players, and the history of its record.

import { h } from '../lib/dom.js';
import { exact, rounded } from '../lib/format.js';
import { badge, playerLink, section, when } from '../ui/bits.js';
import { ranking } from '../ui/ranking.js';
import { pagedList, table } from '../ui/table.js';
import { baselineName, reaches } from './scoring.js';

/** @import { Baseline, Challenge } from '../lib/types.js' */
/** @import { Column } from '../ui/table.js' */

/** @typedef {{player: string, score: number, match: number, reached_at: string}} Result */
/** @typedef {Partial<Result & {rank: number, version: string, matches: number, provisional: boolean}> & {score: number, builtIn?: string}} Row */

/** @param {Partial<Result> & {score: number}} result */
const scoreLink = ({ match, score }) =>
  match ? h('a', { href: `/matches/${match}`, title: 'Replay' }, h('b', {}, rounded(score))) : rounded(score);

/** @type {Column<Partial<Result>>} */
const REACHED = ['Reached', ({ reached_at }) => reached_at && when(reached_at), 'number minor'];

/** @type {(challenge: Challenge) => Column<Row>[]} */
function columns({ scoring, series, best_score, seat }) {
  /** @param {Row} row */
  const remark = ({ provisional, score }) =>
    provisional
      ? badge('provisional')
      : best_score !== null && reaches(seat, score, best_score) && badge('perfect');
  /** @type {Column<Row>[]} */
  const ofSeries = [
    ['Version', ({ version }) => h('bdi', {}, version), 'minor'],
    [
      'Matches',
      ({ matches, provisional }) =>
        matches !== undefined && exact(matches) + (provisional ? ` of ${series}` : ''),
      'number minor',
    ],
  ];
  return [
    ...(scoring === 'series' ? ofSeries : []),
    ['Score', (row) => [remark(row), ' ', scoreLink(row)], 'number'],
    REACHED,
  ];
}

/** @type {(challenge: Challenge, entries: Row[], baselines: Baseline[]) => Row[]} */
function withBaselines(challenge, entries, baselines) {
  const rows = [...entries];
  for (const baseline of baselines) {
    const beaten = rows.findIndex(({ score }) => !reaches(challenge.seat, score, baseline.score));
    rows.splice(beaten < 0 ? rows.length : beaten, 0, {
      builtIn: baselineName(challenge, baseline),
      score: baseline.score,
    });
  }
  return rows;
}

/** @type {(challenge: Challenge, path: string, signal: AbortSignal) => HTMLElement} */
export const leaderboard = (challenge, path, signal) =>
  ranking({
    title: 'Leaderboard',
    path: `${path}/leaderboard`,
    signal,
    columns: columns(challenge),
    rows: (entries, { baselines }) => withBaselines(challenge, entries, baselines ?? []),
    none: 'Nobody has a score yet. Be the first.',
  });

/** @type {Column<Result>[]} */
const RECORD_COLUMNS = [
  ['Player', ({ player }) => playerLink(player)],
  ['Score', scoreLink, 'number'],
  [REACHED[0], REACHED[1], 'number'],
];

/** @type {(path: string, signal: AbortSignal) => HTMLElement} */
export const records = (path, signal) =>
  section(
    'History of the record',
    pagedList({
      path: `${path}/records?limit=10`,
      signal,
      every: 10_000,
      draw: (/** @type {Result[]} */ results) =>
        table('Records', RECORD_COLUMNS, results, (result) => result === results[0]),
      none: 'No record is set yet.',
    }),
  );
