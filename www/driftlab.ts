// The package's main export.
import { Simulation } from '#wasm';
import { breathe } from './core/breathe.js';
import { loadEngine } from './core/engine.js';
import type { Report, SetupError } from './core/report.js';
import type { Refusal } from './core/types.js';

export type { Report, RunReport, SetupError } from './core/report.js';

export interface SimulateOptions {
  /** Aborting rejects the promise with the signal's reason. */
  signal?: AbortSignal;
  /** Called with the share of the work done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

const SLICE_SECONDS = 0.01;

function setupError({ key, message, position }: Refusal): SetupError {
  return Object.assign(new Error(message), { key, position });
}

function begin(setup: unknown): Simulation {
  if (typeof setup !== 'string') {
    const message = `setup: it must be a string like "problem=kepler&e=0.9", and is of type ${typeof setup}`;
    throw setupError({ key: 'setup', message, position: null });
  }
  try {
    return new Simulation(setup);
  } catch (thrown) {
    throw thrown instanceof Error ? thrown : setupError(thrown as Refusal);
  }
}

/**
 * Runs every method of a setup such as `problem=kepler&e=0.9&methods=cgp2,irk4&h=2pi/1600&periods=100`.
 * It works in short slices, so the thread stays responsive. A bad setup rejects with a {@link SetupError}.
 */
export async function simulate(setup: string, { signal, onProgress }: SimulateOptions = {}): Promise<Report> {
  await loadEngine();
  signal?.throwIfAborted();
  const simulation = begin(setup);
  try {
    while (!simulation.advance(SLICE_SECONDS)) {
      onProgress?.(simulation.progress());
      await breathe();
      signal?.throwIfAborted();
    }
    onProgress?.(1);
    return simulation.report();
  } finally {
    simulation.free();
  }
}
