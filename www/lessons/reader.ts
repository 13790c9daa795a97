// This component shows what the key `lesson` asks for: the gallery, the course, one lesson or the writer.

import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { Component, define } from '../components/component.js';
import { lessonLink, setupLink } from '../components/link.js';
import { LESSONS } from './built-in.js';
import './course.js';
import './gallery.js';
import type { LessonState } from './lesson-state.js';
import { first } from './markdown.js';
import { markupFaults } from './parse.js';
import './text.js';
import { TOO_LONG } from './writer.js';

// The activity is exported from here so that one download brings both it and its component.
export { LessonState } from './lesson-state.js';

class Reader extends Component {
  declare lessonState: LessonState;

  #lesson(): TemplateResult {
    const [session, { builtIn, tokens = [], isTooLong }] = [this.use('session'), this.lessonState];
    const index = builtIn ? LESSONS.indexOf(builtIn) : -1;
    const neighbour = (word: string, place: number): unknown => {
      const lesson = builtIn && LESSONS[place];
      return lesson
        ? lessonLink(session, lesson.name, html`${word}: ${first(lesson.tokens, 'heading')}`)
        : html`<span></span>`;
    };
    const edit = isTooLong ? nothing : setupLink(session, { lesson: 'write' }, 'Edit this lesson');
    const faults = [...(isTooLong ? [TOO_LONG] : []), ...markupFaults(tokens)];
    return html`<div class="sheet lesson">
      <p class="hint place">${lessonLink(session, 'course', 'All lessons')} · ${builtIn ? `${builtIn.part} · Lesson ${index + 1} of ${LESSONS.length}` : edit}</p>
      ${faults.map((fault) => html`<p class="error" role="status">${fault}</p>`)}
      <driftlab-lesson-text .lessonState=${this.lessonState}></driftlab-lesson-text>
      ${builtIn ? html`<p class="line onward">${neighbour('Previous', index - 1)} ${neighbour('Next', index + 1)}</p>` : nothing}
    </div>`;
  }

  #sheet(): TemplateResult {
    if (this.lessonState.tokens) return this.#lesson();
    if (this.use('session').setup.display.lesson === 'index') return html`<driftlab-gallery></driftlab-gallery>`;
    return html`<driftlab-course .lessonState=${this.lessonState}></driftlab-course>`;
  }

  override render(): TemplateResult {
    const { tokens, isWriting, isUnpacking, errorMessage } = this.watch(this.lessonState);
    if (isUnpacking) return html`<div class="view"><p class="waiting" role="status">Loading…</p></div>`;
    if (isWriting && !errorMessage) return html`<driftlab-writer .lessonState=${this.lessonState}></driftlab-writer>`;
    // `keyed` gives each document a new scrolling box, so that it opens at its top.
    return html`${keyed(tokens, html`<div class="view document" tabindex="0" role="group" aria-label="Contents">${this.#sheet()}</div>`)}`;
  }
}

define('driftlab-lesson', Reader);
