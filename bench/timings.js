// Times every contender in turn, round after round, and keeps each one's best: noise only ever adds time.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { announce, output, root, run, stop } from '../scripts/shell.js';
import { BROWSER_SETUPS, NATIVE_SETUPS } from './work.js';

/** @typedef {{ seconds: number, steps?: number, evaluations?: number, error?: number, tolerance?: number | null }} Timing */
/** @typedef {Map<string, Timing>} Timings */
/** @typedef {(name: string, timing: Timing) => void} Keep */

const ROUNDS = Number(process.env.ROUNDS ?? 16);
const REPEATS = 4;

/** An empty page beside dist/. Isolating it makes its clock tick in 5 µs instead of 100. @param {import('playwright-core').Browser} browser @param {string} url */
async function openBenchPage(browser, url) {
  const page = await browser.newPage();
  const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
  await page.route(`${url}bench/`, (route) => route.fulfill({ headers, contentType: 'text/html', body: '' }));
  for (const file of ['plain.js', 'timers.js']) {
    await page.route(`${url}bench/${file}`, (route) => route.fulfill({ path: join(root, 'bench', file) }));
  }
  const odex = `const exports = {};\n${readFileSync(join(root, 'node_modules/odex/src/odex.js'))}\nexport default exports;`;
  await page.route(`${url}bench/odex.js`, (route) => route.fulfill({ contentType: 'text/javascript', body: odex }));
  await page.goto(`${url}bench/`);
  return page;
}

/** @param {import('playwright-core').Page} page @param {Keep} keep */
async function browserRound(page, keep) {
  const timings = await page.evaluate(async (setups) => {
    const files = ['../driftlab.js', './timers.js', './odex.js'];
    const [{ simulate }, timers, odex] = await Promise.all(files.map((file) => import(`${location.href}${file}`)));
    /** @type {Record<string, Timing>} */
    const timings = {
      plain: timers.timePlain(1600, 25),
      'plain at 6400': timers.timePlain(6400, 6),
    };
    for (const [name, setup] of Object.entries(setups)) {
      [timings[name], timings[`${name}, whole`]] = await timers.timeDriftlab(simulate, setup);
    }
    // Last, since its garbage is collected during whatever follows.
    return { ...timings, odex: timers.timeOdex(odex.default) };
  }, BROWSER_SETUPS);
  for (const [name, timing] of Object.entries(timings)) keep(name, timing);
}

function buildNative() {
  announce('Building the crate natively');
  run('cargo', ['build', '--locked', '--release', '--example', 'compare']);
  return join(resolve(root, process.env.CARGO_TARGET_DIR ?? 'target'), 'release', 'examples', 'compare');
}

/** @param {string} program @param {Keep} keep */
function nativeRound(program, keep) {
  for (const [name, setup] of Object.entries(NATIVE_SETUPS)) {
    const row = output(program, [setup])?.split('\n')[2] ?? stop(`The native build failed on ${setup}`);
    const [steps, evaluations, seconds = Number.NaN] = row.split(/ +/).slice(-3).map(Number);
    keep(`${name}, native`, { seconds, steps, evaluations });
  }
}

/** @param {Keep} keep */
function peersRound(keep) {
  /** @type {Record<string, Timing[]>} */
  const peers = JSON.parse(output(process.env.PYTHON ?? 'python3', [join(root, 'bench', 'peers.py')]) ?? '{}');
  for (const [name, timings] of Object.entries(peers)) {
    for (const timing of timings) keep(timing.tolerance ? `${name} at ${timing.tolerance}` : name, timing);
  }
}

/** @param {import('playwright-core').Browser} browser @param {string} url @returns {Promise<Timings>} */
export async function bestTimings(browser, url) {
  const [program, page] = [buildNative(), await openBenchPage(browser, url)];
  /** @type {Timings} */
  const best = new Map();
  /** @type {Keep} */
  const keep = (name, timing) => {
    if (timing.seconds < (best.get(name)?.seconds ?? Infinity)) best.set(name, timing);
  };
  announce(`Timing ${ROUNDS} rounds`);
  for (let round = 0; round < ROUNDS; round++) {
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      await browserRound(page, keep);
      nativeRound(program, keep);
    }
    peersRound(keep);
  }
  await page.close();
  return best;
}
