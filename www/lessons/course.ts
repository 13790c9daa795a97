// This component lists the lessons by part, and marks those that are done.
import { html, nothing, type TemplateResult } from 'lit';
import course from '#course';
import { define } from '../components/component.js';
import { lessonLink } from '../components/link.js';
import { LESSONS, type Lesson } from './built-in.js';
import { Cards } from './cards.js';
import type { LessonState } from './lesson-state.js';
import { first } from './markdown.js';
import { recall } from './memory.js';

class Course extends Cards {
  declare lessonState: LessonState;

  #openFile(event: Event): void {
    const input = event.target as HTMLInputElement;
    const file = input.files?.[0];
    if (file) void this.lessonState.open(file);
    // Otherwise choosing the same file again, after mending it, would do nothing.
    input.value = '';
  }

  #lesson(lesson: Lesson): TemplateResult {
    const { name, tokens } = lesson;
    const title = html`${LESSONS.indexOf(lesson) + 1}. ${first(tokens, 'heading')}`;
    const mark = recall(`done-${name}`) ? html` <span class="done">✓ Done</span>` : nothing;
    return this.card(name, html`${lessonLink(this.use('session'), name, title)}${mark}`, first(tokens, 'paragraph'));
  }

  override render(): TemplateResult {
    const { errorMessage } = this.watch(this.lessonState);
    const part = (
      { title }: { title: string },
      index: number,
    ): TemplateResult => html`<h3>Part ${index + 1}: ${title}</h3>
      <ol class="tiles course">${LESSONS.filter(({ part }) => part === title).map((lesson) => this.#lesson(lesson))}</ol>`;
    return html`<div class="sheet gallery">
      <h2>Lessons</h2>
      ${errorMessage ? html`<p class="error" role="alert">${errorMessage}</p>` : nothing}
      ${this.pictureStatus()}
      <p>Each takes a few minutes: make a prediction, watch the run, then read why.</p>
      <p>${lessonLink(this.use('session'), 'write', 'Write a lesson')} of your own. <label>Open a lesson from a file:
        <input type="file" accept=".md,.markdown,.txt" @change=${(event: Event) => this.#openFile(event)}></label></p>
      ${course.parts.map(part)}
    </div>`;
  }
}

define('driftlab-course', Course);
