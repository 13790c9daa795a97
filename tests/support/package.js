// Installing the npm package outside the checkout, and checking what was installed.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { root } from '../../scripts/shell.js';
import { finished } from './browser.js';

// The install from git compiles the crate again, and may use the dependencies that are already compiled.
const env = { ...process.env, CARGO_TARGET_DIR: resolve(root, process.env.CARGO_TARGET_DIR ?? 'target') };
export const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
export const tool = (cwd, script, ...args) => run(cwd, process.execPath, join(root, 'node_modules', script), ...args);

/** An empty folder, for the length of a test. */
export function scratchFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), 'driftlab-'));
  context.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A copy of the working tree, without anything that is built. */
export function copyOfSources(context) {
  const folder = scratchFolder(context);
  const files = run(root, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  const deleted = run(root, 'git', 'ls-files', '--deleted').split('\n');
  for (const file of files.filter((file) => !deleted.includes(file))) cpSync(join(root, file), join(folder, file));
  return folder;
}

/** Returns the folder of a new project that depends on the package. */
export function install(context, source) {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  return folder;
}

/** The module, its types, the commands and the served page all work. */
export async function checkInstalled(context, site, folder) {
  const script =
    "import 'driftlab/element'; console.log((await (await import('driftlab')).simulate('periods=1')).runs[0].steps)";
  assert.match(run(folder, process.execPath, '--input-type=module', '-e', script), /400/);
  assert.match(run(folder, join(folder, 'node_modules/.bin/driftlab'), 'figure', 'periods=1'), /<\/svg>/);
  cpSync(join(root, 'tests/support/program-89a481f.ts'), join(folder, 'program.ts'));
  tool(
    folder,
    'typescript/bin/tsc',
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'program.ts',
  );

  const server = spawn(join(folder, 'node_modules/.bin/driftlab'), ['--port', '0']);
  context.after(() => server.kill());
  const [url] = /http:\S+/.exec(await once(server.stdout, 'data'));
  assert.equal((await finished(await site.visit(`${url}#periods=1&speed=max`))).runs[0].steps, 400);
}
