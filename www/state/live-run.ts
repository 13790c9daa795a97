// This store owns the comparison that the live view shows, and advances it.
import type { Headline, Live, Panel, Picture, Style, Table } from '#wasm';
import { Store } from '../core/store.js';
import type { Activity, ActivityContext } from './activities.js';
import type { Frame } from './animation-loop.js';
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

export class LiveRun extends Store implements Activity {
  readonly kind = 'live';
  /**
   * While the initial values are dragged, the axes must stay fixed, or the handle would slip from under the pointer.
   */
  isDragging = false;

  readonly stepSearch: StepSearch;
  readonly #live: WasmRef<Live>;
  #seekTarget = 0;
  #framesPlayed = 0;

  constructor(private readonly context: ActivityContext) {
    super();
    this.#live = new WasmRef(context.supervisor);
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
      this.#live.replace((engine, before) => {
        const live = new engine.Live(session.setup.text);
        if (before && this.isDragging) live.holdView(before);
        return live;
      });
    }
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
    this.#seekTarget = t;
    this.#live.use((live) => {
      live.seek(t);
      if (!live.finished) this.context.result.renew();
    });
    this.changed();
  }

  dispose(): void {
    this.stepSearch.cancel();
    this.#live.clear();
  }
}
