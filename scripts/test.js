// `npm test`: format, lint, types, Rust, and the built product in Node, Chromium, Firefox and WebKit.
// `npm run check` passes --quick: the same static checks, the quick unit tests, and a few tests of a build for debugging.
// Given test files, either command builds and runs only those.
import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { runPhases } from './phases.js';
import { ensureNodeModules, ensureWasmToolchain } from './setup.js';
import { root, stop } from './shell.js';

/** @typedef {import('./phases.js').Phase} Phase */

const QUICK_FILES = [
  'tests/browser/custom.test.js',
  'tests/browser/export.test.js',
  'tests/node/frames.test.js',
  'tests/node/layers.test.js',
  'tests/node/links.test.js',
];
/** A browser with its workers can fill two cores. It also waits for frames, so even two cores run two files. */
const FILES_AT_ONCE = Math.max(2, Math.floor(availableParallelism() / 2));

const isQuick = process.argv.includes('--quick');
const chosenFiles = process.argv.slice(2).filter((argument) => argument !== '--quick');

/** @param {string[]} args @returns {Phase['command']} */
const node = (...args) => [process.execPath, ...args];

/** @param {string} folder */
const filesIn = (folder) => readdirSync(join(root, folder)).map((file) => join(folder, file));

/** @param {string[]} flags @returns {Phase} */
const building = (flags) => ({ name: 'Build', command: node('scripts/build.js', ...flags), isLive: true });

/** @param {string[]} files @param {Phase[]} needs @returns {Phase} */
function testing(files, needs) {
  const command = node('--test', `--test-concurrency=${FILES_AT_ONCE}`, '--test-reporter=spec', ...files);
  return { name: 'JavaScript tests', command, needs, isLive: true };
}

/** @returns {Phase[]} */
function phasesOfChosenFiles() {
  const stray = chosenFiles.find((file) => !file.endsWith('.test.js') || !existsSync(resolve(root, file)));
  if (stray) {
    stop(
      `"${stray}" is no JavaScript test file. Try \`npm test -- ${QUICK_FILES[0]}\`, or \`cargo test NAME\` for Rust.`,
    );
  }
  const build = building(isQuick ? ['--dev'] : []);
  return [build, testing(chosenFiles, [build])];
}

/** @returns {Phase[]} */
function phasesOfSuite() {
  const programs = isQuick
    ? ['chromium']
    : ['chromium', 'firefox', 'latex', ...(process.platform === 'linux' ? ['webkit'] : [])];
  const install = { name: 'Programs for the tests', command: node('scripts/install-programs.js', ...programs) };
  const build = building(isQuick ? ['--dev', '--partial'] : []);
  /** @type {Phase} */
  const clippy = {
    name: 'Clippy',
    command: ['cargo', 'clippy', '--locked', '--workspace', '--all-targets', '--all-features', '--', '-D', 'warnings'],
  };
  return [
    install,
    build,
    { name: 'Rustfmt', command: ['cargo', 'fmt', '--all', '--check'] },
    { name: 'Biome', command: node('node_modules/@biomejs/biome/bin/biome', 'ci', '--error-on-warnings') },
    clippy,
    ...(isQuick ? [] : [{ name: 'Ruff and mypy', command: node('scripts/check-python.js'), needs: [install] }]),
    {
      name: 'Rust tests',
      // The slow tests are marked `#[ignore]`.
      command: ['cargo', 'test', '--locked', ...(isQuick ? ['--lib'] : ['--', '--include-ignored'])],
      needs: [clippy],
    },
    // The build writes the types of the Rust module.
    { name: 'Types', command: node('node_modules/typescript/bin/tsc'), needs: [build] },
    testing(isQuick ? QUICK_FILES : ['tests/browser', 'tests/node'].flatMap(filesIn), [build, install]),
  ];
}

const phases = chosenFiles.length > 0 ? phasesOfChosenFiles() : phasesOfSuite();
// Several phases need the npm packages, and only one process at a time can install Debian's.
ensureNodeModules();
ensureWasmToolchain();
process.exitCode = (await runPhases(phases)) ? 0 : 1;
