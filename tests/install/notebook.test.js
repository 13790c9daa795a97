// The wheel, installed into a new environment and opened in real JupyterLab.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { simulate } from '../../dist/driftlab.js';
import { environment } from '../../scripts/python.js';
import { root } from '../../scripts/shell.js';
import { enter, eventually, settings, useSite } from '../support/browser.js';
import { run, scratchFolder } from '../support/package.js';

const site = useSite();
const SETUP = 'methods=cgp2,rk4&periods=2&controls=minimal';
const CELLS = [
  `from driftlab import Lab\nlab = Lab("${SETUP}", samples=8)\nlab`,
  'print(lab.setup, lab.report["maxEnergyError"].dtype, lab.trajectories[1].states.shape, lab.trajectories[1].states[-1].tolist())',
  'lab.setup = "problem=pendulum&methods=verlet&t=5"',
  'lab.setup = "e=7"',
];

async function startJupyter(context, python, folder) {
  const options = ['--no-browser', '--allow-root', '--ip=127.0.0.1', '--port=0', '--IdentityProvider.token=test'];
  // These would ask the internet for news and extensions.
  const offline = ['--LabApp.news_url=None', '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate'];
  const folders = ['JUPYTER_CONFIG_DIR', 'JUPYTER_DATA_DIR', 'IPYTHONDIR'].map((name) => [name, join(folder, name)]);
  const env = { ...process.env, ...Object.fromEntries(folders) };
  const server = spawn(python, ['-m', 'jupyterlab', ...options, ...offline, '--LabApp.extension_manager=readonly'], {
    cwd: folder,
    env,
  });
  context.after(() => server.kill());
  return new Promise((resolve, reject) => {
    server.on('exit', () => reject(new Error('JupyterLab has stopped.')));
    createInterface(server.stderr).on('line', (line) => {
      const [address] = /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(line) ?? [];
      if (address) resolve(address);
    });
  });
}

test('Lab shows the element, follows it both ways, and gives NumPy arrays', async (context) => {
  const folder = scratchFolder(context);
  run(root, process.execPath, 'scripts/wheel.js', join(folder, 'wheel'));
  const wheel = join(folder, 'wheel', readdirSync(join(folder, 'wheel'))[0]);
  const python = environment(join(folder, 'venv'), [wheel, 'jupyterlab']);
  const cells = CELLS.map((source, id) => ({
    id: `c${id}`,
    cell_type: 'code',
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  }));
  const metadata = { kernelspec: { name: 'python3', display_name: 'Python' } };
  writeFileSync(join(folder, 'lab.ipynb'), JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }));

  const address = await startJupyter(context, python, folder);
  const page = await site.visit(`${address}/lab/tree/lab.ipynb?token=test`, {
    viewport: { width: 1300, height: 1800 },
  });
  await page.getByText(/\| Idle/).waitFor();
  const cell = (index) => page.locator('.jp-Notebook .jp-Cell').nth(index);
  const execute = async (index) => {
    await cell(index).locator('.cm-content').click();
    await page.keyboard.press('Control+Enter');
  };
  const printed = (check) =>
    eventually(async () => {
      await execute(1);
      await page.getByText(/\| Idle/).waitFor();
      check(await cell(1).locator('.jp-OutputArea-output').last().innerText());
    });
  const assertArrives = async (setup, ending) => {
    const { finalState } = (await simulate(setup)).runs[1];
    await printed((text) => {
      assert.match(text, ending);
      assert.deepEqual(JSON.parse(/\[.*\]$/.exec(text.trim())[0]), finalState);
    });
  };

  await execute(0);
  await page.locator('drift-lab canvas').first().waitFor();
  await assertArrives(SETUP, /float64 \(9, 4\)/);
  await enter(page, 'drift-lab #e', '0.25');
  await assertArrives(`${SETUP}&e=0.25`, /^v=1&problem=kepler&e=0.25&/);
  await execute(2);
  await eventually(async () => assert.equal((await settings(page)).problem, 'pendulum'));
  await execute(3);
  await printed((text) => assert.match(text, /ValueError: e\b/));
});
