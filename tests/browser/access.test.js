// Without a mouse, without motion, and on a phone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAccessible } from '../support/axe.js';
import { button, figureMenu, finished, frames, settings, useSite } from '../support/browser.js';

const site = useSite();

const VIEWS = [
  'speed=max&periods=3&methods=cgp2,custom,dopri5&unknown=1&e=3',
  'speed=max&problem=custom&hamiltonian=p1^2+p2^2+a*q1*q2&t=3',
  'speed=max&periods=3&controls=minimal',
  'speed=max&periods=3&controls=none',
  'view=convergence&periods=1&methods=rk4',
  'view=cost&periods=1&methods=rk4',
  'view=area&problem=pendulum',
  'view=portrait&problem=henon-heiles&methods=verlet&turns=20',
  'view=stability&methods=rk4,verlet',
  'view=step&problem=pendulum&methods=rk4,cgp2&move=2',
  'lesson=index',
  'lesson=course',
  'lesson=write',
];

// The paper view takes long to compute, so paper.test.js checks it.
test('axe finds nothing in any view but the paper', async () => {
  for (const setup of VIEWS) {
    const page = await site.open(setup);
    await finished(page);
    await assertAccessible(page, setup);
    await page.close();
  }
});

test('axe finds nothing in a lesson or a dialog', async () => {
  const lesson = await site.open('lesson=euler', { reducedMotion: 'reduce' });
  await lesson.locator('.prediction button').first().click();
  await assertAccessible(lesson, 'a lesson');
  const page = await site.open('speed=max&periods=3');
  await finished(page);
  for (const name of ['Share', 'Options', 'Add methods…', 'Data and export', 'Export: Results']) {
    if (name === 'Data and export') await figureMenu(page, 'Scene');
    await button(page, name).click();
    await page.getByRole('dialog').waitFor();
    await assertAccessible(page, name);
    await page.keyboard.press('Escape');
  }
});

test('reduced motion starts paused, and the keyboard plays, reads a chart and changes view', async () => {
  const page = await site.open('periods=3&speed=max', { reducedMotion: 'reduce' });
  await frames(page, 5);
  assert.equal(await page.locator('.time').innerText(), 't = 0 periods');
  await page.keyboard.press('Space');
  await finished(page);
  await page.locator('canvas').nth(1).focus();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Home');
  assert.match(await page.locator('.readout p').innerText(), /irk4 .*\nt \(periods\) = 0.0025/);
  await page.keyboard.press('p');
  await page.keyboard.press('6');
  const { view, projector } = await settings(page);
  assert.deepEqual([view, projector], ['stability', 'on']);
});

test('at 360 px nothing overflows, and the controls unfold by touch', async () => {
  const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
  for (const setup of [...VIEWS, 'view=paper']) {
    const page = await site.open(setup, phone);
    await page.locator('canvas, .tiles, .writer').first().waitFor();
    const overflow = await page
      .locator('html, .lab, .document')
      .evaluateAll((nodes) => nodes.map((node) => node.scrollWidth - node.clientWidth));
    assert.equal(Math.max(...overflow), 0, setup);
    await page.close();
  }
  const page = await site.open('', phone);
  await button(page, 'Settings').tap();
  await page.getByText('Advanced').tap();
  await button(page, '2π/800').tap();
  assert.equal((await settings(page)).h, '2pi/800');
});

test('Play is one Tab and Enter away, and has the focus once an experiment is opened', async () => {
  const page = await site.open('lesson=index');
  const hasPlayTheFocus = () => page.locator('.transport button:first-child:focus').waitFor();
  await page.locator('.experiments a').first().press('Enter');
  await hasPlayTheFocus();
  await page.reload();
  await page.locator('.transport').waitFor();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await hasPlayTheFocus();
});
