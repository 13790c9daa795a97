// `npm run wheel`: the Python package, as a wheel in build/wheel/ or in the folder that is given. It follows a build.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensurePython } from './python.js';
import { announce, root, run, runTool } from './shell.js';

const [, , destination = 'build/wheel'] = process.argv;
const python = ensurePython();
const folder = mkdtempSync(join(tmpdir(), 'driftlab-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

announce(`Writing the wheel into ${destination}`);
runTool('webpack-cli/bin/cli.js', ['--env', 'notebook']);
cpSync(join(root, 'python'), folder, { recursive: true });
cpSync(join(root, 'build/notebook.js'), join(folder, 'driftlab/notebook.js'));
for (const name of ['LICENSE.txt', 'NOTICES.txt']) cpSync(join(root, 'dist', name), join(folder, name));
run(python, ['-m', 'pip', 'wheel', '--disable-pip-version-check', '--no-deps', '--wheel-dir', destination, folder]);
