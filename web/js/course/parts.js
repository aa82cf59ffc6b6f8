// The course as pages show it.

import { h } from '../lib/dom.js';
import { badge, linkButton, pathTo, prose } from '../ui/bits.js';
import { LESSONS } from './lessons.js';

/** @import { Lesson } from './lessons.js' */
/** @import { LessonProgress } from './progress.js' */

/** @param {string} text In which stars enclose a term that is being defined. */
export const lessonText = (text) =>
  text.split('*').map((part, index) => (index % 2 ? h('dfn', {}, part) : prose(part)));

/** @param {Lesson} lesson */
export const lessonNumber = (lesson) => `Lesson ${LESSONS.indexOf(lesson) + 1} of ${LESSONS.length}`;

/** @type {(lesson: Lesson, primary?: boolean) => HTMLElement} */
export function nextLessonButton(lesson, primary) {
  const next = LESSONS[LESSONS.indexOf(lesson) + 1];
  return next
    ? linkButton(pathTo('course', next.slug), `Next: ${next.title}`, primary)
    : linkButton('/course', 'Your progress', primary);
}

/** @param {LessonProgress[]} progress */
export function progressBar(progress) {
  const done = progress.filter(({ done }) => done).length;
  return h(
    'div',
    { class: 'progress optimum' },
    h('span', { class: 'gauge' }, h('span', { style: `width: ${(100 * done) / progress.length}%` })),
    h('span', {}, `${done} of ${progress.length} lessons done`),
  );
}

/** @param {LessonProgress[]} progress */
export const lessonList = (progress) =>
  h(
    'ol',
    { class: 'lessons', 'aria-label': 'Lessons' },
    progress.map(({ lesson, done, begun }, index) =>
      h(
        'li',
        {},
        h(
          'a',
          { class: ['card', done && 'done'], href: pathTo('course', lesson.slug) },
          h('span', { class: 'ordinal' }, index + 1),
          h('span', {}, h('b', {}, lesson.title), h('small', {}, lesson.summary)),
          done ? badge('done') : begun && badge('begun'),
        ),
      ),
    ),
  );
