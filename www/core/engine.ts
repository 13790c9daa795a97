// Loads a WebAssembly module, once for all who use it.
import initialise from '#wasm';
import { type ModuleName, wasmBytes } from './files.js';

/** A module whose one function has a local of type v128. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

const NO_SIMD =
  'Driftlab needs WebAssembly with SIMD, which this browser lacks or has turned off. ' +
  'It works in Chrome and Edge 108, Firefox 121 and Safari 16.4, or later.';

type Initialiser = (options: { module_or_path: WebAssembly.Module }) => Promise<unknown>;

async function load(name: ModuleName, start: Initialiser): Promise<WebAssembly.Module> {
  if (!globalThis.WebAssembly?.validate(new Uint8Array(SIMD_PROBE))) throw new Error(NO_SIMD);
  const compiled = await WebAssembly.compile(await wasmBytes(name));
  await start({ module_or_path: compiled });
  return compiled;
}

/** After a failure, the next call of the returned function tries again. */
export function loader(name: ModuleName, start: Initialiser): () => Promise<WebAssembly.Module> {
  let loading: Promise<WebAssembly.Module> | undefined;
  return () => {
    loading ??= load(name, start).catch((error) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}

/** Everything in `#wasm` may be called once this resolves. */
export const loadEngine = loader('driftlab', initialise);
