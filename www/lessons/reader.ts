// The list of lessons, and one lesson: it shows nothing past a prediction until that is made.
import { html, nothing, render, type TemplateResult } from 'lit-html';
import type { MarkedToken, Tokens } from 'marked';
import lessons from '#lessons';
import { setupLink } from '../controls/link.js';
import { changedText, describe, keeping } from '../core/settings.js';
import type { Description } from '../core/types.js';
import type { Lab } from '../lab/lab.js';
import type { View } from '../views/view.js';
import { type Blocks, content, isPrediction, parse } from './markdown.js';

const MOST_BYTES = 100_000;
const COURSE = Object.entries(lessons).map(([name, markdown]) => ({ name, tokens: parse(markdown) }));

function first(tokens: MarkedToken[], type: 'heading' | 'paragraph', blocks: Blocks): unknown {
  const found = tokens.find((token): token is Tokens.Heading | Tokens.Paragraph => token.type === type);
  return content(found?.tokens ?? [], blocks);
}

/** Windows may save it as UTF-16. */
async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}

export class Reader implements Blocks, View {
  /** The choice made for each prediction; -1 if it was skipped. */
  readonly #answers = new Map<Tokens.List, number>();
  #tokens: MarkedToken[] | undefined;
  #complaint = '';

  constructor(
    readonly lab: Lab,
    readonly node: HTMLElement,
    readonly name: string,
  ) {
    this.#tokens = COURSE.find((lesson) => lesson.name === name)?.tokens;
    if (!this.#tokens && name !== 'index') this.#complaint = `There is no lesson called “${name}”. Choose one below.`;
  }

  setup(source: string): TemplateResult {
    const text = source
      .trim()
      .split(/\s*\n\s*/)
      .join('&');
    const setup = describe(text);
    // A faulty setup goes in as it is, so that the element says what is wrong.
    const isFaulty = setup.errors.length + setup.notices.length > 0;
    const styled = changedText(setup, { ...keeping(this.lab.setup, ['theme', 'projector']), lesson: null });
    return html`<drift-lab controls="minimal" setup=${isFaulty ? text : styled}></drift-lab>`;
  }

  prediction(list: Tokens.List): TemplateResult {
    const answer = this.#answers.get(list);
    const choose = (index: number): void => {
      this.#answers.set(list, index);
      this.redraw();
    };
    const option = (item: Tokens.ListItem, index: number): TemplateResult =>
      html`<button aria-pressed=${index === answer} @click=${() => choose(index)}>${content(item.tokens, this)}</button>`;
    return html`<div class="prediction" role="group" aria-label="Your prediction">
      ${list.items.map(option)}
      <button class="quiet" aria-pressed=${answer === -1} @click=${() => choose(-1)}>Just show me</button>
    </div>`;
  }

  /** How the prediction fared, for after the run has been seen. */
  #verdict(list: Tokens.List): unknown {
    const [chosen, right] = [list.items[this.#answers.get(list) ?? -1], list.items.find(({ checked }) => checked)];
    if (!chosen || !right) return nothing;
    return html`<p class="verdict"><b>${chosen === right ? 'You were right:' : 'Not as you predicted:'}</b> ${content(right.tokens, this)}</p>`;
  }

  #lesson(tokens: MarkedToken[]): TemplateResult {
    const open = tokens.findIndex((token) => isPrediction(token) && !this.#answers.has(token));
    let pending: Tokens.List | undefined;
    const block = (token: MarkedToken): unknown => {
      const tested = token.type === 'code' && token.lang === 'setup' ? pending : undefined;
      if (isPrediction(token) || tested) pending = isPrediction(token) ? token : undefined;
      return [content([token], this), tested ? this.#verdict(tested) : nothing];
    };
    const place = COURSE.findIndex(({ name }) => name === this.name);
    const next = place < 0 ? undefined : COURSE[place + 1];
    return html`${(open < 0 ? tokens : tokens.slice(0, open + 1)).map(block)}
      <p class="line onward">
        ${setupLink(this.lab, { lesson: 'index' }, 'All lessons')}
        ${next ? setupLink(this.lab, { lesson: next.name }, html`Next: ${first(next.tokens, 'heading', this)}`) : nothing}
      </p>`;
  }

  async #openFile(event: Event): Promise<void> {
    const file = (event.target as HTMLInputElement).files?.[0];
    if (!file) return;
    try {
      if (file.size > MOST_BYTES) throw new Error('a lesson may be 100 KB at most');
      this.#tokens = parse(await textOf(file));
    } catch (error) {
      this.#complaint = `${file.name} cannot be opened: ${(error as Error).message}.`;
    }
    this.redraw();
  }

  #index(): TemplateResult {
    const entry = ({ name, tokens }: (typeof COURSE)[number]): TemplateResult =>
      html`<li>${setupLink(this.lab, { lesson: name }, first(tokens, 'heading', this))}<p>${first(tokens, 'paragraph', this)}</p></li>`;
    return html`<h2>Lessons</h2>
      ${this.#complaint ? html`<p class="error" role="alert">${this.#complaint}</p>` : nothing}
      <p>Each takes a few minutes: make a prediction, watch the run, then read why.</p>
      <ol class="course">${COURSE.map(entry)}</ol>
      <p><label>Open a lesson of your own, written in Markdown:
        <input type="file" accept=".md,.markdown,.txt" @change=${(event: Event) => this.#openFile(event)}></label></p>`;
  }

  /** A lesson has no run of its own. Starting afresh leaves one that was opened from a file. */
  show(setup: Description, afresh: boolean): void {
    if (afresh && this.name === 'index') this.#tokens = undefined;
    if (afresh) this.#answers.clear();
    this.lab.report.renew();
    this.lab.report.resolve({ setup: setup.text, runs: [], notices: setup.notices });
  }

  frame(): boolean {
    return false;
  }

  dispose(): void {
    this.node.remove();
  }

  redraw(): void {
    render(
      html`<div class="sheet lesson">${this.#tokens ? this.#lesson(this.#tokens) : this.#index()}</div>`,
      this.node,
    );
  }
}
