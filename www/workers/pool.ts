// The workers, which all the elements on a page share. If there can be none, the main thread stands in.
import source from '#worker';
import { loadStudies } from '../core/studies.js';
import type { Outcome } from '../core/types.js';
import { type Order, perform } from './task.js';
import type { Answer, Request } from './worker.js';

type Runner = (order: Order, signal: AbortSignal) => Promise<Outcome | null>;

const MOST_WORKERS = 8;
const MAIN_THREAD_SLICE_SECONDS = 0.005;

let idle: Promise<Runner[]> | undefined;
const waiting: ((runner: Runner) => void)[] = [];

function ask(worker: Worker, request: Request): Promise<Outcome | null> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Answer>) =>
      'failure' in data ? reject(new Error(data.failure)) : resolve(data.outcome);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error('a worker failed'));
    };
    worker.postMessage(request);
  });
}

async function startWorker(address: string, engine: WebAssembly.Module): Promise<Runner> {
  const worker = new Worker(address);
  await ask(worker, { engine });
  return (order, signal) => {
    const cancel = (): void => worker.postMessage('cancel' satisfies Request);
    signal.addEventListener('abort', cancel);
    return ask(worker, order).finally(() => signal.removeEventListener('abort', cancel));
  };
}

async function startRunners(): Promise<Runner[]> {
  const engine = await loadStudies();
  // From a blob, since a worker's script must have the page's origin, which an embed's and a file's have not.
  const address = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const length = Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS);
  const started = await Promise.allSettled(Array.from({ length }, () => startWorker(address, engine)));
  const workers = started.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  return workers.length > 0 ? workers : [(order, signal) => perform(order, MAIN_THREAD_SLICE_SECONDS, signal)];
}

/** Orders are taken first come, first served. Resolves to null if it is aborted. */
export async function submit(order: Order, signal: AbortSignal): Promise<Outcome | null> {
  idle ??= startRunners();
  const runners = await idle;
  const runner = runners.pop() ?? (await new Promise<Runner>((resolve) => waiting.push(resolve)));
  try {
    return signal.aborted ? null : await runner(order, signal);
  } finally {
    const next = waiting.shift();
    if (next) next(runner);
    else runners.push(runner);
  }
}
