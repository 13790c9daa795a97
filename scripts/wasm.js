// Rust source to build/wasm/: compile, write the JavaScript glue, optimise.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ensureWasmToolchain } from './setup.js';
import { announce, root, run, runTool } from './shell.js';

/** Each module's name, with its Cargo feature. The first view loads only the first, which leaves out the studies. */
export const MODULES = { driftlab: 'web', studies: 'studies' };

const FOLDER = join(root, 'build', 'wasm');
const FEATURES = ['simd', 'bulk-memory', 'nontrapping-float-to-int', 'sign-ext', 'reference-types', 'multivalue'];

// Rust's levels for size never unroll, which costs a third of the speed. So the level stays 3, with little inlining
// and no copies of loops: the hot code is marked `inline(always)`, and is vectorised by hand.
const SMALL_YET_FAST = [
  '-Cno-vectorize-loops',
  '-Cno-vectorize-slp',
  '-Cllvm-args=-inline-threshold=10',
  '-Cllvm-args=-inlinehint-threshold=50',
  '-Cllvm-args=-unroll-runtime=false',
  '-Cllvm-args=-unroll-allow-partial=false',
];

/** Cargo cannot tell, since the two modules overwrite each other in its folder. @param {string} module */
function isUpToDate(module) {
  const changed = (/** @type {string} */ path) => statSync(resolve(root, path)).mtimeMs;
  const filesIn = (/** @type {string} */ folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, String(file)));
  const inputs = ['Cargo.toml', 'Cargo.lock', 'scripts/wasm.js', ...['src', 'tools'].flatMap(filesIn)];
  return existsSync(module) && inputs.every((input) => changed(input) < changed(module));
}

/** Returns the compiled file. @param {string} feature */
function compile(feature) {
  const { cargo, flags, env } = ensureWasmToolchain();
  // A folder of its own, or two compilers would evict each other's work.
  const target = join(resolve(root, process.env.CARGO_TARGET_DIR ?? 'target'), 'web');
  const build = ['rustc', '--locked', '--lib', '--crate-type', 'cdylib', '--features', feature, '--profile', 'wasm'];
  const output = ['--target-dir', target, '--target', 'wasm32-unknown-unknown'];
  // Compiled formulas are added to the function table while the page runs.
  const RUSTFLAGS = '-Ctarget-feature=+simd128 -Clink-arg=--growable-table';
  run(cargo, [...build, ...output, ...flags, '--', ...SMALL_YET_FAST], { ...env, RUSTFLAGS });
  return join(target, 'wasm32-unknown-unknown', 'wasm', 'driftlab.wasm');
}

export function buildWasm() {
  for (const [name, feature] of Object.entries(MODULES)) {
    const [bound, optimised] = [join(FOLDER, `${name}_bg.wasm`), join(FOLDER, `${name}.wasm`)];
    if (isUpToDate(optimised)) continue;
    announce(`Compiling Rust to ${name}.wasm (a minute or two)`);
    const compiled = compile(feature);
    announce('Writing its JavaScript glue and optimising it');
    run('cargo', ['run', '--locked', '--quiet', '--package', 'driftlab-bindgen', '--', compiled, FOLDER, name]);
    // Similar functions side by side compress better.
    const passes = ['-Os', '--one-caller-inline-max-function-size=60', '--reorder-functions-by-name', '--strip-debug'];
    const features = FEATURES.map((feature) => `--enable-${feature}`);
    runTool('binaryen/bin/wasm-opt', [bound, ...passes, ...features, '-o', optimised]);
  }
}
