// Rust source to build/wasm/: compile, write the JavaScript glue, optimise.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ensureWasmToolchain } from './setup.js';
import { announce, output, root, run, runTool, stop } from './shell.js';

const FOLDER = join(root, 'build', 'wasm');
/** In Cargo's usual folder two compilers would evict each other's work, and the build would wait for the tests' lock. */
const TARGET_DIR = join(resolve(root, process.env.CARGO_TARGET_DIR ?? 'target'), 'web');
const FEATURES = ['simd', 'bulk-memory', 'nontrapping-float-to-int', 'sign-ext', 'reference-types', 'multivalue'];

// Steps run as generated code and the measuring is marked `inline(always)`, so little inlining costs no speed.
const LITTLE_INLINING = ['-Cllvm-args=-inline-threshold=10', '-Cllvm-args=-inlinehint-threshold=50'];

/** Returns the compiled file. @param {string} profile @param {string[]} rustcFlags */
function compile(profile, rustcFlags) {
  const { cargo, flags, env } = ensureWasmToolchain();
  const build = ['rustc', '--locked', '--lib', '--crate-type', 'cdylib', '--features', 'web', '--profile', profile];
  const output = ['--target-dir', TARGET_DIR, '--target', 'wasm32-unknown-unknown'];
  // Compiled formulas are added to the function table while the page runs.
  const RUSTFLAGS = '-Ctarget-feature=+simd128 -Clink-arg=--growable-table';
  run(cargo, [...build, ...output, ...flags, '--', ...LITTLE_INLINING, ...rustcFlags], { ...env, RUSTFLAGS });
  return join(TARGET_DIR, 'wasm32-unknown-unknown', profile, 'driftlab.wasm');
}

/** wasm-bindgen's glue holds one instance in its module's variables. Inside a function it can make any number. */
function writeInstantiate() {
  const glue = readFileSync(join(FOLDER, 'driftlab.js'), 'utf8');
  const names = [...glue.matchAll(/^export (?:class|function) (\w+)/gm)].map(([, name]) => name);
  const [, start] = /^export \{.* (\w+) as default/m.exec(glue) ?? stop("wasm-bindgen's glue has changed its form");
  const body = glue.replace(/^export \{.*/m, '').replace(/^export /gm, '');
  const ending = `await ${start}({ module_or_path: compiled });\nreturn { ${names.join(', ')} };`;
  writeFileSync(
    join(FOLDER, 'instantiate.js'),
    `export async function instantiate(compiled) {\n${body}\n${ending}\n}\n`,
  );
}

/** Cargo keeps only one of the two modules, so it cannot tell whether both are up to date. @param {string} profile */
function digestOfSources(profile) {
  const sources = readdirSync(join(root, 'src'), { recursive: true }).map((file) => join('src', String(file)));
  const hash = createHash('sha256').update(`${profile} ${output('rustc', ['--version'])}`);
  for (const file of [...sources.sort(), 'Cargo.toml', 'Cargo.lock', 'scripts/wasm.js']) {
    if (statSync(join(root, file)).isFile()) hash.update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

/** Writes a module and its glue into a folder, and returns the module's file. @param {string} compiled @param {string} folder */
function bind(compiled, folder) {
  const bindgen = ['run', '--locked', '--quiet', '--target-dir', TARGET_DIR, '--package', 'driftlab-bindgen'];
  run('cargo', [...bindgen, '--', compiled, folder]);
  return join(folder, 'driftlab_bg.wasm');
}

/** @param {string} bound @param {string} name */
function optimise(bound, name) {
  // Similar functions side by side compress better.
  const passes = ['-Os', '--one-caller-inline-max-function-size=60', '--reorder-functions-by-name', '--strip-debug'];
  const features = FEATURES.map((feature) => `--enable-${feature}`);
  runTool('binaryen/bin/wasm-opt', [bound, ...passes, ...features, '-o', join(FOLDER, name)]);
}

/** Both modules run on the glue of the whole one, so that must hold all of the other's. @param {string} folder */
function checkGlueIsShared(folder) {
  const [lesser = [], whole] = [folder, FOLDER].map((one) =>
    readFileSync(join(one, 'driftlab.js'), 'utf8').split('\n'),
  );
  const lines = new Set(whole);
  const stray = lesser.find((line) => !lines.has(line));
  if (stray) stop(`The two modules cannot share their glue, as only one has this line: ${stray}`);
}

/**
 * Builds driftlab.wasm, which has everything, and the smaller driftlab-first-view.wasm. For development
 * both are the same, with function names and assertions.
 * @param {boolean} isDevelopment
 */
export function buildWasm(isDevelopment) {
  const profile = isDevelopment ? 'wasm-dev' : 'wasm';
  const [stamp, stampFile] = [digestOfSources(profile), join(FOLDER, 'stamp')];
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  announce('Compiling Rust to WebAssembly (a few minutes the first time)');
  const compiled = compile(profile, []);
  rmSync(FOLDER, { recursive: true, force: true });
  const whole = bind(compiled, FOLDER);
  writeInstantiate();
  if (isDevelopment) {
    for (const name of ['driftlab.wasm', 'driftlab-first-view.wasm']) copyFileSync(whole, join(FOLDER, name));
  } else {
    optimise(whole, 'driftlab.wasm');
    announce('Compiling it again, with only what the first view needs');
    const folder = join(FOLDER, 'first-view');
    optimise(bind(compile(profile, ['--cfg', 'first_view']), folder), 'driftlab-first-view.wasm');
    checkGlueIsShared(folder);
  }
  writeFileSync(stampFile, stamp);
}
