// Rust source to build/wasm/: compile, write the JavaScript glue, optimise.
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ensureWasmToolchain } from './setup.js';
import { announce, root, run, runTool } from './shell.js';

const FEATURES = ['simd', 'bulk-memory', 'nontrapping-float-to-int', 'sign-ext', 'reference-types', 'multivalue'];

export function buildWasm() {
  const { cargo, flags, env } = ensureWasmToolchain();
  // A folder of its own, or two compilers would evict each other's work.
  const target = join(resolve(root, process.env.CARGO_TARGET_DIR ?? 'target'), 'web');
  announce('Compiling Rust to WebAssembly (about two minutes the first time)');
  // Cargo skips link-time optimisation unless the cdylib is the only crate type.
  const build = ['rustc', '--locked', '--lib', '--crate-type', 'cdylib', '--features', 'web', '--profile', 'wasm'];
  run(cargo, [...build, '--target-dir', target, '--target', 'wasm32-unknown-unknown', ...flags], {
    ...env,
    // Compiled formulas are added to the function table while the page runs.
    RUSTFLAGS: '-C target-feature=+simd128 -C link-arg=--growable-table',
  });

  const compiled = join(target, 'wasm32-unknown-unknown', 'wasm', 'driftlab.wasm');
  const folder = join(root, 'build', 'wasm');
  const optimised = join(folder, 'driftlab.wasm');
  if (existsSync(optimised) && statSync(optimised).mtimeMs > statSync(compiled).mtimeMs) return;
  announce('Writing the JavaScript glue and optimising the module');
  run('cargo', ['run', '--locked', '--quiet', '--package', 'driftlab-bindgen', '--', compiled, folder]);
  const features = FEATURES.map((feature) => `--enable-${feature}`);
  runTool('binaryen/bin/wasm-opt', [
    join(folder, 'driftlab_bg.wasm'),
    '-Os',
    '--strip-debug',
    ...features,
    '-o',
    optimised,
  ]);
}
