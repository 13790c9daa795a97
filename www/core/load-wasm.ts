// This file fetches and compiles the WebAssembly module. The offline build uses load-wasm.offline.ts instead.
import { BUILD, BuildMismatchError, buildOf } from './build.js';

/** An app's bundler copies the file only if it sees this exact form of `new URL`. */
export const WASM_URL = outOfViteCache(new URL('./driftlab.wasm', import.meta.url));
const FIRST_VIEW_URL = outOfViteCache(new URL('./driftlab-first-view.wasm', import.meta.url));
const WASM_TYPE = 'application/wasm';

/** Vite's dev server, before version 8, runs a copy of the script from a folder without the package's other files. */
export function outOfViteCache(address: URL): URL {
  return new URL(address.href.replace('/node_modules/.vite/deps/', '/node_modules/driftlab/dist/'));
}

async function fetchAndCompile(file: URL, query = ''): Promise<WebAssembly.Module> {
  const address = file.href + query;
  // With `no-cache` the browser revalidates its cached copy with the server, and so notices an upgrade.
  const response = await fetch(address, { cache: 'no-cache' }).catch(() => undefined);
  if (!response?.ok) {
    const cause = response ? `status ${response.status}` : "no answer, or the site's policy lacks it in connect-src";
    throw new Error(`Driftlab could not load ${file} (${cause}).`);
  }
  // `compileStreaming` requires the right MIME type, which course sites often do not send.
  const hasWasmType = response.headers.get('Content-Type') === WASM_TYPE;
  const headers = { 'Content-Type': WASM_TYPE };
  return WebAssembly.compileStreaming(hasWasmType ? response : new Response(response.body, { headers })).catch(
    (cause) => {
      throw new Error(`Driftlab could not read ${file}: the download broke off, or is some other file.`, { cause });
    },
  );
}

/** A preload may be answered from the cache without revalidation, so its module may be out of date. */
function wasPreloadedFromCache(file: URL): boolean {
  const entries = performance.getEntriesByName(file.href) as PerformanceResourceTiming[];
  return entries.some(({ initiatorType, transferSize }) => initiatorType === 'link' && transferSize === 0);
}

async function currentModule(file: URL): Promise<WebAssembly.Module> {
  const disk = file.protocol === 'file:' ? globalThis.process?.getBuiltinModule('node:fs') : undefined;
  if (disk) return WebAssembly.compile(await disk.promises.readFile(file));
  let module = await fetchAndCompile(file);
  if (wasPreloadedFromCache(file)) module = await fetchAndCompile(file);
  // If the builds differ, a proxy or CDN may have served a stale copy. A URL that it has not seen gets past it.
  return buildOf(module) === BUILD ? module : fetchAndCompile(file, `?build=${BUILD}`);
}

export async function compileModule(isWhole: boolean): Promise<WebAssembly.Module> {
  const file = isWhole ? WASM_URL : FIRST_VIEW_URL;
  const module = await currentModule(file);
  if (buildOf(module) !== BUILD) throw new BuildMismatchError(buildOf(module), file);
  return module;
}
