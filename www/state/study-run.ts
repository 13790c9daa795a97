// This store owns a study. It has the workers run the study's tasks, and passes their outcomes to Rust, which builds
// the page.
import type { Picture, Section, Study, Style } from '#wasm';
import { FRAMING_KEYS, STYLE_KEYS, setting, textWithChanges, withoutKeys } from '../core/settings.js';
import { Store } from '../core/store.js';
import { Batch } from '../workers/batch.js';
import type { Activity, ActivityContext } from './activities.js';
import { countdown, type Printout, printedSection } from './printout.js';
import { WasmRef } from './supervisor.js';

export class StudyRun extends Store<'setup' | 'progress'> implements Activity {
  readonly kind = 'study';
  batch: Batch | undefined;

  readonly #study: WasmRef<Study>;
  readonly #lifetime = new AbortController();
  #batchSubscription: AbortController | undefined;
  #hasFailed = false;
  /** This is the setup without its framing keys. The study is rebuilt only when it changes. */
  #unframedSetup = '';
  readonly #accepted = new Set<number>();
  /** The batch's `starts` are kept apart from its other keys, to detect an edit that only adds a start. */
  #batchKeys = { starts: '', rest: '' };

  constructor(private readonly context: ActivityContext) {
    super();
    this.#study = new WasmRef(context.supervisor);
    context.player.subscribe(() => this.#updateDemand(), this.#lifetime.signal);
  }

  show(restart: boolean): void {
    const { session, result } = this.context;
    this.#build(restart);
    const displayKeys = [...STYLE_KEYS, ...FRAMING_KEYS, 'sliders', ...(session.view?.readingKeys ?? [])];
    const batchSetup = textWithChanges(session.setup, withoutKeys(displayKeys));
    if (restart || batchSetup !== this.batch?.setup) {
      result.renew();
      this.#leaveBatch();
      const [before, earlier] = [this.#batchKeys, this.batch];
      const rest = textWithChanges(session.setup, withoutKeys([...displayKeys, 'starts']));
      this.#batchKeys = { starts: setting(session.setup, 'starts') ?? '', rest };
      this.batch = this.#study.use((study) => Batch.for(batchSetup, [...study.costs()]));
      // An added start only appends tasks, so the earlier outcomes are still valid.
      const hasGrown =
        rest === before.rest && (!before.starts || this.#batchKeys.starts.startsWith(`${before.starts};`));
      if (!restart && hasGrown && earlier) this.batch?.inherit(earlier);
      if (this.batch?.failures.size) this.batch.retry();
    }
    this.#updateDemand();
    this.#collect();
    this.changed('setup');
  }

  /** A change of framing alone keeps Rust's study object, since it may hold a million points and be slow to rebuild. */
  #build(restart: boolean): void {
    const { setup } = this.context.session;
    const unframed = textWithChanges(setup, withoutKeys(FRAMING_KEYS));
    if (!restart && unframed === this.#unframedSetup) {
      this.#study.use((study) => study.reframe(setup.text));
      return;
    }
    this.#unframedSetup = unframed;
    this.#study.replace((engine) => new engine.Study(setup.text));
    this.#accepted.clear();
  }

  /**
   * The study asks for work only while it is playing and on screen. When the element leaves the document the study
   * leaves the batch, which would otherwise keep the element from being garbage-collected.
   */
  #updateDemand(): void {
    const { playing, inView, isConnected } = this.context.player;
    if (!isConnected) this.#leaveBatch();
    if (!isConnected || !this.batch) return;
    if (!this.#batchSubscription) {
      this.#batchSubscription = new AbortController();
      this.batch.join(this, this.#batchSubscription.signal);
      this.batch.subscribe(() => this.#collect(), this.#batchSubscription.signal);
      this.#collect();
    }
    this.batch.demand(this, playing && inView);
  }

  #leaveBatch(): void {
    this.#batchSubscription?.abort();
    this.#batchSubscription = undefined;
  }

  #collect(): void {
    const [{ session, result, messages }, batch] = [this.context, this.batch];
    if (!batch) return;
    const runs = this.#study.use((study) => {
      for (const [index, outcome] of batch.outcomes) {
        if (!this.#accepted.has(index)) study.accept(index, outcome);
        this.#accepted.add(index);
      }
      return batch.isOver ? study.runs() : undefined;
    });
    const [cause] = batch.failures.values();
    // The failures can vanish without our asking, if another element that shares the batch has retried them.
    if (this.#hasFailed && cause === undefined) {
      result.renew();
      messages.clearRetryAlert();
    }
    this.#hasFailed = batch.isOver && cause !== undefined;
    if (runs && cause === undefined) {
      result.resolve({ setup: session.setup.text, runs, notices: session.setup.notices });
    } else if (runs) {
      const message = `${batch.failures.size} of this study's ${batch.size} tasks failed (${cause}). The rest are shown.`;
      messages.alert(message, () => batch.retry());
      result.reject(new Error(message));
    }
    this.changed('progress');
  }

  page(): Section[] {
    return this.#study.use((study) => study.page()) ?? [];
  }

  /** The indices refer to the last result of `page`. The caller must free the picture. */
  picture(section: number, chart: number, style: Style): Picture | undefined {
    return this.#study.use((study) => study.picture(section, chart, style));
  }

  /** The workers cannot answer while the browser prepares to print, so the missing tasks run here. */
  printout(seconds: number): Printout {
    const [left, size] = [countdown(seconds), this.batch?.size ?? 0];
    this.#study.use((study) => {
      for (let index = 0; index < size && left() > 0; index++) {
        if (this.#accepted.has(index)) continue;
        const task = study.task(index);
        let outcome: Uint8Array | undefined;
        while (!outcome && left() > 0) outcome = task.advance(left());
        task.free();
        if (!outcome) return;
        study.accept(index, outcome);
        this.#accepted.add(index);
      }
    });
    this.changed('progress');
    const done = this.#accepted.size;
    return {
      shortfall:
        done < size ? `This study was too long to finish for printing. ${done} of its ${size} tasks are shown.` : null,
      sections: this.page().map((section, at) =>
        printedSection(section, (chart, style) => this.picture(at, chart, style)),
      ),
    };
  }

  toggle(): void {
    const { player } = this.context;
    player.setPlaying(!player.playing);
  }

  dispose(): void {
    this.#lifetime.abort();
    this.#leaveBatch();
    this.#study.clear();
  }
}
