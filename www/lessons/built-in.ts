import course from '#course';
import texts from '#lessons';
import { parse } from './parse.js';

/** The lessons are in the order of the course. */
export const LESSONS = course.parts.flatMap(({ title: part, lessons }) =>
  lessons.map((name) => ({ name, part, tokens: parse(texts[name] ?? '') })),
);

export type Lesson = (typeof LESSONS)[number];

/** A lesson that was merged into another keeps its name in links. */
export function lessonNamed(name: string): Lesson | undefined {
  return LESSONS.find((lesson) => lesson.name === name || lesson.name === course.formerNames[name]);
}
