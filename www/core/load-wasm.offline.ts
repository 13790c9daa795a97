// This replaces load-wasm.ts in the offline build, which carries the module as base64 text.
import encoded from '#wasm-base64';

let compiled: Promise<WebAssembly.Module> | undefined;

/** It has only the whole module, which serves the first view too. */
export function compileModule(): Promise<WebAssembly.Module> {
  compiled ??= WebAssembly.compile(Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0)));
  return compiled;
}
