// Zoom, pan, scales and focus, and the exports that go with them.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { button, eventually, figureMenu, finished, frames, lab, settings, useSite } from '../support/browser.js';

const site = useSite();
const RUN = 'problem=oscillator&q0=1&p0=0&methods=irk4,verlet&h=0.1&t=1000&speed=max';
const STUDY = 'view=convergence&problem=oscillator&methods=verlet,rk4&h=0.1&t=10';

const canvas = (page, panel) => page.locator(`.figure.${panel} canvas`).last();

async function middle(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function edges(page, figure) {
  const item = (await settings(page)).zoom?.split(';').find((item) => item.startsWith(`${figure}:`));
  return item?.split(':')[1].split(',').map(Number);
}

async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return String(await readFile(await download.path()));
}

/** Returns a check that the work which has finished by now was not begun again. */
async function watchWork(page) {
  await finished(page);
  const held = await lab(page).evaluateHandle((element) => ({ promise: element.finished }));
  return async () => assert.ok(await lab(page).evaluate((element, { promise }) => element.finished === promise, held));
}

test('the mouse zooms and pans a chart, with a way back, and the run stays', async () => {
  const page = await site.open(RUN);
  const assertKept = await watchWork(page);
  const [x, y] = await middle(canvas(page, 'energy'));
  await page.mouse.move(x, y);
  await page.keyboard.down('Control');
  for (let turn = 0; turn < 2; turn++) await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  const [left, right] = await eventually(async () => {
    const found = await edges(page, 'energy');
    assert.ok(Math.abs(Math.log10(found[1] / found[0]) - 2) < 0.01, 'half of four decades');
    return found;
  });
  await page.mouse.down();
  await page.mouse.move(x - 60, y, { steps: 3 });
  await page.mouse.up();
  const panned = await edges(page, 'energy');
  assert.ok(panned[0] > left && Math.abs(panned[1] / panned[0] / (right / left) - 1) < 0.01);
  await eventually(() => assert.ok(page.url().includes(`zoom=energy:${panned}`)));
  await button(page, 'Reset zoom: Energy error').click();
  assert.equal(await edges(page, 'energy'), undefined);
  await assertKept();
});

test('keys zoom and pan the scene, and dragging beside a handle leaves the start alone', async () => {
  const page = await site.open(RUN);
  await finished(page);
  await canvas(page, 'scene').press('+');
  const [left, right, bottom] = await edges(page, 'scene');
  await page.keyboard.press('+');
  const closer = await edges(page, 'scene');
  assert.ok(Math.abs((right - left) / (closer[1] - closer[0]) - 1.5) < 0.01);
  await page.keyboard.press('-');
  await page.keyboard.press('Shift+ArrowUp');
  assert.ok((await edges(page, 'scene'))[2] > bottom + 0.05);
  await page.keyboard.press('0');
  assert.equal(await edges(page, 'scene'), undefined);
  const [x, y] = await middle(canvas(page, 'scene'));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 30, y);
  await page.mouse.up();
  assert.deepEqual([(await edges(page, 'scene')).length, (await settings(page)).q0], [4, '1']);
});

test('the wheel and one finger scroll the host page, and two fingers zoom', async () => {
  const body = `<script type="module" src="element.js"></script>
    <drift-lab controls="minimal" setup="${RUN}&panels=energy" style="height: 500px"></drift-lab><div style="height: 3000px"></div>`;
  const page = await site.hostPage(body, { hasTouch: true });
  await finished(page);
  const [x, y] = await middle(canvas(page, 'energy'));
  const device = await page.context().newCDPSession(page);
  const touch = async (...moments) => {
    for (const [index, points] of [...moments, []].entries()) {
      const type = index === 0 ? 'touchStart' : points.length > 0 ? 'touchMove' : 'touchEnd';
      const touchPoints = points.map(([right, down], id) => ({ x: x + right, y: y + down, id }));
      await device.send('Input.dispatchTouchEvent', { type, touchPoints });
      await frames(page, 2);
    }
  };
  await touch(...[30, 60, 120].map((reach) => [-reach, reach].map((right) => [right, 0])));
  const zoomed = await edges(page, 'energy');
  assert.ok(Math.abs(Math.log10(zoomed[1] / zoomed[0]) - 1) < 0.02, 'a quarter of four decades');
  const scrolled = () => page.evaluate(() => scrollY);
  assert.equal(await scrolled(), 0);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, 40);
  await eventually(async () => assert.equal(await scrolled(), 40));
  await touch([[0, 0]], [[0, -40]], [[0, -80]]);
  await eventually(async () => assert.ok((await scrolled()) > 60));
  assert.deepEqual(await edges(page, 'energy'), zoomed);
});

test('a signed, zoomed chart exports each step, with or without its footer', async () => {
  const page = await site.open(`${RUN}&zoom=energy:900,910,1e-9,1`);
  await finished(page);
  await figureMenu(page, 'Energy error');
  await page.getByLabel('Show the sign').check();
  const { scales, zoom } = await settings(page);
  assert.deepEqual([scales, zoom], ['energy:signed', 'energy:900,910']);
  await button(page, 'Data and export').click();
  const rows = (await saved(page, 'Download CSV')).split('\r\n').map((row) => row.split(','));
  const errors = rows.filter(([name, t]) => /verlet/i.test(name) && t > 899.95 && t < 910.05).map((row) => row[2]);
  assert.equal(errors.length, 101);
  // Verlet's energy swings between H₀ and H₀ (1 − h²/4).
  assert.ok(Math.abs(Math.min(...errors) + 0.0025) < 1e-5);
  assert.doesNotMatch(await saved(page, 'Download SVG'), /Driftlab:/);
  await page.getByLabel('Setup under the figure').check();
  await page.getByLabel('Size').selectOption('340');
  assert.match(await saved(page, 'Download SVG'), /width="340".*Driftlab:/s);
});

test('the scene exports the trajectory', async () => {
  const page = await site.open(RUN);
  await finished(page);
  await figureMenu(page, 'Scene', 'Data and export');
  await page.getByLabel('intervals').fill('50');
  const [head, ...rows] = (await saved(page, 'Download trajectory')).trim().split('\r\n');
  assert.deepEqual([head, rows.length], ['method,t,q,p,notes,setup', 102]);
  for (const [index, row] of rows.slice(0, 51).entries()) {
    const [t, q, p] = row.split(',').slice(1, 4).map(Number);
    assert.ok(Math.abs(t - 20 * index) < 1e-9 && Math.hypot(q - Math.cos(t), p + Math.sin(t)) < 2e-4, row);
  }
});

test("a study's chart zooms and fills the window, and nothing is computed again", async () => {
  const page = await site.open(STUDY);
  const assertKept = await watchWork(page);
  const figure = page.locator('.figure').first();
  await figure.locator('canvas').press('+');
  assert.equal((await edges(page, '1')).length, 4);
  await figure.getByRole('button', { name: 'zoom and axes' }).click();
  await figure.getByRole('button', { name: 'Fill the window' }).click();
  assert.equal((await settings(page)).focus, '1');
  await eventually(async () => assert.deepEqual(await figure.boundingBox(), await page.locator('.view').boundingBox()));
  await page.keyboard.press('Escape');
  assert.equal((await settings(page)).focus, undefined);
  await assertKept();
});

test('with no controls a figure has no buttons, and keeps its frame', async () => {
  const page = await site.open(`${RUN}&controls=none&zoom=energy:1,10`);
  await finished(page);
  await canvas(page, 'energy').press('+');
  await page.keyboard.press('0');
  assert.deepEqual([await page.locator('.figure button').count(), await edges(page, 'energy')], [0, [1, 10]]);
});
