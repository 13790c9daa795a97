// What a release hands out besides its code: version, licences and preview.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { findProgram } from '../../scripts/shell.js';
import { driftlab } from '../support/command.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test('every file that names the version names the same one', async () => {
  const { version } = JSON.parse(read('package.json'));
  assert.equal((await driftlab('--version')).stdout, `${version}\n`);
  for (const file of ['Cargo.toml', 'python/pyproject.toml', 'CITATION.cff'])
    assert.equal(/^version\W+([\d.]+)/m.exec(read(file))[1], version, file);
});

test('the notices have the libraries that ship, with their licences, and not the tools', () => {
  const notices = read('dist/NOTICES.txt');
  for (const name of ['nalgebra', 'plotters', 'libm', 'temml', 'marked', 'lit-html', 'mediabunny', 'uqr'])
    assert.match(notices, new RegExp(`^${name} \\d`, 'm'));
  for (const licence of ['Apache License', 'Mozilla Public License', 'BSD 3-Clause'])
    assert.ok(notices.includes(licence), licence);
  assert.doesNotMatch(notices, /^(webpack|proptest|playwright-core) \d/m);
  assert.equal(read('dist/LICENSE.txt'), read('LICENSE'));
});

test('on Windows a program is found by its .exe', (context) => {
  const [folder, { PATH }] = [mkdtempSync(join(tmpdir(), 'driftlab-')), process.env];
  context.after(() => {
    process.env.PATH = PATH;
    rmSync(folder, { recursive: true });
  });
  writeFileSync(join(folder, 'pdflatex.exe'), '');
  process.env.PATH = folder;
  assert.equal(findProgram(['pdflatex'], 'win32'), join(folder, 'pdflatex.exe'));
  assert.equal(findProgram(['pdflatex'], 'linux'), undefined);
});
