// What a visitor meets one click away from the opening.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, eventually, finished, goTo, settings, useSite } from '../support/browser.js';

const site = useSite();
const OPENING = 'e=0.05&methods=cgp2,irk4,glm4,rk4&h=2pi/16&periods=56&speed=max';

test('each problem opens on a run with an error that can be seen, and a method that holds', async () => {
  const page = await site.open(OPENING);
  for (const problem of await page.locator('#problem option').evaluateAll((all) => all.map(({ value }) => value))) {
    await page.selectOption('#problem', problem);
    const { runs } = await finished(page);
    assert.ok(
      runs.every(({ status }) => status === 'finished'),
      problem,
    );
    assert.ok(
      runs.some(({ globalVerdict, maxGlobalError }) => globalVerdict === 'lost' || maxGlobalError > 1),
      problem,
    );
    assert.ok(
      runs.some(({ energyVerdict }) => energyVerdict !== 'lost'),
      problem,
    );
    assert.match(await page.locator('#settings > .hint').first().innerText(), /\w+ \w+.*\.$/, problem);
  }
});

test('methods that the visitor chose stay with another problem, and in a study that opens on one', async () => {
  const page = await site.open(OPENING);
  await page.getByRole('checkbox', { name: 'glm4' }).uncheck();
  await page.selectOption('#problem', 'argon');
  assert.equal((await settings(page)).methods, 'cgp2,irk4,rk4');
  await goTo(page, 'Area');
  const { problem, methods } = await settings(page);
  assert.deepEqual([problem, methods], ['oscillator', 'cgp2,irk4,rk4']);
});

test('a scan from the opening has no failed run', async () => {
  const page = await site.open(OPENING);
  await goTo(page, 'Scan');
  await page.locator('.answer', { hasText: 'For h from' }).waitFor();
  assert.doesNotMatch(await page.locator('.answer').innerText(), /failed/);
});

test('runs that failed get a step that works in one click', async () => {
  const page = await site.open(OPENING.replace('0.05', '0.6'));
  await finished(page);
  await button(page, 'Use a step that works').click();
  await eventually(async () => assert.notEqual((await settings(page)).h, '2pi/16'));
  assert.ok(
    (await finished(page)).runs.every(({ status, maxEnergyError }) => status === 'finished' && maxEnergyError < 0.25),
  );
});
