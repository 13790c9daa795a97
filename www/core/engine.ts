// The WebAssembly module is compiled once, and each instance of it is called an engine. Engines share no memory, so a
// trap (a crash in WebAssembly) stops only one.
import { instantiate } from '#instantiate';
import { compileModule } from './load-wasm.js';

export type Engine = Awaited<ReturnType<typeof instantiate>>;

/** These bytes are a tiny module with one local of type v128, so they validate only where SIMD is supported. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

const NO_SIMD =
  'Driftlab needs WebAssembly with SIMD, which this browser lacks or has turned off. ' +
  'It works in Chrome and Edge 109, Firefox 121 and Safari 16.4, or later.';

const FORBIDDEN =
  "This site's Content-Security-Policy forbids WebAssembly, which Driftlab computes with. " +
  "The site's owner can allow it by adding 'wasm-unsafe-eval' to script-src.";

/** Throws if the browser will not run the module. */
function checkBrowser(): void {
  const probe = new Uint8Array(SIMD_PROBE);
  if (!globalThis.WebAssembly?.validate(probe)) throw new Error(NO_SIMD);
  try {
    new WebAssembly.Module(probe);
  } catch (cause) {
    throw new Error(FORBIDDEN, { cause });
  }
}

/** The module of the first view lacks the studies, the method picker, and the readers of own systems and methods. */
const BEYOND_FIRST_VIEW = /custom|view\s*=(?!\s*live)|lesson\s*=/i;

/** Returns whether a setup or a link may need the whole module. It may be percent-encoded, even twice. */
export function needsWholeEngine(text: string): boolean {
  const decoded = text.replace(/%(?:25)?([\da-f]{2})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  return BEYOND_FIRST_VIEW.test(decoded);
}

const compiling = new Map<boolean, Promise<WebAssembly.Module>>();
const wholeEngines = new WeakSet<Engine>();

/** The result is cached, but a failure is not, so that the next call tries again. */
export async function compiledModule(isWhole = true): Promise<WebAssembly.Module> {
  if (compiling.size === 0) checkBrowser();
  const module = compiling.get(isWhole) ?? compileModule(isWhole);
  compiling.set(isWhole, module);
  return module.catch((error) => {
    compiling.delete(isWhole);
    throw error;
  });
}

/** If the whole module has been asked for already, the smaller one would be a needless download. */
export async function startEngine({ mayBePartial = false } = {}): Promise<Engine> {
  const isWhole = !mayBePartial || compiling.has(true);
  const engine = await instantiate(await compiledModule(isWhole));
  if (isWhole) wholeEngines.add(engine);
  return engine;
}

export function isWhole(engine: Engine): boolean {
  return wholeEngines.has(engine);
}
