// The element on paper.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { BLUE, pixelsOf, useSite } from '../support/browser.js';
import { builtFiles, hostOf } from '../support/hosts.js';

const site = useSite();
const SCRIPT = '<script type="module" src="element.js"></script>';
const GAP = '<div style="height:3000px"></div>';
const tag = (setup) => `<drift-lab setup="${setup}" style="height:400px"></drift-lab>`;

/** Leaves the page as the browser has it while printing. */
async function startPrinting(page, views) {
  await page
    .locator('.view:not(:has(> .waiting))')
    .nth(views - 1)
    .waitFor({ state: 'attached' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  await page.emulateMedia({ media: 'print' });
}

const pagesOf = (pdf) => pdf.toString('latin1').match(/\/Type \/Page\b/g).length;

test('runs that were never in view print at their end, on white and without controls', async () => {
  const setups = ['methods=cgp2&periods=7&theme=dark&autoplay=off', 'view=convergence&methods=cgp2&periods=1'];
  const page = await site.hostPage(SCRIPT + GAP + setups.map(tag).join(''));
  await startPrinting(page, 2);
  assert.match(await page.locator('.printout table').first().innerText(), /2\s?800/);
  assert.equal(await page.locator('.printout .error').count(), 0);
  const canvases = await page.locator('canvas:visible').all();
  assert.ok(canvases.length >= 4);
  for (const canvas of canvases) {
    assert.ok((await pixelsOf(canvas, BLUE)) > 100);
    assert.equal(
      await canvas.evaluate((node) => node.getContext('2d').getImageData(0, 0, 1, 1).data.join()),
      '255,255,255,255',
    );
  }
  assert.equal(await page.locator(':is(button, input, select):visible').count(), 0);
  for (const element of await page.locator('drift-lab').all())
    assert.ok(await element.evaluate((node) => node.clientHeight > 400 && node.scrollHeight <= node.clientHeight));
  await page.evaluate(() => dispatchEvent(new Event('afterprint')));
  assert.equal(await page.locator('.printout').count(), 0);
});

test('a run that is too long says how far it got', async () => {
  const page = await site.hostPage(SCRIPT + GAP + tag('periods=1e8') + tag('periods=1').repeat(5));
  await startPrinting(page, 6);
  assert.match(await page.locator('.printout .error').innerText(), /too long to finish .* at t = [\d.]+/);
});

test('a lesson prints whole, also beyond its open prediction', async () => {
  const page = await site.open('lesson=euler&theme=dark');
  const figures = await page.locator('.lesson drift-lab').count();
  await startPrinting(page, 1 + figures);
  assert.equal(await page.locator('.printout:visible').count(), figures);
  assert.ok(await page.getByRole('heading', { name: 'Why', exact: true }).isVisible());
  assert.equal(
    await page
      .locator('.lab')
      .first()
      .evaluate((node) => getComputedStyle(node).backgroundColor),
    'rgb(255, 255, 255)',
  );
  assert.ok(pagesOf(await page.pdf()) > 1);
});

test("each figure fits its slide in reveal.js's print-pdf", async (context) => {
  const files = builtFiles();
  for (const name of ['reveal.js', 'reveal.css', 'theme/white.css'])
    files.set(name, readFileSync(new URL(`../../node_modules/reveal.js/dist/${name}`, import.meta.url)));
  const slide = '<section><h2>Kepler</h2><drift-lab setup="periods=3" controls="minimal"></drift-lab></section>';
  files.set(
    'deck.html',
    `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
    <link rel="stylesheet" href="reveal.css"><link rel="stylesheet" href="theme/white.css">${SCRIPT}
    <div class="reveal"><div class="slides">${slide.repeat(3)}</div></div>
    <script src="reveal.js"></script><script>Reveal.initialize()</script>`,
  );
  const page = await site.visit(`${(await hostOf(context, files)).url}deck.html?print-pdf`);
  await page.locator('.pdf-page').nth(2).waitFor();
  await startPrinting(page, 3);
  for (const sheet of await page.locator('.pdf-page').all()) {
    const [paper, figure] = [await sheet.boundingBox(), await sheet.locator('canvas:visible').first().boundingBox()];
    assert.ok(
      figure.height > 200 && figure.y + figure.height <= paper.y + paper.height,
      JSON.stringify({ paper, figure }),
    );
  }
});
