import { readFileSync } from 'node:fs';

const folder = new URL('../build/wasm/', import.meta.url);

/** The module's whole boundary, which dist/ does not publish. @returns {Promise<typeof import('#studies')>} */
export async function loadBuiltEngine() {
  const engine = await import(new URL('studies.js', folder).href);
  engine.initSync({ module: readFileSync(new URL('studies.wasm', folder)) });
  return engine;
}
