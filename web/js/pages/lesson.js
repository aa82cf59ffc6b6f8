// A lesson before its game: the idea and the goal.

import { LESSONS } from '../course/lessons.js';
import { lessonNumber, lessonText, nextLessonButton } from '../course/parts.js';
import { progressIn, startLesson } from '../course/progress.js';
import { Problem } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { badge, card } from '../ui/bits.js';
import { action } from '../ui/forms.js';

/** @import { Visit } from '../lib/types.js' */

/** @param {Visit} visit */
export async function render({ name, signal }) {
  const lesson = LESSONS.find(({ slug }) => slug === name);
  if (!lesson) throw new Problem({ status: 404, detail: `The course has no lesson “${name}”.` });
  const { done, begun } = await progressIn(lesson, signal);
  return h(
    'article',
    { class: 'stack lesson' },
    h('p', { class: 'row meta' }, h('a', { href: '/course' }, lessonNumber(lesson)), done && badge('done')),
    h('h1', {}, lesson.title),
    lesson.idea.map((paragraph) => h('p', {}, lessonText(paragraph))),
    card(
      'Your goal',
      h('p', {}, lesson.goal),
      h(
        'div',
        { class: 'row' },
        action(begun ? 'Resume' : done ? 'Play again' : 'Play', () => startLesson(lesson), {
          class: 'primary',
        }),
        done && nextLessonButton(lesson),
      ),
    ),
    done && card('The takeaway', h('p', {}, lessonText(lesson.takeaway))),
  );
}
