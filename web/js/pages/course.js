// The lessons in order, and how far the viewer has come.

import { lessonList, progressBar } from '../course/parts.js';
import { courseProgress } from '../course/progress.js';
import { h } from '../lib/dom.js';
import { heading, linkButton, pathTo } from '../ui/bits.js';

/** @import { Visit } from '../lib/types.js' */

/** @param {Visit} visit */
export async function render({ signal }) {
  const progress = await courseProgress(signal);
  const next = progress.find(({ done }) => !done);
  return h(
    'div',
    { class: 'measure' },
    heading(
      'The course',
      next
        ? 'Each lesson is one idea and one short game. Lessons count for no leaderboard or tournament, so take hints and undo freely.'
        : 'You have done every lesson. The challenges have harder puzzles, and records for a bot to beat.',
      next
        ? linkButton(
            pathTo('course', next.lesson.slug),
            progress.some(({ done }) => done) ? 'Continue' : 'Begin',
            true,
          )
        : linkButton('/challenges', 'To the challenges', true),
    ),
    h('div', { class: 'stack' }, progressBar(progress), lessonList(progress)),
  );
}
