// The element in someone else's page, in a sandboxed frame, and the offline file.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { simulate } from '../../dist/driftlab.js';
import { BLUE, button, dist, eventually, finished, frames, goTo, lab, pixelsOf, useSite } from '../support/browser.js';
import { bits } from '../support/reports.js';

const site = useSite();
const SCRIPT = '<script type="module" src="element.js"></script>';
const QUICK = 'methods=cgp2&periods=3&speed=max';
const tag = (setup, controls = 'minimal') => `<drift-lab setup="${setup}" controls="${controls}"></drift-lab>`;

test('many elements share one download, and one out of view sleeps', async () => {
  const page = await site.hostPage(`${SCRIPT}${tag(QUICK)}<div style="height:3000px"></div>${tag(QUICK)}${tag(QUICK)}`);
  assert.deepEqual(bits(await finished(page)), bits(await simulate(QUICK)));
  const last = page.locator('drift-lab').last();
  await frames(page, 10);
  assert.equal(await last.locator('.time').innerText(), 't = 0 periods');
  await last.scrollIntoViewIfNeeded();
  await last.getByText('t = 3 periods').waitFor();
  const fetched = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => name.split('/').pop()),
  );
  assert.deepEqual(fetched, ['element.js', 'driftlab-first-view.wasm']);
});

test('an element survives starting hidden, resizing, removal and return', async () => {
  const page = await site.hostPage(`${SCRIPT}<details><summary>Open</summary>${tag(QUICK, 'none')}</details>`);
  await page.locator('.view').waitFor({ state: 'attached' });
  await page.getByText('Open').click();
  await finished(page);
  await page.setViewportSize({ width: 400, height: 900 });
  const canvas = page.locator('canvas').first();
  await eventually(async () =>
    assert.ok((await canvas.evaluate((node) => node.width)) < 400 && (await pixelsOf(canvas, BLUE)) > 300),
  );
  await lab(page).evaluate((element) => element.setAttribute('setup', 'view=paper'));
  await page.getByText(/Computing: [1-9]/).waitFor();
  const report = await lab(page).evaluate((element) => {
    element.remove();
    element.setup = 'problem=oscillator&methods=verlet&t=10&speed=max';
    document.body.append(element);
    return element.finished;
  });
  assert.deepEqual(
    report.runs.map(({ method }) => method),
    ['verlet'],
  );
});

test('pause, play and reset work before and after loading', async () => {
  const page = await site.hostPage(`<script type="module">
    import './element.js';
    const element = Object.assign(document.createElement('drift-lab'), { setup: '${QUICK}' });
    element.pause();
    document.body.append(element);
  </script>`);
  await button(page, 'Play').waitFor();
  const isRenewed = await lab(page).evaluate(async (element) => {
    element.play();
    const first = await element.finished;
    element.reset();
    return first !== (await element.finished);
  });
  assert.ok(isRenewed);
});

test("it ignores the host's styles, and leaves its address, scrolling and keys alone", async () => {
  const style =
    '<style>html{font-size:40px} *{color:red!important;letter-spacing:9px} canvas,button{display:none}</style>';
  const page = await site.hostPage(`${style}${SCRIPT}${tag('e=0.1', 'full')}<div style="height:3000px"></div>`);
  const address = page.url();
  await button(page, 'Pause').waitFor();
  await page.keyboard.press('k');
  await button(page, 'Pause').waitFor();
  const look = await page.locator('.time').evaluate((node) => {
    const { color, letterSpacing, fontSize } = getComputedStyle(node);
    return [color, letterSpacing, fontSize];
  });
  assert.deepEqual(look, ['rgb(28, 32, 38)', 'normal', '14px']);
  await page.getByLabel('eccentricity slider').fill('0.4');
  await goTo(page, 'Stability');
  await finished(page);
  assert.deepEqual([page.url(), await page.title(), await page.evaluate(() => scrollY)], [address, 'Course', 0]);
  await page.mouse.move(700, 400);
  await page.mouse.wheel(0, 600);
  await page.waitForFunction(() => scrollY > 0);
});

test('a sandboxed frame works on a host without CORS headers, studies and sharing included', async () => {
  const page = await site.hostPage(
    `<iframe sandbox="allow-scripts" src="index.html#${QUICK}" width="1200" height="680"></iframe>`,
  );
  const frame = page.frameLocator('iframe');
  await frame.getByText('t = 3 periods').waitFor();
  await goTo(frame, 'Stability');
  await frame.getByRole('cell', { name: 'any' }).waitFor();
  await button(frame, 'Share').click();
  assert.match(await frame.getByLabel('Link', { exact: true }).inputValue(), /view=stability/);
});

test('the offline file opens from disk and fetches nothing', async () => {
  const setup = 'problem=custom&hamiltonian=p^2/2+q^6&methods=irk4&t=5&speed=max';
  const page = await site.visit(new URL(`driftlab-offline.html#${setup}`, dist).href, { offline: true });
  await page.locator('.view').waitFor();
  const requests = [];
  page.on('request', (request) => request.url().startsWith('blob:') || requests.push(request.url()));
  assert.deepEqual(bits(await finished(page)), bits(await simulate(setup)));
  await page.locator('.formula math').waitFor();
  await goTo(page, 'Convergence');
  assert.ok((await finished(page)).runs.length > 10);
  assert.match(page.url(), /offline.html#.*view=convergence/);
  await goTo(page, 'Gallery');
  await page.locator('.sheet img').first().waitFor();
  assert.deepEqual(requests, []);
});

test('both snippets of the Share dialog embed the run with the chosen options', async () => {
  const page = await site.open(QUICK);
  await button(page, 'Share').click();
  await page.getByLabel('Controls').selectOption('none');
  await page.getByLabel('Theme').selectOption('dark');
  await page.getByRole('checkbox', { name: 'Table' }).uncheck();
  await page.getByRole('img', { name: 'QR code' }).waitFor();
  await page.locator('.preview .dark.controls-none').waitFor();
  for (const [label, inside] of [
    ['Iframe', (host) => host.frameLocator('iframe')],
    ['Element', (host) => host],
  ]) {
    const embed = inside(await site.hostPage(await page.getByLabel(label).inputValue()));
    assert.deepEqual(bits(await finished(embed)), bits(await simulate(QUICK)));
    const counts = ['.dark canvas', 'table', 'button:visible'].map((part) => embed.locator(part).count());
    assert.deepEqual(await Promise.all(counts), [3, 0, 0]);
  }
});
