// The tasks of one study. Nothing arrives from it while it is stopped.
import type { Outcome } from '../core/types.js';
import { submit } from './pool.js';

/** The quick tasks that go first make up this share of the work. */
const QUICK_SHARE = 0.25;

export class Batch {
  readonly outcomes = new Map<number, Outcome>();
  readonly #total: number;
  #running: AbortController | undefined;

  constructor(
    readonly setup: string,
    readonly costs: number[],
    readonly onOutcome: (index: number, outcome: Outcome) => void,
    readonly onFailure: (error: unknown) => void,
  ) {
    this.#total = costs.reduce((sum, cost) => sum + cost, 0);
  }

  get size(): number {
    return this.costs.length;
  }

  get isComplete(): boolean {
    return this.outcomes.size === this.size;
  }

  get progress(): number {
    return this.costs.reduce((sum, cost, index) => (this.outcomes.has(index) ? sum + cost / this.#total : sum), 0);
  }

  /** Quick tasks first, so that the page fills at once; then the longest first, so that the workers end together. */
  #order(): number[] {
    const rising = [...this.costs.entries()].sort(([, a], [, b]) => a - b);
    let spent = 0;
    const quick = rising.filter(([, cost]) => {
      spent += cost;
      return spent < QUICK_SHARE * this.#total;
    });
    return [...quick, ...rising.slice(quick.length).reverse()].map(([index]) => index);
  }

  /** Starts the tasks that have no outcome yet, unless they are running. */
  start(): void {
    if (this.#running) return;
    this.#running = new AbortController();
    const { signal } = this.#running;
    this.#run(signal).catch((error) => signal.aborted || this.onFailure(error));
  }

  async #run(signal: AbortSignal): Promise<void> {
    const run = async (index: number): Promise<void> => {
      const outcome = await submit({ setup: this.setup, index }, signal);
      if (!outcome || signal.aborted) return;
      this.outcomes.set(index, outcome);
      this.onOutcome(index, outcome);
    };
    const remaining = this.#order().filter((index) => !this.outcomes.has(index));
    await Promise.all(remaining.map(run));
  }

  stop(): void {
    this.#running?.abort();
    this.#running = undefined;
  }
}
