// Every challenge, by track.

import { challengeTiles } from '../contest/challenge-tiles.js';
import { playableGauntlets } from '../contest/entered.js';
import { TRACKS } from '../contest/scoring.js';
import { catalog as loadCatalog, everything } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { heading, linkButton, section } from '../ui/bits.js';
import { empty } from '../ui/states.js';

/** @import { Challenge, Visit } from '../lib/types.js' */

/** @param {Visit} visit */
export async function render({ query, signal }) {
  const archive = query.has('archived');
  const [catalog, gauntlets, all] = await Promise.all([
    loadCatalog(),
    playableGauntlets(signal),
    everything(archive ? '/v1/challenges?archived=true' : '/v1/challenges', signal),
  ]);
  /** @type {Challenge[]} */
  const challenges = all.filter(({ archived }) => archived === archive);
  const tracks = Object.entries(TRACKS)
    .map(([track, words]) => ({ ...words, track, members: challenges.filter((one) => one.track === track) }))
    .filter(({ members }) => members.length);
  return [
    heading(
      archive ? 'Archived challenges' : 'Challenges',
      [
        'Fixed games with a leaderboard each. If you are new, start with ',
        h('a', { href: '/course' }, 'the course'),
        '.',
      ],
      tracks.map(({ track, title }) => linkButton(`#${track}`, title)),
      session.organises && linkButton('/new/challenge', 'New challenge'),
    ),
    tracks.map(({ track, title, summary, members }) =>
      section(
        h('span', { id: track }, title),
        h('p', { class: 'muted' }, summary),
        challengeTiles(catalog, gauntlets, members),
      ),
    ),
    !tracks.length && empty('There are none.'),
    !archive && h('p', { class: 'section' }, h('a', { href: '/challenges?archived' }, 'Archived challenges')),
  ];
}
