// This store looks for a step at which the runs that failed get through, and then applies it.
import type { Live, StepSearch as Search } from '#wasm';
import { yieldToEventLoop } from '../core/event-loop.js';
import { currentValues } from '../core/settings.js';
import { Store } from '../core/store.js';
import type { ActivityContext } from './activities.js';
import { WasmRef } from './supervisor.js';

/** The search works for this long at a time, which leaves room for the frames. */
const SLICE_SECONDS = 0.008;
const GAVE_UP =
  'No step that works was found: the next would take too long. Try a shorter run, or a method of higher order.';

export class StepSearch extends Store {
  isSearching = false;
  readonly #search: WasmRef<Search>;

  constructor(private readonly context: ActivityContext) {
    super();
    this.#search = new WasmRef(context.supervisor);
  }

  async start(live: WasmRef<Live>): Promise<void> {
    if (this.isSearching) return;
    this.#search.replace(() => live.use((failed) => failed.searchStep()));
    this.isSearching = true;
    this.changed();
    let found: string | undefined;
    while (this.isSearching && found === undefined) {
      found = this.#search.use((search) => search.advance(SLICE_SECONDS));
      await yieldToEventLoop();
    }
    if (this.isSearching) this.#apply(found ?? '');
  }

  #apply(found: string): void {
    const { session, messages, player } = this.context;
    this.cancel();
    const working = found && session.describe(found);
    if (working) {
      session.commit(session.with(currentValues(working, ['h', 'methods', 'tol'])), 'working-step');
      player.setPlaying(true);
    } else {
      messages.alert(GAVE_UP);
    }
  }

  cancel(): void {
    this.isSearching = false;
    this.#search.clear();
    this.changed();
  }
}
