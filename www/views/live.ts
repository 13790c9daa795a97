// The live view: one comparison, stepped and drawn frame by frame.
import { html, nothing, render } from 'lit-html';
import { Live } from '#wasm';
import { STYLE_KEYS, sameApartFrom, setting } from '../core/settings.js';
import type { Description, Table } from '../core/types.js';
import type { Frame } from '../lab/frames.js';
import type { Lab } from '../lab/lab.js';
import { element } from './dom.js';
import { Drag } from './drag.js';
import { Figure } from './figure.js';
import { exportButton, tableGrid } from './table.js';
import { transport } from './transport.js';
import { hasTurn, type Part } from './turns.js';
import type { View } from './view.js';

const NAMES = { scene: 'Scene', error: 'Upper chart', energy: 'Energy error' };
type FigurePanel = keyof typeof NAMES;
const PANELS = Object.keys(NAMES) as FigurePanel[];

/** With nothing to plot, the upper chart leaves its room to the energy error, unless it was asked for by name. */
function shownFigures(setup: Description): FigurePanel[] {
  const { panels, chart } = setup.display;
  const hasError = setup.hasClosedForm || setting(setup, 'reference') === 'on';
  const isIdle = chart === 'global' && !hasError && !setting(setup, 'chart') && panels.includes('energy');
  return PANELS.filter((panel) => panels.includes(panel) && !(panel === 'error' && isIdle));
}

export class LiveView implements View {
  readonly node = element('div', { class: 'view live' });
  readonly #figures: Record<FigurePanel, Figure>;
  readonly #drag: Drag;
  #run: Live | undefined;
  #setup: Description | undefined;
  #sought = 0;
  #frames = 0;

  constructor(readonly lab: Lab) {
    const figure = (panel: FigurePanel): Figure =>
      new Figure(lab, NAMES[panel], (style) => this.#run?.picture(panel, style, this.#isMoving()));
    this.#figures = { scene: figure('scene'), error: figure('error'), energy: figure('energy') };
    this.#figures.scene.node.classList.add('scene');
    this.#drag = new Drag(this.#figures.scene);
  }

  /** Where the timeline stands: while the run catches up with a seek, at its goal. */
  get shownTime(): number {
    return this.#run?.seeking ? this.#sought : (this.#run?.time ?? 0);
  }

  #isMoving(): boolean {
    return !!this.#run && !this.#run.finished && (this.lab.playing || this.#run.seeking);
  }

  show(setup: Description, afresh: boolean): void {
    const before = this.#run;
    if (before && this.#setup && !afresh && sameApartFrom(STYLE_KEYS, this.#setup, setup)) {
      before.restyle(setup.text);
    } else {
      this.#run = new Live(setup.text);
      if (before && this.#drag.active) this.#run.holdView(before);
      before?.free();
      this.lab.report.renew();
    }
    this.#setup = setup;
  }

  toggle(): void {
    const isOver = this.#run?.finished ?? false;
    if (isOver) this.lab.reset();
    this.lab.setPlaying(isOver || !this.lab.playing);
  }

  step(): void {
    this.#sought = this.#run?.time ?? 0;
    this.#run?.singleStep();
    this.lab.setPlaying(false);
  }

  seek(t: number): void {
    this.#sought = t;
    this.#run?.seek(t);
    if (!this.#run?.finished) this.lab.report.renew();
    this.redraw();
  }

  redraw(): void {
    for (const figure of Object.values(this.#figures)) figure.stale = true;
    this.#renderText();
    this.lab.wake();
  }

  frame({ seconds, budget, strain }: Frame): boolean {
    const run = this.#run;
    if (!run) return false;
    const hasMoved = this.#isMoving();
    if (hasMoved) run.frame(seconds, budget);
    const goesOn = this.#isMoving();
    const isDue = (part: Part): boolean => (goesOn ? hasTurn(part, this.#frames, strain) : hasMoved);
    const isDraft = goesOn && strain > 0 && !this.lab.setup.display.projector;
    for (const panel of PANELS) {
      if (this.#figures[panel].stale || isDue(panel)) this.#figures[panel].draw(isDraft);
    }
    if (!goesOn || isDue('text')) {
      this.#renderText();
      for (const figure of Object.values(this.#figures)) figure.summarise();
    }
    this.#frames++;
    if (hasMoved && run.finished) this.lab.report.resolve({ ...run.report(), notices: this.lab.setup.notices });
    return goesOn;
  }

  #renderText(): void {
    const [lab, run] = [this.lab, this.#run];
    if (!run) return;
    const { panels } = lab.setup.display;
    const shown = shownFigures(lab.setup);
    const results: Table = run.results();
    const figures = html`<div class="panels count-${shown.length}">${shown.map((panel) => this.#figures[panel].node)}</div>`;
    const content = html`${shown.length > 0 ? figures : nothing}
      ${transport(this, run, lab.controls === 'full' ? exportButton(lab, results) : nothing)}
      ${panels.includes('table') ? html`<div class="results">${tableGrid(lab, results)}</div>` : nothing}`;
    render(content, this.node);
  }

  dispose(): void {
    for (const figure of Object.values(this.#figures)) figure.dispose();
    this.#run?.free();
    this.#run = undefined;
  }
}
