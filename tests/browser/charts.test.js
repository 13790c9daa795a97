// The charts that any problem has.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { finished, lab, useSite } from '../support/browser.js';

const { open } = useSite();

async function choose(setup, chart) {
  const page = await open(`${setup}&speed=max`);
  await page.getByText('Pictures and caption').click();
  await page.getByLabel('Chart', { exact: true }).selectOption(chart);
  return page;
}

const linkOf = (page) => lab(page).evaluate((element) => element.setup);

test('a coordinate is one click away, and a bad formula is explained', async () => {
  const page = await choose('periods=2', 'observed');
  await page.getByRole('group', { name: 'Coordinates' }).getByRole('button', { name: 'p₂' }).click();
  assert.match(await linkOf(page), /observe=p2/);
  await page.locator('#observe').fill('q1+zeta');
  await page.locator('#observe').press('Enter');
  await page.locator('#observe-error').getByText('is not a parameter or a variable').waitFor();
  assert.match(await linkOf(page), /observe=p2/);
});

test('the modified energy is typeset and measured, or the page says why there is none', async () => {
  const page = await choose('problem=pendulum&methods=verlet,rk4&h=0.1&t=100', 'modified-energy');
  await page.locator('.sidebar').getByText('RK4 has none here').waitFor();
  await page.locator('.sidebar details math').first().waitFor();
  const [verlet, rk4] = (await finished(page)).runs;
  assert.ok(verlet.maxModifiedEnergyError < 1e-4 * verlet.maxEnergyError);
  assert.equal(rk4.maxModifiedEnergyError, null);
});

test('the tangent map of the largest system runs as compiled code', async () => {
  const saddles = Array.from({ length: 32 }, (_, i) => `p${i + 1}^2/2-q${i + 1}^2/2`).join('+');
  const rest = Array(32).fill(0).join();
  const setup = `problem=custom&hamiltonian=${saddles}&q0=${rest}&p0=${rest}&methods=verlet,irk4&h=0.05&t=100`;
  const { runs } = await finished(await open(`${setup}&chart=lyapunov&speed=max`));
  for (const { lyapunov } of runs) assert.ok(Math.abs(lyapunov - 1) < 0.01, String(lyapunov));
});
