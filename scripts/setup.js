// Finds or installs what the build and the tests need.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { announce, findProgram, output, root, run, stop } from './shell.js';

const TARGET = 'wasm32-unknown-unknown';
const DEBIAN_RUST = ['rustc-web', 'cargo-web', 'rust-web-src'];

export function ensureNodeModules() {
  const installed = join(root, 'node_modules', '.package-lock.json');
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(join(root, 'package-lock.json')).mtimeMs) return;
  announce('Installing npm packages');
  // npm hands its own flags down to scripts, and some of them would turn this install into a no-op.
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--no-dry-run', '--no-global']);
}

/** Installs Debian packages as root; tells anyone else the command. @param {string[]} packages @param {string} otherwise */
export function installSystemPackages(packages, otherwise) {
  const install = ['install', '-y', '--no-install-recommends', ...packages];
  if (!findProgram(['apt-get'])) stop(otherwise);
  if (process.getuid?.() !== 0) stop(`${otherwise}\nOn Debian: sudo apt-get ${install.join(' ')}`);
  announce(`Installing ${packages.join(', ')} (a minute or two)`);
  run('apt-get', ['update']);
  run('apt-get', install, { DEBIAN_FRONTEND: 'noninteractive' });
}

/** @typedef {{ cargo: string, flags: string[], env: Record<string, string> }} Toolchain */

/** @returns {Toolchain | undefined} */
function installedTarget() {
  const libraries = output('rustc', ['--print', 'target-libdir', '--target', TARGET]);
  return libraries && existsSync(libraries) ? { cargo: 'cargo', flags: [], env: {} } : undefined;
}

/** Debian's compiler comes with the standard library's source, which it can build for the target. @returns {Toolchain | undefined} */
function debianToolchain() {
  const files = output('dpkg', ['-L', ...DEBIAN_RUST])?.split('\n') ?? [];
  const [rustc, cargo] = ['rustc', 'cargo'].map((name) => files.find((file) => file.endsWith(`/bin/${name}`)));
  if (!rustc || !cargo) return undefined;
  // It has no linker of its own, so it borrows the ordinary toolchain's.
  const targets = join(output('rustc', ['--print', 'sysroot']) ?? '', 'lib', 'rustlib');
  const borrowed = readdirSync(targets).map((target) => join(targets, target, 'bin', 'rust-lld'));
  const linker = borrowed.find(existsSync);
  const env = {
    RUSTC: rustc,
    RUSTC_BOOTSTRAP: '1',
    ...(linker && { CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker }),
  };
  return { cargo, flags: ['-Zbuild-std=std,panic_abort'], env };
}

/** The first way to compile for WebAssembly that works here. @returns {Toolchain} */
export function ensureWasmToolchain() {
  if (!output('cargo', ['--version'])) stop('Building Driftlab needs Rust 1.90 or later: https://rustup.rs');
  const ready = installedTarget() ?? debianToolchain();
  if (ready) return ready;
  announce(`Adding Rust's ${TARGET} target`);
  output('rustup', ['target', 'add', TARGET]);
  const added = installedTarget();
  if (added) return added;
  const advice = `Rust cannot compile for WebAssembly here. Run: rustup target add ${TARGET}`;
  installSystemPackages(DEBIAN_RUST, advice);
  return debianToolchain() ?? stop(advice);
}

/** @typedef {'chromium' | 'firefox' | 'webkit' | 'latex'} ProgramName */

/** @type {Record<ProgramName, { setting: string, commands: string[], helpers?: string[], packages: string[] }>} */
const PROGRAMS = {
  chromium: {
    setting: 'CHROMIUM',
    // The headless shell has the same engine, and opens a page sooner since it builds no window around it.
    commands: ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'chrome', 'msedge'],
    packages: ['chromium-headless-shell', 'fonts-dejavu-core'],
  },
  firefox: { setting: 'FIREFOX', commands: ['firefox-esr', 'firefox'], packages: ['firefox-esr'] },
  webkit: {
    setting: 'WEBKIT_DRIVER',
    commands: ['WebKitWebDriver'],
    // It has no headless mode, so it needs a display and a session bus.
    helpers: ['xvfb-run', 'xauth', 'dbus-run-session'],
    packages: ['webkit2gtk-driver', 'xvfb', 'xauth', 'dbus-x11'],
  },
  latex: { setting: 'PDFLATEX', commands: ['pdflatex'], packages: ['texlive-latex-base'] },
};

/** The program's path, from its environment variable or PATH, if it can run. @param {ProgramName} name */
function locate(name) {
  const { setting, commands, helpers = [] } = PROGRAMS[name];
  return helpers.every((helper) => findProgram([helper])) ? (process.env[setting] ?? findProgram(commands)) : undefined;
}

/** @param {ProgramName} name */
function adviceOn(name) {
  const { setting, commands, helpers = [] } = PROGRAMS[name];
  return `This needs ${[commands[0], ...helpers].join(', ')} on PATH. ${setting} may name ${commands[0]} instead.`;
}

/** Installs all that are missing in one go, which is quicker than one by one. @param {ProgramName[]} names */
export function ensurePrograms(names) {
  const missing = names.filter((name) => !locate(name));
  if (missing.length === 0) return;
  const packages = missing.flatMap((name) => PROGRAMS[name].packages);
  installSystemPackages(packages, missing.map(adviceOn).join('\n'));
}

/** The program's path. It is installed first if it is missing. @param {ProgramName} name @returns {string} */
export function ensureProgram(name) {
  ensurePrograms([name]);
  return locate(name) ?? stop(adviceOn(name));
}
