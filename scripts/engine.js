import { readFileSync } from 'node:fs';

const folder = new URL('../build/wasm/', import.meta.url);

/** The module's whole boundary, which dist/ does not publish. @returns {Promise<typeof import('#wasm')>} */
export async function loadBuiltEngine() {
  const engine = await import(new URL('driftlab.js', folder).href);
  engine.initSync({ module: readFileSync(new URL('driftlab.wasm', folder)) });
  return engine;
}
