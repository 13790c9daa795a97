// Variable steps and projection on the page: a method's row, the step rule, and the offer to a lost run.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, enter, eventually, finished, methodOptions, settings, useSite } from '../support/browser.js';

const site = useSite();
const menu = (page, title) => page.getByLabel(`Modifier of ${title}`, { exact: true });
async function choose(page, title, label) {
  await methodOptions(page, title);
  await menu(page, title).selectOption({ label });
}
const hasMethods = (page, methods) => eventually(async () => assert.equal((await settings(page)).methods, methods));
const rows = async (page) =>
  (await page.locator('.methods li .check').allInnerTexts()).map((text) => text.replace(/ \w+, order.*/s, '').trim());

test('a row changes its modifier in place, or gets a twin in another colour', async () => {
  const page = await site.open('methods=cgp2@0.02,irk4&periods=2');
  await choose(page, 'cGP(2)', '+ Sundman steps');
  await hasMethods(page, 'cgp2@0.02,cgp2:sundman@0.02,irk4');
  assert.deepEqual(await rows(page), ['cGP(2)', 'Sundman cGP(2)', 'irk4']);
  assert.equal(await menu(page, 'cGP(2)').inputValue(), 'cgp2');
  const [plain, twin] = await page.locator('.methods li .swatch').evaluateAll((all) => all.map((svg) => svg.outerHTML));
  assert.notEqual(plain, twin);
  await choose(page, 'Sundman cGP(2)', 'Projection');
  await hasMethods(page, 'cgp2@0.02,cgp2:projected@0.02,irk4');
  assert.deepEqual(await rows(page), ['cGP(2)', 'projected cGP(2)', 'irk4']);
});

test('a modifier that does not apply says why and offers one that does, on a row and in a link', async () => {
  const page = await site.open('methods=verlet&periods=2');
  await choose(page, 'Verlet', 'Sundman steps (does not apply)');
  await page.getByRole('alert').getByText('is not separable').waitFor();
  assert.equal(await menu(page, 'Verlet').inputValue(), 'verlet');
  await button(page, 'Use verlet:reversible').click();
  await hasMethods(page, 'verlet:reversible');

  const linked = await site.open('methods=rk4,verlet:sundman&periods=2');
  await button(linked, 'Use verlet:reversible').click();
  await hasMethods(linked, 'rk4,verlet:reversible');
});

test('the picker counts a modified method as in use, and shows its own card', async () => {
  const page = await site.open('methods=verlet:naive,verlet:reversible,rk4&periods=2');
  await methodOptions(page, 'naive Verlet');
  await button(page, 'About naive Verlet').click();
  assert.match(await page.locator('.card').innerText(), /verlet:naive.*not symplectic.*not symmetric/s);
  await page.locator('.picker li.shown input').uncheck();
  await hasMethods(page, 'rk4');
});

test('the step rule has a field only while a method follows it, and stays with its problem', async () => {
  const page = await site.open('methods=rk4:projected&periods=2');
  await methodOptions(page, 'projected RK4');
  assert.equal(await page.locator('#pace').count(), 0);
  await choose(page, 'projected RK4', 'Naive steps');
  await page.getByText('own rule is g = r^1.5').waitFor();
  await enter(page, '#pace', 'r^');
  await page.locator('#pace-error').waitFor();
  await enter(page, '#pace', 'q1^2+q2^2');
  assert.equal((await settings(page)).pace, 'q1^2+q2^2');
  await page.locator('#problem').selectOption('pendulum');
  await page.getByText('derivatives of its equations').waitFor();
  assert.equal((await settings(page)).pace, undefined);
});

test('runs lost at a close approach get variable steps in one click', async () => {
  const page = await site.open('e=0.99&periods=20&speed=max');
  await finished(page);
  await eventually(async () => assert.doesNotMatch(await page.locator('.told').innerText(), /So far/));
  await button(page, 'Use variable steps').click();
  await hasMethods(page, 'cgp2:sundman,irk4:sundman,glm4:sundman');
  const { runs } = await finished(page);
  assert.ok(runs.every(({ status, energyVerdict }) => status === 'finished' && energyVerdict !== 'lost'));
  assert.equal(await button(page, 'Use variable steps').count(), 0);
});

test('a spiral out of a circle gets no such offer', async () => {
  const page = await site.open('e=0&methods=euler&speed=max');
  await finished(page);
  await page.locator('.told', { hasText: /Euler has gained/ }).waitFor();
  assert.equal(await button(page, 'Use variable steps').count(), 0);
});
