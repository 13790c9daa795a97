import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, useSite } from '../support/browser.js';

const site = useSite();

test('each lesson holds back its explanation until a prediction is made', async () => {
  const page = await site.open('lesson=index');
  await page.locator('.course a').first().click();
  for (let number = 1; number <= 10; number++) {
    await page.locator('.prediction').waitFor();
    assert.equal(await page.getByRole('heading', { name: 'Why', exact: true }).count(), 0);
    await page.locator('.prediction button').first().click();
    await page.getByText('Not as you predicted').waitFor();
    await page.locator('.lesson drift-lab canvas').first().waitFor();
    assert.equal(await page.getByRole('alert').count(), 0);
    assert.doesNotMatch(await page.locator('.lesson').innerText(), /\$|claim:|\\[a-z]|\[.\]/);
    if (number < 10) await page.getByRole('link', { name: 'Next:' }).click();
  }
});

test("a lecturer's own file opens, even as UTF-16, and its markup stays text", async () => {
  const page = await site.open('lesson=index');
  const markdown =
    '# Mine\r\n\r\n<img src=x onerror=throw(1)>\r\n\r\n[a](javascript:throw(1))\r\n\r\n- [x] Yes\r\n- [ ] No\r\n\r\n' +
    '```setup\r\nproblem=oscillator\r\nt=3\r\nspeed=max\r\n```\r\n';
  await page
    .getByLabel('Open a lesson')
    .setInputFiles({ name: 'mine.md', mimeType: 'text/plain', buffer: Buffer.from(`\ufeff${markdown}`, 'utf16le') });
  await button(page, 'Yes').click();
  await page.getByText('You were right').waitFor();
  await page.getByText('t = 3').waitFor();
  await page.getByText('<img src=x').waitFor();
  assert.equal(await page.locator('img, a[href^="javascript"]').count(), 0);
});
