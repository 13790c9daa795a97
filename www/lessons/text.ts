// This component shows one lesson's text. It hides everything after a prediction until the reader has answered.

import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { MarkedToken, Token, Tokens } from 'marked';
import { Component, define } from '../components/component.js';
import { setupLink } from '../components/link.js';
import './figure.js';
import type { LessonState } from './lesson-state.js';
import { type Blocks, content } from './markdown.js';
import { isPrediction, isSetup } from './parse.js';

/** After an answer, this many pixels of the options stay in view above what follows them. */
const SCROLL_MARGIN = 40;

class LessonText extends Component implements Blocks {
  static override properties = { falseClaims: { attribute: false } };
  declare lessonState: LessonState;
  /** The writer's preview marks these. */
  declare falseClaims: Map<Token, string> | undefined;

  setup(source: string): TemplateResult {
    return html`${keyed(source, html`<driftlab-lesson-figure .source=${source}></driftlab-lesson-figure>`)}`;
  }

  link(setup: string, words: unknown): TemplateResult {
    return setupLink(this.store('session'), setup, words);
  }

  claim(token: Token, words: unknown): unknown {
    const fault = this.falseClaims?.get(token);
    return fault ? html`<mark title=${fault}>${words}</mark>` : words;
  }

  async #answer({ currentTarget }: Event, list: Tokens.List, index: number): Promise<void> {
    const options = (currentTarget as HTMLElement).parentElement;
    const box = this.closest('.document');
    this.lessonState.answer(list, index);
    await this.updateComplete;
    if (!options || !box) return;
    const top = options.getBoundingClientRect().bottom - box.getBoundingClientRect().top - SCROLL_MARGIN;
    box.scrollBy({ top, behavior: matchMedia('(prefers-reduced-motion: reduce)').matches ? 'auto' : 'smooth' });
  }

  prediction(list: Tokens.List): TemplateResult {
    const answer = this.lessonState.answers.get(list);
    const choose = (index: number) => (event: Event) => this.#answer(event, list, index);
    const option = (item: Tokens.ListItem, index: number): TemplateResult =>
      html`<button aria-pressed=${index === answer} @click=${choose(index)}>${content(item.tokens, this)}</button>`;
    return html`<div class="prediction" role="group" aria-label="Your prediction">
      ${list.items.map(option)}
      <button class="quiet" aria-pressed=${answer === -1} @click=${choose(-1)}>Just show me</button>
    </div>`;
  }

  #feedback(list: Tokens.List): unknown {
    const [chosen, right] = [
      list.items[this.lessonState.answers.get(list) ?? -1],
      list.items.find(({ checked }) => checked),
    ];
    if (!chosen || !right) return nothing;
    return html`<p class="verdict"><b>${chosen === right ? 'You were right:' : 'Not as you predicted:'}</b> ${content(right.tokens, this)}</p>`;
  }

  override render(): unknown {
    const { tokens = [], answers, isWriting } = this.watch(this.lessonState);
    const blocks = tokens.filter(({ type }) => type !== 'space');
    const open = isWriting ? -1 : blocks.findIndex((token) => isPrediction(token) && !answers.has(token));
    // Where a run follows the prediction, the reader sees it before being told the answer.
    const block = (token: MarkedToken, place: number): unknown => {
      const [before, after] = [blocks[place - 1], blocks[place + 1]];
      const tested = isSetup(token) ? before : after && isSetup(after) ? undefined : token;
      return html`<div class=${open >= 0 && place > open ? 'unrevealed' : nothing}>
        ${content([token], this)}${tested && isPrediction(tested) ? this.#feedback(tested) : nothing}
      </div>`;
    };
    return blocks.map(block);
  }
}

define('driftlab-lesson-text', LessonText);
