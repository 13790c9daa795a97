// This is the browser's half of the Python package, as a module for anywidget. python/driftlab/lab.py is the other.
import { startEngine } from './core/engine.js';
import { messageOf } from './core/errors.js';
import { type Report, simulate } from './driftlab.js';
import './element.js';

/** The samples travel as bytes, which is quick and keeps every bit. */
interface SampleBytes {
  t: DataView;
  states: DataView;
  observed: DataView | null;
}

/** It repeats its request, so that Python can tell an answer that comes too late. */
interface Answer {
  request: [setup: string, samples: number];
  report?: Omit<Report, 'runs'> & { runs: object[] };
  samples?: SampleBytes[];
  error?: string;
}

interface State {
  setup: string;
  samples: number;
  _answer: Answer;
}

/** This is the part of anywidget's model that is used here. */
interface Model {
  get<Key extends keyof State>(key: Key): State[Key];
  set<Key extends keyof State>(key: Key, value: State[Key]): void;
  on(event: `change:${keyof State}`, listener: () => void): void;
  off(event: `change:${keyof State}`, listener: () => void): void;
  save_changes(): void;
}

const bytes = (values: number[]): DataView => new DataView(Float64Array.from(values).buffer);

async function answerTo(request: Answer['request'], signal: AbortSignal): Promise<Answer> {
  try {
    const report = await simulate(request[0], { samples: request[1], signal });
    const samples = report.runs.map(({ samples }) => ({
      t: bytes(samples?.t ?? []),
      states: bytes(samples?.states.flat() ?? []),
      observed: samples?.observed ? bytes(samples.observed) : null,
    }));
    return { request, report: { ...report, runs: report.runs.map(({ samples: _, ...run }) => run) }, samples };
  } catch (error) {
    return { request, error: messageOf(error) };
  }
}

/** The numbers come from a run of their own, so they do not wait for the animation, nor for it to be in view. */
function initialize({ model }: { model: Model }): () => void {
  let running: AbortController | undefined;
  const compute = async (): Promise<void> => {
    running?.abort();
    running = new AbortController();
    const { signal } = running;
    const answer = await answerTo([model.get('setup'), model.get('samples')], signal);
    if (signal.aborted) return;
    model.set('_answer', answer);
    model.save_changes();
  };
  model.on('change:setup', compute);
  model.on('change:samples', compute);
  void compute();
  return () => running?.abort();
}

async function render({ model, el }: { model: Model; el: HTMLElement }): Promise<() => void> {
  const [{ describe }, lab] = [await startEngine(), document.createElement('drift-lab')];
  const show = (): void => {
    if (lab.setup !== model.get('setup')) lab.setup = model.get('setup');
  };
  lab.addEventListener('setupchange', () => {
    // Python's own text is not echoed. The element runs what it can of a faulty setup, and Python must hear of the fault.
    if (lab.setup === describe(model.get('setup')).text) return;
    model.set('setup', lab.setup);
    model.save_changes();
  });
  model.on('change:setup', show);
  show();
  // JupyterLab would otherwise take the keys that are typed into the element for its own shortcuts.
  el.dataset.lmSuppressShortcuts = 'true';
  el.append(lab);
  return () => model.off('change:setup', show);
}

export default { initialize, render };
