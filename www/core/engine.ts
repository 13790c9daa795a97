// Loads the WebAssembly module, once for all who use it.
import initialise from '#wasm';
import { wasmBytes } from './files.js';

/** A module whose one function has a local of type v128. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

const NO_SIMD =
  'Driftlab needs WebAssembly with SIMD, which this browser lacks or has turned off. ' +
  'It works in Chrome and Edge 105, Firefox 115 and Safari 16.4, or later.';

let loading: Promise<WebAssembly.Module> | undefined;

async function load(): Promise<WebAssembly.Module> {
  if (!globalThis.WebAssembly?.validate(new Uint8Array(SIMD_PROBE))) throw new Error(NO_SIMD);
  const compiled = await WebAssembly.compile(await wasmBytes());
  await initialise({ module_or_path: compiled });
  return compiled;
}

/** Everything in `#wasm` may be called once this resolves. After a failure, the next call tries again. */
export function loadEngine(): Promise<WebAssembly.Module> {
  loading ??= load().catch((error) => {
    loading = undefined;
    throw error;
  });
  return loading;
}
