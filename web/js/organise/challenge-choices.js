// Choosing a tournament's challenges, and the score that earns full points on each.

import { TRACKS } from '../contest/scoring.js';
import { everything, get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { pathTo } from '../ui/bits.js';
import { checkField, checkbox, numberIn, numberInput } from '../ui/forms.js';

/** @import { Challenge, Tournament } from '../lib/types.js' */

/**
 * The listed challenges, and any archived ones that the tournament has.
 * @type {(signal: AbortSignal, old?: Tournament) => Promise<Challenge[]>}
 */
export async function choosableChallenges(signal, old) {
  const listed = await everything('/v1/challenges', signal);
  const unlisted =
    old?.challenges.filter((slug) => !listed.some((challenge) => challenge.slug === slug)) ?? [];
  return [
    ...listed,
    ...(await Promise.all(unlisted.map((slug) => get(pathTo('v1/challenges', slug), { signal })))),
  ];
}

/**
 * @param {Challenge[]} challenges
 * @param {Tournament} [old]
 */
export function challengeChoices(challenges, old) {
  const rows = challenges.map((challenge) => ({
    challenge,
    box: checkbox(old?.challenges.includes(challenge.slug)),
    target: numberInput(old?.targets?.[challenge.slug], {
      min: 0,
      step: 'any',
      placeholder: 'target',
      'aria-label': `Target for ${challenge.name}`,
    }),
  }));
  const element = h(
    'div',
    { class: 'challenge-choices wide' },
    h(
      'p',
      { class: 'muted' },
      'In a gauntlet, a target is the score that earns 100 points. Without one, the top entrant’s score does.',
      old?.status === 'running' &&
        ' Untick a broken challenge to drop it: its points go, and come back if you tick it again.',
    ),
    Object.entries(TRACKS).map(([track, { title }]) => {
      const members = rows.filter(({ challenge }) => challenge.track === track);
      return [
        members.length > 0 && h('b', {}, `${title} track`),
        members.map(({ challenge, box, target }) => h('div', {}, checkField(box, challenge.name), target)),
      ];
    }),
  );
  return {
    element,
    /** @param {boolean} hasTargets */
    adapt(hasTargets) {
      for (const { box, target } of rows) target.hidden = target.disabled = !hasTargets || !box.checked;
    },
    slugs() {
      const ticked = rows.filter(({ box }) => box.checked).map(({ challenge }) => challenge.slug);
      return [...new Set([...(old?.challenges ?? []).filter((slug) => ticked.includes(slug)), ...ticked])];
    },
    targets: () =>
      Object.fromEntries(
        rows
          .filter(({ target }) => !target.hidden && target.value)
          .map(({ challenge, target }) => [challenge.slug, numberIn(target)]),
      ),
  };
}
