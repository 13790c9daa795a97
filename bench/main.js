// `npm run bench`: measures dist/ in Chromium beside its peers, and prints a Markdown table for each group of rows.
// `--only=steps,matrix` chooses groups, `--dist=FOLDER` measures another build, and ROUNDS sets how often to time.
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { serve } from '../bin/server.js';
import { launchChromium } from '../scripts/chromium.js';
import { announce, output, root, stop } from '../scripts/shell.js';
import { eccentricRows, energyRows, keplerRows, solarRows, wisdomHolmanRows } from './accuracy.js';
import { matrix } from './matrix.js';
import { nodeRows } from './node.js';
import { changeRows, pageRows, paperRows } from './page.js';
import { tableOf } from './rows.js';
import { stepRows } from './steps.js';

/** @type {Record<string, (bench: import('./timings.js').Bench) => Promise<string>>} */
const GROUPS = {
  steps: (bench) => stepRows(bench).then(tableOf),
  kepler: (bench) => keplerRows(bench).then(tableOf),
  eccentric: (bench) => eccentricRows(bench).then(tableOf),
  energy: (bench) => energyRows(bench).then(tableOf),
  solar: (bench) => solarRows(bench).then(tableOf),
  whfast: (bench) => wisdomHolmanRows(bench).then(tableOf),
  node: () => nodeRows(folder).then(tableOf),
  matrix,
  changes: (bench) => changeRows(bench).then(tableOf),
  paper: (bench) => paperRows(bench).then(tableOf),
  page: (bench) => pageRows(bench).then(tableOf),
};

const { only, dist } = parseArgs({ options: { only: { type: 'string' }, dist: { type: 'string' } } }).values;
const folder = dist ? resolve(dist) : join(root, 'dist');
const names = Object.keys(GROUPS);
const chosen = (only?.split(',') ?? names).map((name) => ({
  name,
  measure: GROUPS[name] ?? stop(`There is no group "${name}". The groups are ${names.join(', ')}.`),
}));

const [server, browser] = [await serve(folder, 0), await launchChromium()];
try {
  const machine = `${cpus()[0]?.model.trim()}, ${cpus().length} cores`;
  console.log(`\n${machine}; Chromium ${browser.version()}; ${output('rustc', ['--version'])}`);
  for (const { name, measure } of chosen) {
    announce(`Measuring ${name}`);
    console.log(`\n${await measure({ browser, url: server.url })}`);
  }
} finally {
  await browser.close();
  server.close();
}
