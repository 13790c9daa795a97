// The npm package, installed outside the checkout.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, test } from 'node:test';
import { serve } from '../../bin/server.js';
import { root } from '../../scripts/shell.js';
import { finished, useSite } from '../support/browser.js';

const site = useSite();
const scratch = mkdtempSync(join(tmpdir(), 'driftlab-'));
after(() => rmSync(scratch, { recursive: true, force: true }));

// The install from git compiles the crate again, and may use the dependencies that are already compiled.
const env = { ...process.env, CARGO_TARGET_DIR: resolve(root, process.env.CARGO_TARGET_DIR ?? 'target') };
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const tool = (cwd, script, ...args) => run(cwd, process.execPath, join(root, 'node_modules', script), ...args);

const PROGRAM = `
import { simulate, type Report } from 'driftlab';
import type { DriftLab } from 'driftlab/element';
const report: Report = await simulate('periods=1');
const element: DriftLab = document.createElement('drift-lab');
// @ts-expect-error: a setup is a string
element.setup = report.runs[0].steps;
`;

function install(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  return folder;
}

async function check(folder, context) {
  const script =
    "import 'driftlab/element'; console.log((await (await import('driftlab')).simulate('periods=1')).runs[0].steps)";
  assert.match(run(folder, process.execPath, '--input-type=module', '-e', script), /400/);
  writeFileSync(join(folder, 'program.ts'), PROGRAM);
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

/** A git repository of the working tree, without anything that is built. */
function snapshot() {
  const folder = join(scratch, 'repository');
  const files = run(root, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  const deleted = run(root, 'git', 'ls-files', '--deleted').split('\n');
  for (const file of files.filter((file) => !deleted.includes(file))) cpSync(join(root, file), join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Snapshot');
  return folder;
}

test('the tarball installs, and a bundler can take the element from it', async (context) => {
  const [{ filename, files }] = JSON.parse(run(root, 'npm', 'pack', '--json', '--pack-destination', scratch));
  assert.ok(files.every(({ path }) => !path.endsWith('.rs')));
  const folder = install('from-tarball', join(scratch, filename));
  await check(folder, context);

  writeFileSync(join(folder, 'app.js'), "import 'driftlab/element';");
  tool(folder, 'webpack-cli/bin/cli.js', '--mode', 'production', '--entry', './app.js', '--output-path', 'site');
  const page =
    '<!doctype html><script type="module" src="main.js"></script><drift-lab setup="view=convergence&periods=1"></drift-lab>';
  writeFileSync(join(folder, 'site/index.html'), page);
  const server = await serve(join(folder, 'site'), 0);
  context.after(server.close);
  assert.ok((await finished(await site.visit(server.url))).runs.length > 10);
});

test('a git URL installs', (context) => check(install('from-git', `git+file://${snapshot()}`), context));
