// `npm test`: format, lint, types, Rust, and the built product in Node, Chromium and Firefox.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBrowser } from './setup.js';
import { announce, root, run, runTool } from './shell.js';

/** @param {string} folder */
function runTests(folder) {
  const files = readdirSync(join(root, folder)).map((file) => join(folder, file));
  // One at a time: a test of the package rebuilds dist/.
  run(process.execPath, ['--test', '--test-concurrency=1', '--test-reporter=spec', ...files]);
}

await import('./build.js');
ensureBrowser('chromium');
ensureBrowser('firefox');

announce('Checking format, lint and types');
run('cargo', ['fmt', '--all', '--check']);
run('cargo', ['clippy', '--locked', '--workspace', '--all-targets', '--all-features', '--', '-D', 'warnings']);
runTool('@biomejs/biome/bin/biome', ['ci', '--error-on-warnings']);
runTool('typescript/bin/tsc', []);

announce('Testing the Rust (a few minutes the first time)');
run('cargo', ['test', '--locked']);

announce('Testing the built module in Node');
runTests('tests/node');

announce('Testing the page and the package in browsers (several minutes)');
runTests('tests/browser');
