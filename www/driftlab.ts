// This is the package's main export, which runs a setup without a page.

import { BuildMismatchError } from './core/build.js';
import { type Engine, startEngine } from './core/engine.js';
import { isSetupError, messageOf } from './core/errors.js';
import { yieldToEventLoop } from './core/event-loop.js';
import type { Report } from './core/published.js';

export type { Report, RunReport, Samples, SetupError, Verdict } from './core/published.js';

export interface SimulateOptions {
  /** Aborting rejects the promise with the signal's reason. */
  signal?: AbortSignal;
  /** This is called with the fraction of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Gives each run `samples`, which hold the start and this many evenly spread steps. */
  samples?: number;
}

/** The thread is blocked for about this long at a time. It is less than a frame, so the caller's page stays smooth. */
const SLICE_SECONDS = 0.01;

/** All calls share one engine, until it fails. */
let shared: Promise<Engine> | undefined;

function sharedEngine(): Promise<Engine> {
  shared ??= startEngine().catch((error) => {
    shared = undefined;
    throw error;
  });
  return shared;
}

/**
 * Turns what the engine throws into an `Error`. After a crash it also drops the engine, whose memory may be corrupt.
 */
function inEngine<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (isSetupError(thrown)) throw Object.assign(new Error(thrown.message), thrown);
    shared = undefined;
    throw new Error(`Driftlab's engine failed (${messageOf(thrown)}). The next call starts a new one.`, {
      cause: thrown,
    });
  }
}

/** Resolves to undefined if another call crashes the shared engine meanwhile, so that the caller can start again. */
async function attempt(setup: string, { signal, onProgress, samples }: SimulateOptions): Promise<Report | undefined> {
  const starting = sharedEngine();
  const { Simulation } = await starting;
  const isEngineAlive = (): boolean => shared === starting;
  signal?.throwIfAborted();
  if (!isEngineAlive()) return undefined;
  const simulation = inEngine(() => new Simulation(setup, samples));
  try {
    while (!inEngine(() => simulation.advance(SLICE_SECONDS))) {
      onProgress?.(simulation.progress());
      await yieldToEventLoop();
      signal?.throwIfAborted();
      if (!isEngineAlive()) return undefined;
    }
    onProgress?.(1);
    return inEngine(() => simulation.report());
  } finally {
    if (isEngineAlive()) simulation.free();
  }
}

/**
 * Runs every method of a setup such as `problem=kepler&e=0.9&methods=cgp2,irk4&h=2pi/1600&periods=100`.
 * It works in short slices, so the thread stays responsive. A bad setup rejects with a {@link SetupError}.
 */
export async function simulate(setup: string, options: SimulateOptions = {}): Promise<Report> {
  if (typeof setup !== 'string') {
    const message = `setup: it must be a string like "problem=kepler&e=0.9", and is of type ${typeof setup}`;
    throw Object.assign(new Error(message), { key: 'setup', position: null, fixes: [] });
  }
  if (options.samples !== undefined && typeof options.samples !== 'number') {
    const message = `samples: it must be a whole number, and is of type ${typeof options.samples}`;
    throw Object.assign(new Error(message), { key: 'samples', position: null, fixes: [] });
  }
  const delegateToNewerBuild = async (error: unknown): Promise<Report> => {
    if (!(error instanceof BuildMismatchError)) throw error;
    return (await error.script<{ simulate: typeof simulate }>('driftlab.js')).simulate(setup, options);
  };
  return (await attempt(setup, options).catch(delegateToNewerBuild)) ?? simulate(setup, options);
}
