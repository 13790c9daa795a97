// `npm run bench`: measures dist/ in Chromium beside its peers, and prints a Markdown table.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { serve } from '../bin/server.js';
import { launchChromium } from '../scripts/chromium.js';
import { output, root } from '../scripts/shell.js';
import { pageRows } from './page.js';
import { numericalRows, secondsPerStep } from './rows.js';
import { bestTimings } from './timings.js';

const [server, browser] = [await serve(join(root, 'dist'), 0), await launchChromium()];
try {
  const timings = await bestTimings(browser, server.url);
  const rows = numericalRows(timings);
  if (!process.argv.includes('--no-page')) {
    rows.push(...(await pageRows(browser, server.url, secondsPerStep(timings, 'plain at 6400'))));
  }
  const machine = `${cpus()[0]?.model.trim()}, ${cpus().length} cores`;
  console.log(`\n${machine}; Chromium ${browser.version()}; ${output('rustc', ['--version'])}\n`);
  console.log('| Work | Figure | Target |\n|---|---|---|');
  for (const { work, figure, target } of rows) console.log(`| ${work} | ${figure} | ${target} |`);
} finally {
  await browser.close();
  server.close();
}
