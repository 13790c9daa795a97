// A worker's whole program. It answers every request but `cancel` exactly once.
import { initSync } from '#studies';
import type { Outcome } from '../core/types.js';
import { type Order, perform } from './task.js';

export type Request = { engine: WebAssembly.Module } | Order | 'cancel';
export type Answer = { outcome: Outcome | null } | { failure: string };

const SLICE_SECONDS = 0.03;

let current = new AbortController();

async function answer(request: Exclude<Request, 'cancel'>): Promise<Answer> {
  if ('engine' in request) {
    initSync({ module: request.engine });
    return { outcome: null };
  }
  current = new AbortController();
  return { outcome: await perform(request, SLICE_SECONDS, current.signal) };
}

addEventListener('message', async ({ data }: MessageEvent<Request>) => {
  if (data === 'cancel') current.abort();
  else postMessage(await answer(data).catch((error): Answer => ({ failure: String(error) })));
});
addEventListener('messageerror', () => postMessage({ failure: 'a request could not be read' } satisfies Answer));
