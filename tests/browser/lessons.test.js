import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { button, eventually, goTo, useSite } from '../support/browser.js';
import { readJson } from '../support/reports.js';

const site = useSite();

test('each lesson holds back its explanation until a prediction is made', async () => {
  const page = await site.open('lesson=course');
  await page.locator('.course a').first().click();
  const count = readdirSync(new URL('../../lessons/', import.meta.url)).filter((file) => file.endsWith('.md')).length;
  for (let number = 1; number <= count; number++) {
    await page.locator('.prediction').waitFor();
    assert.equal(await page.locator('.lesson drift-lab:visible').count(), 1);
    assert.equal(
      await page
        .locator('.document')
        .first()
        .evaluate((box) => box.scrollTop),
      0,
    );
    assert.equal(await page.getByRole('heading', { name: 'Why', exact: true }).count(), 0);
    await page.locator('.prediction button').first().click();
    await page.getByText('Not as you predicted').waitFor();
    await page.locator('.lesson drift-lab canvas').first().waitFor();
    assert.equal(await page.getByRole('alert').count(), 0);
    assert.doesNotMatch(await page.locator('.lesson').innerText(), /\$|claim:|\\[a-z]|\[.\]/);
    if (number < count) await page.getByRole('link', { name: 'Next:' }).click();
  }
  await page.getByText(`Lesson ${count} of ${count}`).waitFor();
  await page.getByRole('link', { name: 'Previous:' }).click();
  await page.getByText(`Lesson ${count - 1} of ${count}`).waitFor();
  await goTo(page, 'Lessons');
  await page.reload();
  await eventually(async () => assert.equal(await page.locator('.done').count(), count));
});

test("a lecturer's own file opens, even as UTF-16, and its markup stays text", async () => {
  const page = await site.open('lesson=course');
  const markdown =
    '# Mine\r\n\r\n<img src=x onerror=throw(1)>\r\n\r\n[a](javascript:throw(1))\r\n\r\n- [x] Yes\r\n- [ ] No\r\n\r\n' +
    '```setup\r\nproblem=oscillator\r\nt=3\r\nspeed=max\r\n```\r\n';
  await page
    .getByLabel('Open a lesson')
    .setInputFiles({ name: 'mine.md', mimeType: 'text/plain', buffer: Buffer.from(`\ufeff${markdown}`, 'utf16le') });
  await button(page, 'Yes').click();
  await page.getByText('You were right').waitFor();
  await page.getByText('t = 3').first().waitFor();
  await page.getByText('<img src=x').waitFor();
  assert.equal(await page.locator('img, a[href^="javascript"]').count(), 0);
});

test('an experiment is one click from running, with its own panels and caption', async () => {
  const page = await site.open('lesson=index&panels=table');
  await page.locator('.experiments li').first().click();
  await page.getByText('One force evaluation a step').waitFor();
  await page.locator('.scene canvas').first().waitFor();
  assert.match(page.url(), /methods=euler,verlet/);
  assert.doesNotMatch(page.url(), /lesson=/);
});

test('every card has a picture in the colours of the theme, and a lesson fetches none', async () => {
  const page = await site.open('lesson=euler', { colorScheme: 'dark' });
  await page.locator('.prediction').waitFor();
  const fetched = () => performance.getEntriesByType('resource').some(({ name }) => name.includes('thumbnails'));
  assert.equal(await page.evaluate(fetched), false);
  await goTo(page, 'Gallery');
  await page.locator('.tiles img').first().waitFor();
  const corners = await page.locator('.tiles img').evaluateAll((images) =>
    Promise.all(
      images.map(async (image) => {
        await image.decode();
        const context = new OffscreenCanvas(1, 1).getContext('2d');
        context.drawImage(image, 0, 0);
        return context.getImageData(0, 0, 1, 1).data.join();
      }),
    ),
  );
  assert.deepEqual(corners, Array(await page.locator('.tiles li').count()).fill('22,24,29,255'));
});

test("a button under a lesson's figure changes its run, and a phone needs no sideways scrolling", async () => {
  const page = await site.open('lesson=round-off', { viewport: { width: 390, height: 800 } });
  await button(page, 'Just show me').click();
  const shown = () => page.locator('.lesson drift-lab').nth(1).getAttribute('setup');
  assert.match(await shown(), /sums=plain/);
  await button(page, 'Compensated sums').click();
  await page.getByRole('button', { name: 'Compensated sums', pressed: true }).waitFor();
  assert.doesNotMatch(await shown(), /sums=plain/);
  assert.ok(await page.locator('.document').evaluate((box) => box.scrollWidth <= box.clientWidth));
});

test('a lesson that was merged opens under its old name, and its result scrolls into view', async () => {
  const page = await site.open('lesson=unequal-steps');
  await page.getByRole('heading', { name: 'How should the step vary?' }).waitFor();
  await button(page, 'It drifts.').click();
  await eventually(async () => assert.ok((await page.locator('.lesson figure').nth(1).boundingBox()).y < 200));
});

test('a lesson written on the page flags a false claim, and Share carries it to a reader', async () => {
  const page = await site.open('lesson=write');
  const source = page.getByLabel('The lesson, in Markdown');
  await page.locator('.lesson figure').waitFor();
  await page.getByText('No claim is false').waitFor();
  await source.fill(
    (await source.inputValue()).replace('below 0.01', 'below 1e-9').replace('Does Verlet', 'Does Störmer & co.'),
  );
  await page.locator('.lesson mark', { hasText: 'below' }).waitFor();
  await page.getByText('and not below 1e-9').waitFor();
  await button(page, 'Share').click();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  const reader = await site.visit(link);
  await reader.getByRole('heading', { name: 'Does Störmer & co. drift?' }).waitFor();
  assert.equal(await reader.locator('textarea, .lesson figure:visible').count(), 0);
  await (await site.visit(link.slice(0, -9))).getByRole('alert').getByText('cut short').waitFor();
});

test('the recorded link of a lesson still opens it', async () => {
  const page = await site.open(readJson('links.json').find(({ link }) => link.includes('lesson-text')).link);
  await page.getByRole('heading', { name: 'Störmer' }).waitFor();
});
