// What the exported files hold.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { button, figureMenu, finished, useSite } from '../support/browser.js';

const site = useSite();
const SETUP = 'problem=argon&methods=cgp2,irk4&t=4000&speed=max&theme=dark';

async function saved(page, format) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, `Download ${format}`).click()]);
  return readFile(await download.path());
}

test('a chart exports as SVG, PNG and CSV', async () => {
  const page = await site.open(SETUP);
  const { setup, runs } = await finished(page);
  await figureMenu(page, 'Energy error', 'Data and export');
  await page.getByLabel('Setup under the figure').check();

  const svg = await page.evaluate(
    (text) => {
      const root = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
      const lengths = [...root.querySelectorAll('polyline[stroke="#0072B2"]')].map((line) => line.points.length);
      return { name: root.nodeName, text: root.textContent.replace(/\s+/g, ''), longest: Math.max(...lengths) };
    },
    String(await saved(page, 'SVG')),
  );
  assert.equal(svg.name, 'svg');
  assert.ok(svg.longest > 20, 'the curve, in the colours for paper');
  for (const part of ['cGP(2)', 'irk4', 't(fs)', setup]) assert.ok(svg.text.includes(part), part);

  const png = await saved(page, 'PNG');
  assert.deepEqual([png.toString('ascii', 1, 4), png.readUInt32BE(16)], ['PNG', 2560]);

  const [head, ...rows] = String(await saved(page, 'CSV'))
    .trim()
    .split('\r\n');
  assert.equal(head, 'series,t (fs),Relative energy error,notes,setup');
  assert.ok(rows.every((row) => row.endsWith(`"${setup}"`)));
  const errors = rows.filter((row) => row.startsWith('irk4')).map((row) => Number(row.split(',')[2]));
  assert.equal(Math.max(...errors), runs[1].maxEnergyError);
});

test('a table exports as CSV in full digits, and as LaTeX in ASCII', async () => {
  const page = await site.open(SETUP);
  const { setup, runs } = await finished(page);
  await button(page, 'Export: Results').click();
  const [head, first] = String(await saved(page, 'CSV'))
    .trim()
    .split('\r\n');
  assert.match(head, /max energy error.*CPU time \(s\)/);
  assert.ok(first.startsWith(`cGP(2),,,${runs[0].maxEnergyError},`), first);
  const latex = String(await saved(page, 'LaTeX'));
  assert.ok(latex.includes(setup));
  assert.match(latex, /\\begin\{tabular\*?\}.*lr{7}[\s\S]*cGP\(2\) & -- & -- & \d\.\d\d\$\\times\$10\$\^\{-\d+\}\$/);
  assert.match(latex, /^[\n -~]*$/);
});
