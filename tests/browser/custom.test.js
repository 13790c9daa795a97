// Typed Hamiltonians and pasted tableaus.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, enter, figureMenu, finished, settings, useSite } from '../support/browser.js';

const site = useSite();

test('a typed formula is typeset, gets sliders, and survives a visit to another problem', async () => {
  const page = await site.open('problem=custom');
  await enter(page, '#hamiltonian', 'p²/2 + a q**4');
  await page.locator('.formula mi', { hasText: 'a' }).waitFor();
  await page.getByLabel('a slider').fill('0.3');
  await enter(page, '#hamiltonian', '(p1^2 + p2^2)/2 + a q1 q2');
  const { params, q0 } = await settings(page);
  assert.deepEqual({ params, q0 }, { params: 'a:0.3', q0: '1,0' });
  await page.selectOption('#problem', 'kepler');
  await page.selectOption('#problem', 'custom');
  assert.equal((await settings(page)).hamiltonian, '(p1^2 + p2^2)/2 + a q1 q2');
});

test('an error points at the character, and the last good run stays', async () => {
  const page = await site.open('problem=custom&hamiltonian=p^2+q^2');
  await enter(page, '#hamiltonian', 'p^2 + * q');
  assert.equal(await page.locator('mark').innerText(), '*');
  assert.match(await page.getByRole('alert').innerText(), /character 7, expected/);
  assert.equal((await settings(page)).hamiltonian, 'p^2+q^2');
});

test('a refused formula is taken once the start suits it', async () => {
  const page = await site.open('problem=custom');
  await enter(page, '#hamiltonian', 'p^2/2 + q - log(q - 2)');
  assert.match(await page.getByRole('alert').innerText(), /initial values/);
  await enter(page, '#q0', '4');
  assert.equal((await settings(page)).hamiltonian, 'p^2/2 + q - log(q - 2)');
});

/** Types a formula, and waits until it runs. */
async function run(page, formula) {
  await enter(page, '#hamiltonian', formula);
  const taken = await settings(page);
  assert.equal(taken.hamiltonian, formula);
  return taken;
}

const understood = (page) => page.locator('.understood dd').allInnerTexts();

test('the editor shows the names and the equations, and fields and exports use the names', async () => {
  const page = await site.open('problem=custom&t=1&speed=max');
  await run(page, 'p_theta^2/(2*m) + k*theta^2/2 - theta*t');
  assert.deepEqual(await understood(page), ['θ', 'p_θ', 't', 'm, k']);
  const force = page.locator('.equations mtr').last();
  await force.getByText('k').waitFor();
  assert.match((await force.textContent()).replace(/\s/g, ''), /=−kθ\+t$/);
  assert.equal(await page.getByLabel('p_θ(0)').inputValue(), '0');
  await run(page, '(px^2 + py^2 + x^2 + y^2)/2');
  await page.getByLabel('Vertical axis').selectOption({ label: 'p_x' });
  assert.equal((await settings(page)).axes, 'x,px');
  await figureMenu(page, 'Scene', 'Data and export');
  await page.getByRole('columnheader', { name: 'p_y' }).waitFor();
});

test('several lines survive the link, and an error points into any of them', async () => {
  const page = await site.open('problem=custom');
  const formula = 'T = p^2/2\nV = q^4\nH = T + V';
  await run(page, formula);
  await page.waitForURL(/%0A/);
  await page.reload();
  assert.equal(await page.locator('#hamiltonian').inputValue(), formula);
  await enter(page, '#hamiltonian', 'T = p^2/2\nV = 2 + * q\nH = T + V');
  assert.equal(await page.locator('mark').innerText(), '*');
  assert.equal(await page.locator('.error code').innerText(), 'V = 2 + * q');
});

test('one click settles a doubt, in the box or in a link, and it stays settled', async () => {
  const formula = 'p^2/2 + q^2/2 + q*cos(wt)';
  const page = await site.open('problem=custom');
  await enter(page, '#hamiltonian', formula);
  await page
    .locator('.fixes button', { hasText: /parameter|constant/ })
    .last()
    .click();
  const { hamiltonian, params } = await settings(page);
  assert.deepEqual([hamiltonian, await page.getByRole('alert').count()], [formula, 0]);
  assert.equal((await run(page, `${formula} + q^4`)).params, params);
  const linked = await site.open(`problem=custom&hamiltonian=${formula}&q0=0.5`);
  await linked
    .locator('.messages button', { hasText: /parameter|constant/ })
    .last()
    .click();
  const mended = await settings(linked);
  assert.deepEqual([mended.hamiltonian, mended.params, mended.q0], [formula, params, '0.5']);
});

test('a half-typed formula leaves no parameter behind, but a link keeps its own', async () => {
  const page = await site.open('problem=custom');
  await run(page, 'p^2/2 + q^2 + x');
  assert.equal((await run(page, 'p^2/2 + x^2/2')).params, undefined);
  assert.deepEqual(await understood(page), ['x', 'p']);
  const linked = await site.open('problem=custom&hamiltonian=p^2+t*q^2&params=t:3');
  assert.equal((await run(linked, 'p^2 + t*q^4')).params, 't:3');
});

test('the start follows the number of coordinates, and gives vectors their length', async () => {
  const page = await site.open('problem=custom&q0=2&p0=0.5');
  const start = ({ q0, p0 }) => [q0, p0].map((text) => text.replaceAll(' ', ''));
  assert.deepEqual(start(await run(page, 'p1^2 + p2^2 + q1^2 + q2^2')), ['2,0', '0.5,0']);
  assert.deepEqual(start(await run(page, '|p|^2/2-1/|q|')), ['2', '0.5']);
  await enter(page, '#q0', '1, 0');
  await enter(page, '#p0', '0, 1');
  assert.deepEqual(start(await settings(page)), ['1,0', '0,1']);
  await enter(page, '#p0', '0,1');
  await enter(page, '#q0', '1,0');
  assert.deepEqual(start(await run(page, 'p^2/2 + q^4')), ['1', '0']);
  assert.deepEqual(start(await run(page, '|p|^2/2-2/|q|')), ['1,0', '0,1']);
  assert.equal(await page.getByRole('alert').count(), 0);
});

test('“Edit this H” opens a built-in problem as the same run', async () => {
  const page = await site.open('problem=oscillator&m=2&k=3&q0=0.5&h=0.1&t=5&methods=rk4&speed=max');
  const [before] = (await finished(page)).runs;
  await button(page, 'Edit this H').click();
  const { problem, params } = await settings(page);
  assert.deepEqual([problem, params], ['custom', 'm:2,k:3']);
  const [after] = (await finished(page)).runs;
  assert.ok(Math.hypot(...after.finalState.map((value, i) => value - before.finalState[i])) < 1e-12);
});

test('every starter runs to its end with its energy kept', async () => {
  const page = await site.open('problem=custom&methods=cgp2&speed=max');
  for (const name of ['Duffing', 'Morse', 'Toda', 'Magnetic']) {
    await button(page, name).click();
    const { runs, notices } = await finished(page);
    assert.deepEqual([runs[0].status, notices, await page.getByRole('alert').count()], ['finished', [], 0], name);
    assert.ok(runs[0].maxEnergyError < 1e-3, name);
  }
});

test('a pasted tableau reports its properties and travels in the link', async () => {
  const page = await site.open('methods=custom&periods=1&speed=max');
  await enter(page, '#tableau', '1/4\t1/4-sqrt(3)/6\n1/4+sqrt(3)/6\t1/4\n1/2\t1/2');
  await page.getByText('Order 4, symplectic, symmetric.').waitFor();
  await page.reload();
  await page.getByText('Order 4, symplectic, symmetric.').waitFor();
});

test('markup in a link stays text', async () => {
  const markup = encodeURIComponent('<img src=x onerror=throw(1)>');
  const links = [
    `problem=custom&hamiltonian=${markup}`,
    `problem=custom&params=${markup}:1`,
    `${markup}=1`,
    `lesson=${markup}`,
  ];
  for (const link of links) {
    const page = await site.open(link);
    await page.getByText('<img src').first().waitFor();
    assert.equal(await page.locator('img[src=x]').count(), 0);
  }
});
