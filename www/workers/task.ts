// Does one task of a study, in a worker or on the main thread.
import { Study } from '#studies';
import { breathe } from '../core/breathe.js';
import type { Outcome } from '../core/types.js';

export interface Order {
  setup: string;
  index: number;
}

/** The study of the last order, which the next one probably shares. */
let kept: { setup: string; study: Study } | undefined;

/** Works in slices of `slice` seconds. Resolves to null if it is aborted. */
export async function perform({ setup, index }: Order, slice: number, signal: AbortSignal): Promise<Outcome | null> {
  if (kept?.setup !== setup) {
    const study = new Study(setup);
    kept?.study.free();
    kept = { setup, study };
  }
  const task = kept.study.task(index);
  try {
    let outcome: Outcome | null = null;
    while (!outcome && !signal.aborted) {
      outcome = task.advance(slice);
      await breathe();
    }
    return outcome;
  } finally {
    task.free();
  }
}
