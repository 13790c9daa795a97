// This store owns the comparison that the live view shows, and advances it.
import type { Headline, Live, Panel, Picture, Preparation, Style, Table } from '#wasm';
import { yieldToEventLoop } from '../core/event-loop.js';
import { wantedPanels } from '../core/panels.js';
import { Store } from '../core/store.js';
import { duration } from '../core/timeline.js';
import type { Activity, ActivityContext } from './activities.js';
import type { Frame } from './animation-loop.js';
import { countdown, type PrintedFigure, type Printout } from './printout.js';
import { StepSearch } from './step-search.js';
import { WasmRef } from './supervisor.js';

/** A snapshot holds everything that the view shows as text, taken at one instant. */
export interface Snapshot {
  /** During a seek this is the target time, so that the timeline's thumb stays where the user put it. */
  time: number;
  timeText: string;
  finished: boolean;
  headline: Headline;
  results: Table;
}

/** Timing starts only after this many frames, because a drag or a slider replaces the run sooner than that. */
const FRAMES_BEFORE_TIMING = 10;
/** While the run plays, timing gets only this fraction of the budget, so that the animation stays smooth. */
const TIMING_FRACTION_WHILE_MOVING = 0.3;

/** A slice is long enough for an ordinary run to be ready at once, and too short to feel like a freeze. */
const PREPARATION_SLICE_SECONDS = 0.03;

export class LiveRun extends Store implements Activity {
  readonly kind = 'live';
  /**
   * While the initial values are dragged, the axes must stay fixed, or the handle would slip from under the pointer.
   */
  isDragging = false;

  readonly stepSearch: StepSearch;
  readonly #live: WasmRef<Live>;
  readonly #preparation: WasmRef<Preparation>;
  /** This counts the preparations, so that one that has been replaced stops. */
  #turn = 0;
  /** A seek that comes during the preparation waits for its end. */
  #pendingSeek: number | undefined;
  #seekTarget = 0;
  #framesPlayed = 0;

  constructor(private readonly context: ActivityContext) {
    super();
    this.#live = new WasmRef(context.supervisor);
    this.#preparation = new WasmRef(context.supervisor);
    this.stepSearch = new StepSearch(context);
  }

  get isMoving(): boolean {
    const { playing } = this.context.player;
    return this.#live.use((live) => live.busy || (playing && !live.finished)) ?? false;
  }

  snapshot(): Snapshot | undefined {
    return this.#live.use((live) => ({
      time: live.seeking ? this.#seekTarget : live.time,
      timeText: live.timeText,
      finished: live.finished,
      headline: live.headline(),
      results: live.results(),
    }));
  }

  /** The caller must free the picture. */
  picture(panel: Panel, style: Style): Picture | undefined {
    const { isMoving } = this;
    return this.#live.use((live) => live.picture(panel, style, isMoving));
  }

  /** Returns the setup that shows the next step in the step view, if it can be shown there. */
  stepLink(): string | undefined {
    return this.#live.use((live) => live.stepLink());
  }

  searchStep(): void {
    void this.stepSearch.start(this.#live);
  }

  show(restart: boolean): void {
    const { session, result } = this.context;
    if (restart || !this.#live.use((live) => live.restyle(session.setup.text))) {
      result.renew();
      this.stepSearch.cancel();
      this.#framesPlayed = 0;
      this.#pendingSeek = undefined;
      this.#preparation.replace((engine) => new engine.Preparation(session.setup.text));
      void this.#prepare();
    }
    this.changed();
  }

  /** Most runs are ready within the first slice. The largest systems need more, and nothing moves meanwhile. */
  async #prepare(): Promise<void> {
    const turn = ++this.#turn;
    let live = this.#preparation.use((preparation) => preparation.advance(PREPARATION_SLICE_SECONDS));
    if (!live) this.#live.clear();
    while (!live) {
      await yieldToEventLoop();
      if (turn !== this.#turn || !this.#preparation.use(() => true)) return;
      live = this.#preparation.use((preparation) => preparation.advance(PREPARATION_SLICE_SECONDS));
    }
    this.#preparation.clear();
    this.#live.replace((_, before) => {
      if (before && this.isDragging) live.holdView(before);
      return live;
    });
    if (this.#pendingSeek !== undefined) this.seek(this.#pendingSeek);
    this.changed();
  }

  advance({ seconds, budget }: Frame): void {
    const { player, session, result } = this.context;
    this.#live.use((live) => {
      live.frame(player.playing ? seconds : 0, budget);
      if (live.finished) result.resolve({ ...live.report(), notices: session.setup.notices });
    });
  }

  /**
   * Spends part of a frame on measuring CPU times, unless the run is paused. Returns whether it wants another frame.
   */
  measureCpuTimes({ budget }: Frame): boolean {
    if (!this.context.player.playing) return false;
    if (++this.#framesPlayed <= FRAMES_BEFORE_TIMING) return true;
    const fraction = this.isMoving ? TIMING_FRACTION_WHILE_MOVING : 1;
    return this.#live.use((live) => !live.warmUp(fraction * budget)) ?? false;
  }

  toggle(): void {
    const { player } = this.context;
    const isOver = this.#live.use((live) => live.finished) ?? false;
    if (isOver) this.show(true);
    player.setPlaying(isOver || !player.playing);
  }

  step(): void {
    this.#live.use((live) => {
      this.#seekTarget = live.time;
      live.singleStep();
    });
    this.context.player.setPlaying(false);
  }

  seek(t: number): void {
    this.#seekTarget = this.#pendingSeek = t;
    this.#live.use((live) => {
      live.seek(t);
      if (!live.finished) this.context.result.renew();
    });
    this.changed();
  }

  printout(seconds: number): Printout {
    const [{ setup }, left] = [this.context.session, countdown(seconds)];
    if (this.#live.use((live) => !live.finished)) this.seek(duration(setup));
    while (left() > 0 && this.#live.use((live) => live.busy)) this.advance({ seconds: 0, budget: left(), overload: 0 });
    this.changed();
    const snapshot = this.snapshot();
    if (!snapshot) return { shortfall: 'This run had not started when the page was printed.', sections: [] };
    const [{ finished, timeText, headline, results }, panels] = [snapshot, wantedPanels(setup)];
    const figure = (panel: Panel): PrintedFigure => ({
      isScene: panel === 'scene',
      source: (style) => this.#live.use((live) => live.picture(panel, style, false)),
    });
    const section = {
      heading: null,
      lead: `${headline.lead} ${headline.rest}`,
      paragraphs: [],
      figures: panels.filter((panel) => panel !== 'table').map(figure),
      tables: panels.includes('table') ? [results] : [],
    };
    const shortfall = `This run was too long to finish for printing. It is shown at t = ${timeText}.`;
    return { shortfall: finished ? null : shortfall, sections: [section] };
  }

  dispose(): void {
    this.#preparation.clear();
    this.stepSearch.cancel();
    this.#live.clear();
  }
}
