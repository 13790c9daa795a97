// Marks the scripts, the modules and the page in dist/ as being of one build. www/core/build.ts reads the marks.
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PLACEHOLDER = 'UNSTAMPED_BUILD_';
const SECTION = 'driftlab-build';
/** The minifier drops these, and without them another bundler tries to follow the import. */
const LEAVE_ALONE = '/* webpackIgnore: true *//* @vite-ignore */';

/** A custom section. Its lengths fit in one byte each. @param {string} build */
function section(build) {
  const content = Buffer.concat([Buffer.from([SECTION.length]), Buffer.from(SECTION + build)]);
  return Buffer.concat([Buffer.from([0, content.length]), content]);
}

/** @param {string} folder */
export function stamp(folder) {
  const modules = ['driftlab.wasm', 'driftlab-first-view.wasm'].map((name) => join(folder, name));
  const texts = ['element.js', 'driftlab.js', 'headless.js', 'index.html'].map((name) => join(folder, name));
  // The scripts name their chunks by content, so those count too.
  const hash = createHash('sha256');
  for (const file of [...modules, ...texts]) hash.update(readFileSync(file));
  const build = hash.digest('hex').slice(0, PLACEHOLDER.length);
  for (const module of modules) appendFileSync(module, section(build));
  for (const file of texts) {
    const text = readFileSync(file, 'utf8').replaceAll(PLACEHOLDER, build);
    writeFileSync(file, text.replace(/\bimport\(([\w$]+)\)/g, `import(${LEAVE_ALONE}$1)`));
  }
}
