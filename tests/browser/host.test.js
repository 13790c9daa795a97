// What a host page can do with the element: drive it, hear from it, carry it in one file, and restrict it.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { simulate } from '../../dist/driftlab.js';
import { button, dist, figureMenu, finished, lab, settings, useSite } from '../support/browser.js';
import { bits } from '../support/reports.js';

const site = useSite();
const SCRIPT = '<script type="module" src="element.js"></script>';
const QUICK = 'methods=cgp2&periods=3&speed=max';
const tag = (setup, controls = 'minimal') => `<drift-lab setup="${setup}" controls="${controls}"></drift-lab>`;

/** Calls `set`, and returns the details of the two events that follow. */
const set = (page, changes) =>
  lab(page).evaluate((element, changes) => {
    const next = (type) => new Promise((resolve) => document.addEventListener(type, (event) => resolve(event.detail)));
    const events = Promise.all([next('setupchange'), next('finish')]);
    element.set(changes);
    return events;
  }, changes);

test('set changes some keys, and the events bring the setup and the report', async () => {
  const page = await site.hostPage(SCRIPT + tag(QUICK));
  await finished(page);
  const [text, report] = await set(page, { e: 0.3, t: 5 });
  const expected = await simulate('e=0.3&methods=cgp2&t=5&speed=max');
  assert.equal(text, expected.setup);
  assert.deepEqual(bits(report), bits(expected));

  await lab(page).evaluate((element) => element.set({ e: 7, h: 0.1 }));
  await page.getByRole('alert').getByText(/^e\b/).waitFor();
  assert.equal(await lab(page).evaluate((element) => element.setup), text);
  await assert.rejects(
    lab(page).evaluate((element) => element.set('e=0.3')),
    /set takes an object/,
  );

  // A typed system needs the whole module, which has yet to be downloaded.
  const typed = await lab(page).evaluate((element) => {
    element.set({ problem: 'custom', hamiltonian: 'p^2/2 + q^4', e: null });
    element.set({ t: 2 });
    return element.finished;
  });
  assert.match(typed.setup, /problem=custom.*&t=2&/);
});

test('set and seek work before the element has loaded', async () => {
  const early = "const lab = document.querySelector('drift-lab'); lab.set({ t: 9 }); lab.seek(4)";
  const page = await site.hostPage(
    `${SCRIPT}${tag('problem=pendulum&autoplay=off')}<script type="module">${early}</script>`,
  );
  await page.getByText(/^t = 4(\.0+)?$/).waitFor();
  await lab(page).evaluate((element) => element.seek(Infinity));
  assert.equal((await finished(page)).runs[0].t, 9);
});

test('Share chooses the sliders of an embed, and its snippet has a link for readers with no script', async () => {
  const sharing = await site.open('autoplay=off&controls=full');
  await button(sharing, 'Share').click();
  await sharing.locator('#share-controls').selectOption('minimal');
  await sharing.getByRole('group', { name: 'Sliders' }).getByLabel('h').uncheck();
  const snippet = await sharing.getByLabel('Element').inputValue();
  const page = await site.hostPage(snippet);
  assert.equal((await settings(page)).sliders, 'e');
  assert.equal(await page.locator('.dials [type=range]').count(), 1);
  assert.ok(!(await page.getByText('Open this figure').isVisible()));
  const plain = await site.hostPage(snippet, { javaScriptEnabled: false });
  assert.match(await plain.getByRole('link', { name: 'Open this figure' }).getAttribute('href'), /#v=1.*sliders=e/);
});

test('theme=auto follows the page behind the element', async () => {
  const styles = '<style>body { background: white } .night body { background: oklch(20% 0.02 250) }</style>';
  const page = await site.hostPage(SCRIPT + styles + tag(QUICK), { colorScheme: 'dark' });
  await page.locator('.lab.light').waitFor();
  await page.evaluate(() => document.documentElement.classList.add('night'));
  await page.locator('.lab.dark').waitFor();
});

test('the standalone script works from disk, named or pasted, and carries the licences', async (context) => {
  const folder = mkdtempSync(join(tmpdir(), 'driftlab-'));
  context.after(() => rmSync(folder, { recursive: true }));
  const file = new URL('driftlab-standalone.js', dist);
  const setup = 'problem=custom&hamiltonian=p^2/2+q^6&methods=irk4&t=5&speed=max';
  for (const head of [
    `<script src="${file}"></script>`,
    `<meta charset="utf-8"><script>${readFileSync(file, 'utf8')}</script>`,
  ]) {
    writeFileSync(join(folder, 'notes.html'), `<!doctype html>${head}${tag(setup, 'full')}`);
    const page = await site.visit(pathToFileURL(join(folder, 'notes.html')).href, { offline: true });
    assert.deepEqual(bits(await finished(page)), bits(await simulate(setup)));
    await button(page, 'Add methods…').waitFor();
    await button(page, 'Options').click();
    assert.match(await page.locator('.licences').textContent(), /The Driftlab developers.*nalgebra/s);
    await page.keyboard.press('Escape');
    await button(page, 'Share').click();
    assert.match(await page.getByLabel('Setup', { exact: true }).inputValue(), /^v=1&problem=custom/);
  }
});

test('a sandbox saves the trajectory if it may, and else shows each file', async () => {
  for (const sandbox of ['allow-scripts allow-downloads', 'allow-scripts']) {
    const page = await site.hostPage(
      `<iframe sandbox="${sandbox}" src="driftlab-offline.html#${QUICK}" width="1200" height="680"></iframe>`,
    );
    const frame = page.frameLocator('iframe');
    await figureMenu(frame, 'Scene', 'Data and export');
    await frame.locator('.trajectory-export input').fill('4');
    const saving = sandbox.includes('downloads') && page.waitForEvent('download');
    await button(frame, 'Download trajectory').click();
    const text = await frame.getByLabel('driftlab-trajectory.csv').inputValue();
    assert.equal(text.trim().split('\n').length, 6);
    if (saving) assert.equal((await saving).suggestedFilename(), 'driftlab-trajectory.csv');
    await button(frame, 'Download PNG').click();
    await frame.locator('.way-out img').waitFor();
  }
});
