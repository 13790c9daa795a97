// The sentence, undo, and that nothing the user chose is lost on the way.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, enter, finished, lab, settings, useSite } from '../support/browser.js';

const site = useSite();

test('the opening tells its story side by side, and a caption stays text', async () => {
  const page = await site.visit('');
  await page
    .getByText(/RK4 has lost .* of the energy/)
    .first()
    .waitFor();
  assert.equal((await settings(page)).layout, 'split');
  await page.getByText('Pictures and caption').click();
  await enter(page, '#caption', '<b>Look</b> at 100% & more');
  await page.reload();
  assert.equal(await page.locator('.caption').innerText(), '<b>Look</b> at 100% & more');
});

test('the charts, the table and the clock show one instant while it plays', async () => {
  const page = await site.open('problem=oscillator&methods=euler&h=0.001&t=1000&speed=3', {
    viewport: { width: 1280, height: 900 },
  });
  await page.getByText(/t = [1-9]/).waitFor();
  const readings = await lab(page).evaluate(async ({ shadowRoot }) => {
    const taken = [];
    for (let frame = 0; frame < 30; frame++) {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const cells = [...shadowRoot.querySelectorAll('.results td')].map((cell) => cell.textContent.trim());
      const chart = shadowRoot.querySelector('.energy canvas').ariaLabel;
      taken.push(
        [shadowRoot.querySelector('.time').textContent, cells[4], chart].map((text) => text.replace(/\u202f/g, '')),
      );
    }
    return taken;
  });
  for (const [clock, steps, chart] of readings) {
    const [t, drawn] = [Number(/[\d.]+/.exec(clock)), Number(/ to ([\d.]+)/.exec(chart)[1])];
    assert.ok(Math.abs(0.001 * steps - t) < 0.001 * t + 0.002, `${steps} steps at ${clock}`);
    assert.ok(Math.abs((1 + 1e-6) ** steps - 1 - drawn) < 0.001 * drawn, `${drawn} after ${steps} steps`);
  }
});

test('undo and redo go through the edits, by button and by key, in an embed too', async () => {
  const page = await site.hostPage(
    '<script type="module" src="element.js"></script><drift-lab setup="e=0.1&autoplay=off"></drift-lab>',
  );
  await enter(page, '#e', '0.2');
  await page.selectOption('#problem', 'pendulum');
  await button(page, 'Undo').click();
  assert.equal((await settings(page)).e, '0.2');
  await page.keyboard.press('Control+z');
  assert.equal(await page.locator('#e').inputValue(), '0.1');
  await page.keyboard.press('Control+Shift+z');
  await button(page, 'Redo').click();
  assert.equal((await settings(page)).problem, 'pendulum');
});

test('a method and its own step come back after a problem that has no use for them', async () => {
  const page = await site.open('methods=verlet,rk4@0.01&autoplay=off');
  for (const [problem, methods] of [
    ['double-pendulum', 'rk4'],
    ['argon', 'verlet,rk4'],
    ['kepler', 'verlet,rk4@0.01'],
  ]) {
    await page.selectOption('#problem', problem);
    assert.equal((await settings(page)).methods, methods);
  }
});

test('a length in periods comes back after a start that has none', async () => {
  const page = await site.open('periods=1000&q0=1,0&p0=0,1.41&autoplay=off');
  await page.locator('summary', { hasText: 'Initial values' }).click();
  await enter(page, '#p0', '0, 2');
  assert.equal((await settings(page)).t, '6283');
  await enter(page, '#p0', '0, 1');
  assert.deepEqual([(await settings(page)).periods, (await settings(page)).t], ['1000', undefined]);
});

test('the message about a ninth method goes with the dialog, and the method is not added later', async () => {
  const page = await site.open('methods=cgp1,cgp2,cgp3,cgp4,irk2,irk4,irk6,irk8&autoplay=off');
  await button(page, 'Add methods…').click();
  await page
    .getByRole('dialog')
    .getByRole('checkbox', { name: /^Verlet/ })
    .click();
  await page.getByRole('dialog').getByRole('alert').waitFor();
  await button(page, 'Close').click();
  await enter(page, '#e', '0.3');
  assert.equal(await page.getByRole('alert').count(), 0);
  assert.doesNotMatch((await settings(page)).methods, /verlet/);
});

test('projector mode stays out of a shared link, unless it is asked for', async () => {
  const page = await site.open('periods=1&speed=max&projector=on');
  await finished(page);
  await button(page, 'Share').click();
  const link = () => page.getByLabel('Link', { exact: true }).inputValue();
  assert.doesNotMatch(await link(), /projector/);
  await page.getByRole('checkbox', { name: 'Projector mode' }).check();
  assert.match(await link(), /projector=on/);
});
