// The whole page on a course site: in its frames, and behind its tokens.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, enter, eventually, goTo, plainHost, settings, useSite } from '../support/browser.js';

const site = useSite();

test('a frame on another origin copies, with or without permission, and adds nothing to the history', async (context) => {
  const sharing = await site.open('autoplay=off');
  await button(sharing, 'Share').click();
  const snippet = await sharing.getByLabel('Iframe').inputValue();
  assert.match(snippet, /allow="clipboard-write"/);
  const course = await plainHost();
  context.after(course.close);
  for (const [length, body] of [
    [7, snippet],
    [8, snippet.replace(/allow=".*?"/, '')],
  ]) {
    course.pages.set('host.html', `<!doctype html>${body}`);
    const page = await site.visit(`${course.url}host.html`, { permissions: ['clipboard-read', 'clipboard-write'] });
    const [frame, entries] = [page.frameLocator('iframe'), await page.evaluate(() => history.length)];
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await enter(frame, '#length', String(length));
    await button(frame, 'Share').click();
    await button(frame, 'Copy').first().click();
    await frame.locator('.copied').waitFor();
    assert.match(await clipboard(), new RegExp(`#v=1.*periods=${length}`));
    await button(frame, 'Close').first().click();
    await goTo(frame, 'Stability');
    await button(frame, 'Share').click();
    await button(frame, 'Copy').nth(1).click();
    await eventually(async () => assert.match(await clipboard(), /^<iframe.*stability/));
    assert.equal(await page.evaluate(() => history.length), entries);
  }
});

test("the address keeps the host's query, without complaint, and Share does not pass it on", async () => {
  for (const [address, query, problem] of [
    [
      'driftlab-offline.html?token=a%2Fb+c&t=1700000000&v=3#problem=pendulum',
      '?token=a%2Fb+c&t=1700000000&v=3',
      'pendulum',
    ],
    ['?token=abc&id=1&id=2', '?token=abc&id=1&id=2', 'kepler'],
    ['?Problem=pendulum&token=abc&amp;t=5', '?token=abc', 'pendulum'],
    ['?problem%3Dpendulum%26t%3D5', '', 'pendulum'],
  ]) {
    const page = await site.visit(address, { reducedMotion: 'reduce' });
    assert.equal((await settings(page)).problem, problem);
    assert.equal(await page.locator('.messages:visible').count(), 0, address);
    await enter(page, '#length', '12');
    await page.waitForURL(/(t|periods)=12/);
    await page.reload();
    const { t, periods } = await settings(page);
    assert.deepEqual([t ?? periods, new URL(page.url()).search], ['12', query]);
    assert.equal(
      await page
        .locator('.tabs a')
        .first()
        .evaluate((link) => link.search),
      query,
    );
    if (address.includes('#')) {
      await button(page, 'Share').click();
      assert.doesNotMatch(await page.getByLabel('Link', { exact: true }).inputValue(), /token/);
    }
    await page.close();
  }
});

test('a misspelt key in the query is named, and stays in case it is the host’s', async () => {
  for (const query of ['?token=abc&method=rk4', '?token=abc&e=0.3&mehtods=rk4']) {
    const page = await site.visit(query);
    await page.getByText('Did you mean “methods”?').waitFor();
    assert.equal(new URL(page.url()).search, query.replace('&e=0.3', ''));
    assert.doesNotMatch(await page.locator('.messages').innerText(), /token/);
    await page.close();
  }
});

test('a bad value in the query is still named, and stays in the address', async () => {
  const page = await site.visit('?token=abc&e=7');
  await page.getByRole('alert').getByText('e = “7” cannot be used').waitFor();
  assert.match(page.url(), /\?token=abc&e=7$/);
});
