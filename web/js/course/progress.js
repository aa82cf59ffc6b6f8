// Which lesson a match belongs to, starting one, and how far a player has come.

import { reaches } from '../contest/scoring.js';
import { everything, get, withQuery } from '../lib/api.js';
import { nameOf } from '../lib/format.js';
import { session } from '../lib/session.js';
import { pathTo } from '../ui/bits.js';
import { signedIn } from '../ui/sign-in.js';
import { SLOW_CLOCK, playUnranked, practise, resume } from '../ui/start.js';
import { LESSONS } from './lessons.js';

/** @import { Match } from '../lib/types.js' */
/** @import { Lesson } from './lessons.js' */

/** @typedef {{lesson: Lesson, done: boolean, begun: boolean}} LessonProgress */

/** A bot under the same name may have played thousands more, which are not read. */
const [MATCHES_A_PAGE, MOST_PAGES] = [100, 3];

/** @type {(lesson: Lesson, match: Match) => boolean} */
function belongs({ challenge, match: wanted }, match) {
  if (match.ranked) return false;
  if (!wanted) return match.challenge === challenge;
  const { game, steps } = wanted.spec;
  return (
    !match.challenge &&
    nameOf(match.house) === wanted.adversary &&
    match.spec.steps === steps &&
    Object.entries(game).every(([name, value]) => match.spec.game[name] === value)
  );
}

/** @param {Match} match */
export const lessonOf = (match) => LESSONS.find((lesson) => belongs(lesson, match));

/** @type {(lesson: Lesson, match: Match) => boolean} */
export function meetsGoal({ seat, target }, { status, ending, challenge, score, ratio }) {
  const result = challenge ? score : ratio;
  const complete = seat === 'algorithm' ? ending === 'steps' : status !== 'live';
  return complete && result != null && reaches(seat, result, target);
}

/** @param {Lesson} lesson What narrows a list of matches to about those of the lesson. */
const filterOf = ({ challenge }) =>
  /** @type {Record<string, string>} */ (challenge ? { challenge } : { algorithm: 'remote', game: 'paging' });

/** @param {Lesson} lesson */
export async function startLesson(lesson) {
  const { challenge, match } = lesson;
  if (challenge) return practise(await get(pathTo('v1/challenges', challenge)));
  if (!match || !(await signedIn()) || (await resume(filterOf(lesson), (live) => belongs(lesson, live))))
    return;
  await playUnranked({ ...match, clock: SLOW_CLOCK, practice: true });
}

/**
 * It is read from the player's matches, so it is the same on every device.
 * @type {(lesson: Lesson, signal: AbortSignal) => Promise<LessonProgress>}
 */
export async function progressIn(lesson, signal) {
  const player = session.player?.name;
  /** @type {Match[]} */
  const all = player
    ? await everything(
        withQuery('/v1/matches', { ...filterOf(lesson), player, limit: MATCHES_A_PAGE }),
        signal,
        MOST_PAGES,
      )
    : [];
  const matches = all.filter((match) => belongs(lesson, match));
  return {
    lesson,
    done: matches.some((match) => meetsGoal(lesson, match)),
    begun: matches.some(({ status }) => status === 'live'),
  };
}

/** @param {AbortSignal} signal */
export const courseProgress = (signal) => Promise.all(LESSONS.map((lesson) => progressIn(lesson, signal)));
