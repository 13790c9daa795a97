// A view made of many runs, which fills in as the workers finish them.
import { html, nothing, render, type TemplateResult } from 'lit-html';
import { Study } from '#studies';
import type { RunReport } from '../core/report.js';
import { STYLE_KEYS, sameApartFrom } from '../core/settings.js';
import { loadStudies } from '../core/studies.js';
import type { Description, Outcome, Section, Table } from '../core/types.js';
import type { Lab } from '../lab/lab.js';
import { Batch } from '../workers/batch.js';
import { Figure } from './figure.js';
import { exportButton, tableGrid } from './table.js';
import type { View } from './view.js';

/** Keys that choose what to show of the same outcomes. */
const READING_KEYS = [...STYLE_KEYS, 'accuracy'];
const PAGE_GAP_MS = 300;

export class StudyView implements View {
  static readonly load = loadStudies;

  readonly #figures = new Map<string, Figure>();
  #study: Study | undefined;
  #setup: Description | undefined;
  #batch: Batch | undefined;
  #isStale = true;
  #pageAt = 0;

  constructor(
    readonly lab: Lab,
    readonly node: HTMLElement,
  ) {}

  show(setup: Description, afresh: boolean): void {
    const study = new Study(setup.text);
    this.#study?.free();
    this.#study = study;
    if (this.#batch && this.#setup && !afresh && sameApartFrom(READING_KEYS, this.#setup, setup)) {
      for (const [index, outcome] of this.#batch.outcomes) study.accept(index, outcome);
    } else {
      this.#batch?.stop();
      const accept = (index: number, outcome: Outcome): void => this.#accept(index, outcome);
      this.#batch = new Batch(setup.text, [...study.costs()], accept, (error) => this.lab.fail(error));
      this.lab.report.renew();
    }
    this.#setup = setup;
  }

  #accept(index: number, outcome: Outcome): void {
    this.#study?.accept(index, outcome);
    this.#isStale = true;
    if (this.#batch?.isComplete) this.#finish();
    else if (!this.lab.inView) this.#batch?.stop();
    this.lab.wake();
  }

  #finish(): void {
    this.#renderPage();
    const outcomes = [...(this.#batch?.outcomes ?? [])].sort(([a], [b]) => a - b);
    const runs = outcomes.flatMap(([index, { report }]): RunReport[] =>
      report ? [{ ...report, setup: this.#study?.setupOf(index) }] : [],
    );
    this.lab.report.resolve({ setup: this.lab.setup.text, runs, notices: this.lab.setup.notices });
  }

  toggle(): void {
    this.lab.setPlaying(!this.lab.playing);
  }

  redraw(): void {
    if (!this.lab.playing) this.#batch?.stop();
    this.#isStale = true;
    this.#pageAt = 0;
    this.lab.wake();
  }

  frame(): boolean {
    if (this.lab.playing) this.#batch?.start();
    // One piece of work a frame keeps the page smooth.
    const figure = [...this.#figures.values()].find(({ stale }) => stale);
    if (this.#isStale && (this.#pageAt === 0 || (!figure && performance.now() - this.#pageAt > PAGE_GAP_MS))) {
      if (this.#batch?.isComplete) this.#finish();
      else this.#renderPage();
    }
    figure?.draw();
    figure?.summarise();
    return this.#isStale || [...this.#figures.values()].some(({ stale }) => stale);
  }

  #figure(section: number, chart: number, title: string): Figure {
    const key = `${section} ${chart} ${title}`;
    const figure =
      this.#figures.get(key) ?? new Figure(this.lab, title, (style) => this.#study?.picture(section, chart, style));
    this.#figures.set(key, figure);
    figure.stale = true;
    return figure;
  }

  #progress(batch: Batch): TemplateResult {
    const count = `${batch.outcomes.size} of ${batch.size}`;
    const status = batch.isComplete ? 'Finished' : this.lab.playing ? `Computing: ${count}` : `Stopped at ${count}`;
    const button = html`<button @click=${() => this.toggle()}>${this.lab.playing ? 'Cancel' : 'Compute'}</button>`;
    return html`<div class="progress ${batch.isComplete ? 'unseen' : ''}">
      <progress aria-label="Progress" value=${batch.progress}></progress>
      <span role=${batch.isComplete ? 'status' : nothing}>${status}</span>
      ${batch.isComplete ? nothing : button}
    </div>`;
  }

  #renderPage(): void {
    const [lab, batch] = [this.lab, this.#batch];
    if (!this.#study || !batch) return;
    [this.#isStale, this.#pageAt] = [false, performance.now()];
    const sections: Section[] = this.#study.page();
    const figures = sections.map(({ charts }, index) =>
      charts.map((title, chart) => this.#figure(index, chart, title)),
    );
    for (const [key, figure] of this.#figures) {
      if (figures.flat().includes(figure)) continue;
      figure.dispose();
      this.#figures.delete(key);
    }
    const table = (content: Table): TemplateResult => html`<div class="table">
      <div class="line"><h3>${content.title}</h3>${exportButton(lab, content)}</div>${tableGrid(lab, content)}
    </div>`;
    const section = ({ heading, paragraphs, tables }: Section, index: number): TemplateResult => html`<section>
      <h2>${heading}</h2>
      ${paragraphs.map((text) => html`<p>${text}</p>`)}
      <div class="charts">${figures[index]?.map(({ node }) => node)}</div>
      ${tables.map(table)}
    </section>`;
    render(
      html`<div class="sheet ${lab.setup.display.view}">${sections.map(section)}</div>${this.#progress(batch)}`,
      this.node,
    );
  }

  dispose(): void {
    this.#batch?.stop();
    for (const figure of this.#figures.values()) figure.dispose();
    this.#study?.free();
    this.#study = undefined;
  }
}
