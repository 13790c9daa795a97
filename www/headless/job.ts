// A job is a live run or a study that is computed with no page.
import type { Description, Picture, Report, Style, Table } from '#wasm';
import { isSetupError } from '../core/errors.js';

/**
 * This error is the user's mistake and not the program's. bin/driftlab.js knows it by its name, and exits with status
 * 2.
 */
export class InputError extends Error {
  override name = 'InputError';
}

/** Anything but a bad setup is returned as it is. */
export function asInputError(thrown: unknown): unknown {
  return isSetupError(thrown) ? new InputError(thrown.message) : thrown;
}

/** The engine works for this long between reports of progress, which is often enough for a terminal. */
export const SLICE_SECONDS = 0.1;

export interface TextSection {
  sentences: string[];
  tables: Table[];
}

export interface Results {
  report: Report & { tables?: Table[] };
  sections: TextSection[];
  /** These go to standard error, since the output has no place for them. */
  remarks?: string[];
}

export interface Job {
  setup: Description;
  /** Computes the whole job, and yields the fraction that is done after each slice. */
  work(): Iterable<number>;
  results(): Results;
  /**
   * Checks the name at once, so that a typo does not waste a long run. Call the returned function after `work` to draw
   * the figure.
   */
  figure(name: string | undefined): (style: Style) => Picture;
}
