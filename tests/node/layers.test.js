// The folders of www/ import one way, so that each can be read without knowing those above it.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { test } from 'node:test';

/** A folder may import from itself and from earlier rows. A top-level file counts as a folder of its own. */
const LAYERS = [
  ['core', 'dom', 'styles', 'fallback'],
  ['driftlab', 'export', 'workers'],
  ['headless', 'state', 'video'],
  ['components'],
  ['controls'],
  ['views', 'lessons'],
  ['dialogs'],
  ['lab'],
  ['element'],
  ['notebook'],
];

const www = new URL('../../www/', import.meta.url);
const files = readdirSync(www, { recursive: true })
  .map((path) => path.replaceAll(sep, '/'))
  .filter((path) => /\.[jt]s$/.test(path));

const folderOf = (path) => path.split(/[/.]/)[0];
const layerOf = (path) => LAYERS.findIndex((folders) => folders.includes(folderOf(path)));

/** Lists what a file imports, including imports of types, imports for side effects and dynamic imports. */
function importsOf(file) {
  const source = readFileSync(new URL(file, www), 'utf8');
  return [...source.matchAll(/\b(?:from |import |import\((?:\/\*.*?\*\/ )?)'([^']+)'/g)].map(([, name]) => name);
}

test('each folder of www/ imports only from the layers below it', () => {
  assert.ok(importsOf('lab/lab.ts').includes('../views/study.js'), 'dynamic imports must be found');
  for (const file of files) {
    assert.notEqual(layerOf(file), -1, `${file} has no place in LAYERS`);
    for (const name of importsOf(file).filter((name) => name.startsWith('.'))) {
      const target = posix.join(posix.dirname(file), name);
      assert.ok(folderOf(target) === folderOf(file) || layerOf(target) < layerOf(file), `${file} imports ${target}`);
    }
  }
});

test('the stores and the layers below them hold no Lit templates', () => {
  for (const file of files.filter((file) => layerOf(file) < layerOf('components'))) {
    assert.ok(!importsOf(file).some((name) => /^@?lit(\/|$)/.test(name)), `${file} imports Lit`);
  }
});
