// The commands in bin/ compute with this module. The package does not export it, so it may change freely.
import type { Description } from '#wasm';
import { type Engine, startEngine } from '../core/engine.js';
import { splitAddress } from '../core/query.js';
import { asInputError, InputError, type Job } from './job.js';
import { liveJob } from './live.js';
import { studyJob } from './study.js';
import { trajectoryJob } from './trajectory.js';

export { PRINT_STYLE } from '../core/print-style.js';
export { FORMATS } from './formats.js';

/** Drops the host site's query parameters from a whole link, just as the page does. */
function withoutHostKeys(engine: Engine, text: string): string {
  const [, search, hash = ''] = /^[^?#=]+(\?[^#]*)(#.*)?$/s.exec(text.trim()) ?? [];
  return search === undefined ? text : splitAddress(search, hash, engine.describe).setup;
}

function parseSetup(engine: Engine, text: string): Description {
  const setup = engine.describe(text);
  if (setup.errors.length > 0) throw new InputError(setup.errors.map(({ message }) => message).join('\n'));
  if (setup.display.lesson !== null) {
    throw new InputError('lesson: a lesson has no results of its own; give the link of one of its runs');
  }
  return setup;
}

async function start<Made>(
  text: string,
  make: (engine: Engine, setup: Description, isStudy: boolean) => Made,
): Promise<Made> {
  const engine = await startEngine();
  const setup = parseSetup(engine, withoutHostKeys(engine, text));
  const isStudy = engine.views().some(({ id, isStudy }) => isStudy && id === setup.display.view);
  try {
    return make(engine, setup, isStudy);
  } catch (thrown) {
    throw asInputError(thrown);
  }
}

/** Takes a setup or a whole link, of any view. */
export function prepare(text: string): Promise<Job> {
  return start(text, (engine, setup, isStudy) => (isStudy ? studyJob : liveJob)(engine, setup));
}

export function prepareTrajectory(text: string, samples: number): Promise<Omit<Job, 'figure'>> {
  return start(text, (engine, setup, isStudy) => {
    if (isStudy) throw new InputError('--samples: a study has many runs; leave out the key view to sample one');
    return trajectoryJob(engine, setup, samples);
  });
}
