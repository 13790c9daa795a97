// This component shows a run inside a lesson, with a button for each alternative that the author offers.
import { html, nothing, type TemplateResult } from 'lit';
import { Component, define } from '../components/component.js';
import { currentValues, LESSON_KEYS, textWithChanges, withoutKeys } from '../core/settings.js';
import { readSetupBlock, withChanges } from './setup-block.js';

class LessonFigure extends Component {
  static override properties = { changes: { state: true } };
  declare source: string;
  /** These are the changes of the button that was pressed last. */
  declare changes: string | undefined;

  override render(): TemplateResult {
    const session = this.use('session');
    const { setup: base, alternatives } = readSetupBlock(this.source);
    const text = this.changes ? withChanges(base, this.changes) : base;
    const setup = session.describe(text);
    // A faulty setup is passed on unchanged, so that the element says what is wrong with it.
    const isValid = setup && setup.errors.length + setup.notices.length === 0;
    const style = { ...currentValues(session.setup, ['theme', 'projector']), ...withoutKeys(LESSON_KEYS) };
    const button = ({ label, changes }: (typeof alternatives)[number]): TemplateResult => {
      const isShown = session.describe(withChanges(base, changes))?.text === setup?.text;
      const choose = (): void => {
        this.changes = changes;
      };
      return html`<button aria-pressed=${isShown} @click=${choose}>${label}</button>`;
    };
    const isTall = setup && setup.display.panels.length > 1;
    return html`<figure>
      <drift-lab class=${isTall ? 'tall' : ''} controls="minimal" setup=${isValid ? textWithChanges(setup, style) : text}></drift-lab>
      ${alternatives.length > 0 ? html`<div class="alternatives" role="group" aria-label="Try">${alternatives.map(button)}</div>` : nothing}
    </figure>`;
  }
}

define('driftlab-lesson-figure', LessonFigure);
