// The licences of all that the build carries, from the packages that the two lock files name.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { output, root, stop } from './shell.js';

/** @typedef {{ name: string, version: string, license: string, folder: string, source?: string, authors?: string[] }} Part */

const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** @param {string} path */
const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim();

/** The crates that are linked into the module. Macros and build scripts leave no code of theirs in it. @returns {Part[]} */
function crates() {
  const target = ['--locked', '--features', 'web'];
  const tree = ['tree', ...target, '--target=wasm32-unknown-unknown', '--edges=normal,no-proc-macro', '--prefix=none'];
  const metadata = ['metadata', ...target, '--filter-platform=wasm32-unknown-unknown', '--format-version=1'];
  const [lines = '', json = ''] = [tree, metadata].map(
    (args) => output('cargo', args) ?? stop(`Failed: cargo ${args.join(' ')}`),
  );
  const linked = new Set(lines.split('\n').map((line) => line.split(' ', 2).join(' ')));
  /** @type {(Part & { manifest_path: string, repository?: string })[]} */
  const packages = JSON.parse(json).packages;
  return packages
    .filter(({ name, version }) => name !== 'driftlab' && linked.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path), source: crate.repository }));
}

/** The packages that www/ imports, with those that they depend on. @returns {Part[]} */
function npmPackages() {
  const { packages } = JSON.parse(read(join(root, 'package-lock.json')));
  const files = readdirSync(join(root, 'www'), { recursive: true })
    .map(String)
    .filter((file) => /\.[jt]s$/.test(file));
  const sources = files.map((file) => read(join(root, 'www', file))).join('\n');
  const imports = sources.matchAll(/\b(?:from |import\((?:\/\*.*?\*\/ )?)'((?:@[\w-]+\/)?\w[\w-]*)['/]/g);
  const names = new Set([...imports].map(([, name = '']) => name));
  for (const name of names)
    for (const needed of Object.keys(packages[`node_modules/${name}`].dependencies ?? {}))
      if (!needed.startsWith('@types/')) names.add(needed);
  return [...names].sort().map((name) => {
    const folder = join(root, 'node_modules', name);
    const { repository } = JSON.parse(read(join(folder, 'package.json')));
    return { ...packages[`node_modules/${name}`], name, folder, source: repository?.url ?? repository };
  });
}

/** Where a package offers a choice that includes the MIT licence, Driftlab takes that. @param {Part} part */
function textsOf({ folder, license }) {
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file) && statSync(join(folder, file)).isFile());
  const chosen = /\bAND\b/.test(license) ? [] : files.filter((file) => /MIT/i.test(file));
  return (chosen.length > 0 ? chosen : files).sort().map((file) => read(join(folder, file)));
}

/** The MIT licence for a package that ships no text of it. @param {string} holders */
const mitLicence = (holders) => read(join(root, 'LICENSE')).replace(/^Copyright .*/m, `Copyright (c) ${holders}`);

/** Packages with the same text share one copy of it. */
export function notices() {
  const parts = [...crates(), ...npmPackages()];
  /** @type {Map<string, string[]>} */
  const usersOf = new Map([
    [mitLicence('The Rust Project Contributors'), ["Rust's standard library (MIT OR Apache-2.0)"]],
  ]);
  for (const part of parts) {
    const { name, version, license, source = '', authors = [] } = part;
    const texts = textsOf(part);
    if (texts.length === 0 && /MIT/.test(license))
      texts.push(mitLicence(authors.join(', ') || `the authors of ${name}`));
    // Any other licence has the same text for every package.
    if (texts.length === 0)
      texts.push(
        ...parts
          .filter((other) => other.license === license)
          .flatMap(textsOf)
          .slice(0, 1),
      );
    if (texts.length === 0) stop(`${name} ships no text of its licence, ${license}.`);
    const line = `${name} ${version} (${license}) ${source?.replace(/^git\+/, '') ?? ''}`.trim();
    for (const text of texts) usersOf.set(text, [...(usersOf.get(text) ?? []), line]);
  }
  const entries = [...usersOf].map(([text, users]) => `${users.join('\n')}\n\n${text}`);
  const opening = 'Driftlab includes the following software, unchanged. Its source code is at the addresses given.';
  return `${[opening, ...entries].join(`\n\n${'='.repeat(72)}\n`)}\n`;
}
