// This store owns the step view's study, and walks through its moves. The study has no tasks, so it needs no workers.
import type { Picture, Section, Study, Style } from '#wasm';
import { Store } from '../core/store.js';
import type { Activity, ActivityContext } from './activities.js';
import { type Printout, printedSection } from './printout.js';
import { WasmRef } from './supervisor.js';

/** Playing shows each move for this long, which is about the time that its sentence takes to skim. */
const SECONDS_PER_MOVE = 1.5;

export class StepRun extends Store implements Activity {
  readonly kind = 'step';
  /** While the start is dragged, the axes must stay fixed, or the handle would slip from under the pointer. */
  isDragging = false;
  /** The last section stays while the engine restarts, so that the controls keep the focus. */
  section: Section | undefined;

  readonly #study: WasmRef<Study>;
  #secondsOnMove = 0;

  constructor(private readonly context: ActivityContext) {
    super();
    this.#study = new WasmRef(context.supervisor);
  }

  /** This is the number of moves of the method that has the most. */
  get moveCount(): number {
    return Math.max(0, ...(this.section?.walkthroughs ?? []).map(({ moves }) => moves.length));
  }

  /** This is how many moves are drawn, or null for the whole step, which comes after the last move. */
  get move(): number | null {
    const { move } = this.context.session.setup.display;
    return move !== null && move <= this.moveCount ? move : null;
  }

  show(): void {
    const { session, result } = this.context;
    const { text, notices } = session.setup;
    result.renew();
    this.#study.replace((engine, before) => {
      const study = new engine.Study(text);
      if (before && this.isDragging) study.holdView(before);
      return study;
    });
    this.#study.use((study) => {
      [this.section] = study.page();
      result.resolve({ setup: text, runs: study.runs(), notices });
    });
    this.changed();
  }

  /** The caller must free the picture. */
  picture(chart: number, style: Style): Picture | undefined {
    return this.#study.use((study) => study.picture(0, chart, style));
  }

  /** Lets this much time pass if the view is playing. Returns whether it still is. */
  advance(seconds: number): boolean {
    const { player } = this.context;
    if (!player.playing) return false;
    this.#secondsOnMove += seconds;
    if (this.move !== null && this.#secondsOnMove >= SECONDS_PER_MOVE) this.#setMove(this.#nextMove);
    if (this.move === null) player.setPlaying(false);
    return player.playing;
  }

  toggle(): void {
    const { player } = this.context;
    if (!player.playing && this.move === null) this.#setMove(0);
    player.setPlaying(!player.playing);
  }

  step(): void {
    this.pauseAt(this.#nextMove);
  }

  stepBack(): void {
    this.pauseAt(this.move === null ? this.moveCount : Math.max(this.move - 1, 0));
  }

  pauseAt(move: number | null): void {
    this.context.player.setPlaying(false);
    this.#setMove(move);
  }

  /** The view opens on the whole step, so going on from there begins the step again. */
  get #nextMove(): number | null {
    const next = (this.move ?? 0) + 1;
    return next <= this.moveCount ? next : null;
  }

  #setMove(move: number | null): void {
    this.#secondsOnMove = 0;
    this.context.session.amend({ move: move === null ? null : String(move) });
  }

  printout(): Printout {
    if (!this.section) return { shortfall: null, sections: [] };
    // With no pictures, the paragraphs say why there are none.
    const hasDetails = this.context.session.setup.display.panels.includes('table') || this.section.charts.length === 0;
    const section = hasDetails ? this.section : { ...this.section, paragraphs: [], tables: [] };
    return { shortfall: null, sections: [printedSection(section, (chart, style) => this.picture(chart, style))] };
  }

  dispose(): void {
    this.#study.clear();
  }
}
