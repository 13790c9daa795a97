// The step view shows one step of each method, and builds it up one move at a time.
import { html, nothing, type TemplateResult } from 'lit';
import type { Section, Style } from '#wasm';
import { Component, define } from '../components/component.js';
import { withTooltips } from '../components/term.js';
import type { Frame, FrameClient } from '../state/animation-loop.js';
import type { StepRun } from '../state/step-run.js';
import { type DragListener, editingTheStart } from './drag.js';
import './figure.js';
import { titledTable } from './table.js';
import { iconButton } from './transport.js';
import { revealLitLines, walkthrough } from './walkthrough.js';

// The activity is exported from here so that one download brings both it and its component.
export { StepRun } from '../state/step-run.js';

class StepView extends Component implements FrameClient {
  declare run: StepRun;

  /** A formula is typeset after it is rendered, which moves its lit line. */
  readonly #formulaWatcher = new ResizeObserver(() => revealLitLines(this));

  #dragListener: DragListener | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#dragListener = editingTheStart(this.run, this.store('editor'), this.store('appearance'));
    this.connection.addEventListener('abort', () => this.#formulaWatcher.disconnect());
    this.store('player').attach(this, this.connection);
  }

  /** The figures are compared with each other, so all are drawn in the same frame. */
  frame({ seconds }: Frame): boolean {
    for (const figure of this.querySelectorAll('driftlab-figure')) {
      if (!figure.stale) continue;
      figure.draw();
      figure.summarise();
    }
    return this.run.advance(seconds);
  }

  #panels({ charts, walkthroughs }: Section): TemplateResult {
    const { run } = this;
    const focused = charts.findIndex((_, chart) => String(chart + 1) === this.store('session').setup.display.focus);
    const panel = (title: string, chart: number): TemplateResult => {
      const words = walkthroughs[chart];
      return html`<div class="step-panel" ?hidden=${focused >= 0 && chart !== focused}>
        <driftlab-figure .name=${title} .figure=${String(chart + 1)} .dragListener=${this.#dragListener} .readsArrows=${false}
          .source=${(style: Style) => run.picture(chart, style)}></driftlab-figure>
        ${words ? walkthrough(title, words, run.move) : nothing}
      </div>`;
    };
    return html`<div class="step-panels" data-count=${focused >= 0 ? 1 : charts.length}>${charts.map(panel)}</div>`;
  }

  #page(section: Section): TemplateResult {
    const [session, { controls }] = [this.store('session'), this.store('appearance')];
    const { caption, panels } = session.setup.display;
    const seenDefinitions = new Set<string>();
    const prose = (text: string): TemplateResult => html`<p>${withTooltips(text, seenDefinitions)}</p>`;
    const { heading, answer, paragraphs, tables, charts } = section;
    // With no pictures, the paragraphs say why there are none.
    const hasDetails = controls === 'full' || panels.includes('table') || charts.length === 0;
    return html`<div class="step-opening">
        <div class="step-heading">
          <h2 class=${controls === 'full' ? '' : 'unseen'}>${heading}</h2>
          ${caption ? html`<p class="caption">${caption}</p>` : nothing}
          ${answer ? html`<p class="answer">${withTooltips(answer, seenDefinitions)}</p>` : nothing}
        </div>
        ${this.#panels(section)}
      </div>
      ${
        hasDetails
          ? html`<div class="step-details">
            ${paragraphs.map(prose)}
            ${tables.map((table) => titledTable(table, this.store('dialogs'), controls === 'full' ? session : undefined))}
          </div>`
          : nothing
      }`;
  }

  #bar(): TemplateResult {
    const [{ run }, { playing }, { controls }] = [this, this.store('player'), this.store('appearance')];
    const { move, moveCount } = run;
    const play = iconButton(playing ? 'Pause' : 'Play', () => run.toggle());
    if (controls === 'none') return html`<div class="lone">${play}</div>`;
    const useLongStep = (): void => this.store('editor').edit('long step', { h: null });
    return html`<div class="transport" role="group" aria-label="Moves">
      ${iconButton('Back', () => run.stepBack())} ${play} ${iconButton('Next', () => run.step())}
      <button aria-label="Whole step" aria-pressed=${move === null} @click=${() => run.pauseAt(null)}>Whole<span class="roomy"> step</span></button>
      <span class="position">${move === null ? `${moveCount} ${moveCount === 1 ? 'move' : 'moves'}` : `move ${move} of ${moveCount}`}</span>
      <button aria-label="Use a long step" @click=${useLongStep}><span class="roomy">Use a long</span><span class="tight">Long</span> step</button>
    </div>`;
  }

  override render(): TemplateResult {
    this.use('player');
    this.use('appearance');
    const { section } = this.watch(this.run);
    return html`<div class="view step">
      <div class="scroller" tabindex="0" role="group" aria-label="Contents">${section ? this.#page(section) : nothing}</div>
      ${this.#bar()}
    </div>`;
  }

  override updated(): void {
    for (const figure of this.querySelectorAll('driftlab-figure')) figure.invalidate();
    // Observing a list afresh also reports it once, which reveals the line that has just been lit.
    this.#formulaWatcher.disconnect();
    for (const list of this.querySelectorAll('.lines ol')) this.#formulaWatcher.observe(list);
  }
}

define('driftlab-step', StepView);
