// build/wasm/ and www/ to dist/.
import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadBuiltEngine } from './engine.js';
import { keepThumbnails, writeThumbnails } from './gallery.js';
import { writeManual } from './manual.js';
import { notices } from './notices.js';
import { announce, root, runTool } from './shell.js';
import { stamp } from './stamp.js';

const PUBLISHED_TYPES = ['driftlab.d.ts', 'element.d.ts', 'core/published.d.ts'];

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), 'utf8');
/** @param {string} path @param {string} text */
const write = (path, text) => writeFileSync(join(root, path), text);
/** @param {string} from @param {string} to */
const copy = (from, to) => copyFileSync(join(root, from), join(root, to));

/** The built-in formulas are typeset now, so that the first view needs no typesetter. Each problem gets its opening. */
async function writeProblems() {
  const [{ default: temml }, engine] = [await import('temml'), await loadBuiltEngine()];
  const openings = JSON.parse(read('gallery/openings.json'));
  const problems = engine.problems().map(({ id, title, formula }) => {
    const { line = '', setup = engine.opening(), unsuited = [] } = openings[id] ?? { setup: '' };
    // The layout and the panels stay as the visitor has them.
    const keys = engine.describe(setup).given.filter(([key]) => !['layout', 'panels'].includes(key));
    const typeset = temml.renderToString(formula, { displayMode: true, throwOnError: true });
    return { id, title, formula: typeset, line, opening: Object.fromEntries(keys), unsuited };
  });
  write('build/problems.json', JSON.stringify(problems));
}

/** Returns each lesson's Markdown by its name. */
function readLessons() {
  /** @type {typeof import('#course').default} */
  const { parts } = JSON.parse(read('lessons/course.json'));
  return Object.fromEntries(parts.flatMap(({ lessons }) => lessons).map((name) => [name, read(`lessons/${name}.md`)]));
}

function writeLicences() {
  const about = { version: JSON.parse(read('package.json')).version, licence: read('LICENSE'), notices: notices() };
  write('build/about.json', JSON.stringify(about));
  write('dist/LICENSE.txt', about.licence);
  write('dist/NOTICES.txt', about.notices);
}

/** Most sites that show a preview of a link need the picture's whole address, which only the publisher knows. */
function writePage() {
  const site = process.env.DRIFTLAB_URL?.replace(/\/?$/, '/') ?? '';
  write(
    'dist/index.html',
    read('index.html').replace('content="preview.webp"', () => `content="${site}preview.webp"`),
  );
  copy('docs/opening.webp', 'dist/preview.webp');
}

/** Escapes what would end or derail an inline script, and the control characters that HTML forbids. @param {string} script */
function fitForHtml(script) {
  const escaped = (/** @type {string} */ character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return script.replace(/<(?=\/script|!--)|(?![\t\n\r])\p{Cc}/giu, escaped);
}

/** Writes the standalone script, and the offline file, which is the page with that script inside. */
function writeSingleFiles() {
  const script = fitForHtml(read('build/offline.js'));
  // A classic script is read in its page's encoding, unless it starts with a byte order mark.
  write('dist/driftlab-standalone.js', `\ufeff${script}`);
  const hash = createHash('sha256').update(script).digest('base64');
  const page = read('index.html')
    // It has no script to wait for, so the advice shows only if its own is blocked.
    .replace('<details>', '<details open>')
    .replace(/ *<meta property="og:image".*\n/, '')
    .replace("<code>'self'</code>", `<code>'sha256-${hash}'</code>`)
    .replace(/<!--.*<\/script>/s, () => `<script type="module">${script}</script>`);
  write('dist/driftlab-offline.html', page);
}

function writeTypes() {
  runTool('typescript/bin/tsc', ['--project', 'www']);
  for (const file of PUBLISHED_TYPES) {
    // An import for its side effect names a module whose types are not published.
    const types = read(`build/types/${file}`).replace(/^import '.*\n/gm, '');
    write(`dist/types/${file}`, types.replace("'#wasm'", "'./generated.js'"));
  }
  // Of Rust's types, only the plain data: the classes would need a newer library than a user may have.
  const data = /(?:^\/\*\*\n(?: \*.*\n)+)?^export (?:type .*;|interface [\s\S]*?^\})$/gm;
  write(
    'dist/types/core/generated.d.ts',
    `${read('build/wasm/driftlab.d.ts')
      .match(data)
      ?.filter((type) => !type.includes('Init'))
      .join('\n\n')}\n`,
  );
}

/** @param {{ isDevelopment: boolean, isPartial: boolean }} options */
export async function bundle({ isDevelopment, isPartial }) {
  announce('Bundling the page into dist/');
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  mkdirSync(join(root, 'dist/types/core'), { recursive: true });
  writeManual();
  writeLicences();
  await writeProblems();
  const lessons = readLessons();
  write('build/lessons.json', JSON.stringify(lessons));
  if (isPartial) keepThumbnails();
  else await writeThumbnails(lessons);
  runTool('webpack-cli/bin/cli.js', [
    ...(isDevelopment ? ['--env', 'development'] : []),
    ...(isPartial ? ['--config-name', 'worker', '--config-name', 'modules'] : []),
  ]);
  writePage();
  copy('www/fallback.js', 'dist/fallback.js');
  for (const module of ['driftlab.wasm', 'driftlab-first-view.wasm']) copy(`build/wasm/${module}`, `dist/${module}`);
  stamp(join(root, 'dist'));
  if (!isPartial) writeSingleFiles();
  if (!isDevelopment) writeTypes();
}
