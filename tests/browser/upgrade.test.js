// A site is upgraded while its visitors' caches hold the files of the build before.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { stamp } from '../../scripts/stamp.js';
import { button, finished, goTo, lab, useSite } from '../support/browser.js';
import { builtFiles, hostOf } from '../support/hosts.js';

const site = useSite();
const CACHED = { 'Cache-Control': 'max-age=3600' };
const QUICK = 'methods=cgp2&periods=1&speed=max';
const EMBED = `<!doctype html><meta charset="utf-8"><script type="module" src="element.js"></script><drift-lab setup="${QUICK}"></drift-lab>`;

const older = () => builtFiles().set('embed.html', EMBED);

/** Its script, its module and the names of its chunks all differ, and the first two show it. */
function newer() {
  const [files, folder] = [older(), mkdtempSync(join(tmpdir(), 'driftlab-'))];
  const [, build] = /build=(\w+)/.exec(files.get('index.html'));
  const renamed = (text) => text.replace(/\.([\da-f]{8})\.js/g, '.$1-next.js');
  for (const [name, content] of files) {
    const text = Buffer.from(content)
      .toString('latin1')
      .replaceAll('cGP(', 'CGP(')
      .replaceAll('Add methods', 'Add METHODS');
    const unstamped = name.endsWith('.wasm')
      ? text.slice(0, text.lastIndexOf('driftlab-build') - 3)
      : renamed(text).replaceAll(build, 'UNSTAMPED_BUILD_');
    writeFileSync(join(folder, renamed(name)), unstamped, 'latin1');
  }
  stamp(folder);
  const next = new Map([...files.keys()].map(renamed).map((name) => [name, readFileSync(join(folder, name))]));
  rmSync(folder, { recursive: true });
  return next;
}

for (const address of ['embed.html', `index.html#${QUICK}`]) {
  test(`${address.split('#')[0]} works whole with the old files in the cache`, async (context) => {
    const host = await hostOf(context, older(), CACHED);
    const page = await site.visit(host.url + address);
    await finished(page);
    host.files = newer();
    await page.goto('about:blank');
    await page.goto(host.url + address);
    assert.equal((await finished(page)).runs[0].steps, 400);
    await page.getByRole('checkbox', { name: 'CGP(2)' }).waitFor();
    await page.getByText('Add METHODS').waitFor();
    assert.equal(await page.locator(`[page]`).count(), address === 'embed.html' ? 0 : 2, 'the old script has an heir');
    await lab(page).evaluate((element) => Object.assign(element, { setup: 'methods=cgp2&periods=2&speed=max' }));
    assert.equal((await finished(page)).runs[0].steps, 800);
    await goTo(page, 'Convergence');
    assert.ok((await finished(page)).runs.length > 5);
    await button(page, 'Share').click();
    assert.match(await page.getByLabel('Link', { exact: true }).inputValue(), /index.html#.*view=convergence/);
  });
}

test('a cached `simulate` hands over too', async (context) => {
  const host = await hostOf(context, older().set('blank.html', '<!doctype html>'), CACHED);
  const page = await site.visit(`${host.url}blank.html`);
  const steps = () =>
    page.evaluate(async () => (await (await import('./driftlab.js')).simulate('periods=1')).runs[0].steps);
  assert.equal(await steps(), 400);
  host.files = newer().set('blank.html', '<!doctype html>');
  await page.reload();
  assert.equal(await steps(), 400);
  assert.ok(
    await page.evaluate(() => performance.getEntries().some(({ name }) => name.includes('driftlab.js?build='))),
  );
});

test('a script never runs the module of another build', async (context) => {
  const host = await hostOf(
    context,
    newer().set('driftlab-first-view.wasm', older().get('driftlab-first-view.wasm')),
    CACHED,
  );
  const page = await site.visit(`${host.url}embed.html`);
  await page.getByRole('alert').getByText('different builds').waitFor();
  await assert.rejects(finished(page), /different builds/);
  host.files = newer();
  await button(page, 'Try again').click();
  await page.getByRole('checkbox', { name: 'CGP(2)' }).waitFor();
});
