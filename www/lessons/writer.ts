// This component lets a lecturer write a lesson beside its preview, and checks the lesson's claims.
import { html, type TemplateResult } from 'lit';
import type { MarkedToken, Token } from 'marked';
import { Component, define } from '../components/component.js';
import { setupLink } from '../components/link.js';
import { inputValue } from '../controls/fields.js';
import { type Report, simulate } from '../driftlab.js';
import { namedFile } from '../export/files.js';
import { falseClaims } from './claims.js';
import type { LessonState } from './lesson-state.js';
import { remember } from './memory.js';
import { markupFaults } from './parse.js';
import './text.js';

/** The preview follows the text after a pause of this length, so that its runs do not restart on every keystroke. */
const DEBOUNCE_MS = 600;

export const TOO_LONG = 'This lesson is too long for a link, so Share cannot carry it. Hand out its file instead.';

class Writer extends Component {
  declare lessonState: LessonState;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #checked: MarkedToken[] | undefined;
  #checking: AbortController | undefined;
  #falseClaims = new Map<Token, string>();
  readonly #reports = new Map<string, Report>();

  override connectedCallback(): void {
    super.connectedCallback();
    this.connection.addEventListener('abort', () => {
      clearTimeout(this.#timer);
      this.#checking?.abort();
    });
  }

  #type(event: Event): void {
    const text = inputValue(event);
    remember('draft', text);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.lessonState.write(text), DEBOUNCE_MS);
  }

  /** A click elsewhere may be on Share, which must have the whole text. */
  #finish(event: Event): void {
    clearTimeout(this.#timer);
    if (inputValue(event) !== this.lessonState.markdown) void this.lessonState.write(inputValue(event));
  }

  async #check(tokens: MarkedToken[]): Promise<void> {
    this.#checking?.abort();
    [this.#checked, this.#checking, this.#falseClaims] = [tokens, new AbortController(), new Map()];
    const { signal } = this.#checking;
    const reportOf = async (setup: string, samples?: number): Promise<Report> => {
      const key = `${samples} ${setup}`;
      const report = this.#reports.get(key) ?? (await simulate(setup, { signal, ...(samples && { samples }) }));
      this.#reports.set(key, report);
      return report;
    };
    for await (const fault of falseClaims(tokens, reportOf)) {
      if (signal.aborted) return;
      this.#falseClaims = new Map([...this.#falseClaims, fault]);
      this.requestUpdate();
    }
    if (!signal.aborted) this.#checking = undefined;
    this.requestUpdate();
  }

  override render(): TemplateResult {
    const [session, { markdown, tokens = [], isTooLong }] = [this.use('session'), this.watch(this.lessonState)];
    if (tokens !== this.#checked) void this.#check(tokens);
    const claimFaults = [...this.#falseClaims].map(([token, why]) => `“${'text' in token ? token.text : ''}”: ${why}.`);
    const faults = [...(isTooLong ? [TOO_LONG] : []), ...markupFaults(tokens), ...claimFaults];
    const status = this.#checking
      ? 'Checking the claims…'
      : faults.length === 0
        ? 'No claim is false. The link carries this lesson.'
        : '';
    const save = (): void =>
      this.store('dialogs').save(namedFile('lesson', 'md', new Blob([markdown], { type: 'text/markdown' })));
    return html`<div class="view writer">
      <div class="source">
        <div class="buttons">
          <button @click=${save}>Download the file</button>
          <button @click=${() => this.store('dialogs').open({ kind: 'manual', page: 'lessons' })}>How to write one</button>
          ${isTooLong ? '' : setupLink(session, { lesson: 'own' }, 'See it as a reader')}
        </div>
        <textarea aria-label="The lesson, in Markdown" .value=${markdown} @input=${this.#type} @change=${this.#finish}></textarea>
        <div class="findings" role="status" tabindex="0">${faults.map((fault) => html`<p class="error">${fault}</p>`)}<p class="hint">${status}</p></div>
      </div>
      <div class="document" tabindex="0" role="group" aria-label="Preview"><div class="sheet lesson">
        <driftlab-lesson-text .lessonState=${this.lessonState} .falseClaims=${this.#falseClaims}></driftlab-lesson-text>
      </div></div>
    </div>`;
  }
}

define('driftlab-writer', Writer);
