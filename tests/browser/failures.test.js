// Traps, failed downloads and failed workers, and an element that is moved.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { simulate } from '../../dist/driftlab.js';
import { button, enter, eventually, finished, frames, goTo, lab, settings, useSite } from '../support/browser.js';
import { bits } from '../support/reports.js';
import { installTraps } from '../support/traps.js';

const site = useSite();
const SCRIPT = '<script type="module" src="element.js"></script>';
const QUICK = 'methods=cgp2&periods=3&speed=max';
const STUDY = 'view=convergence&methods=cgp2&periods=1';
const alert = (page) => page.getByRole('alert').first().innerText();
const setTraps = (page, count) => page.evaluate((traps) => void Object.assign(globalThis, { traps }), count);

test('after a trap the element says so and finishes its run, and its neighbour goes on', async () => {
  const tag = `<drift-lab setup="${QUICK}&autoplay=off&panels=energy" controls="minimal"></drift-lab>`;
  const page = await site.hostPage(SCRIPT + tag + tag, {
    script: installTraps,
    viewport: { width: 900, height: 1400 },
  });
  await button(page, 'Play').nth(1).waitFor();
  await setTraps(page, 1);
  await button(page, 'Play').first().click();
  assert.match(await alert(page), /internal error .* has been restarted. Your setup is kept/);
  const expected = bits(await simulate(QUICK));
  assert.deepEqual(bits(await finished(page)), expected);
  await button(page, 'Play').click();
  assert.deepEqual(
    bits(
      await page
        .locator('drift-lab')
        .last()
        .evaluate((element) => element.finished),
    ),
    expected,
  );
  assert.equal(await page.getByRole('alert').count(), 1);
});

test('a setup that always traps is given up, and the controls still work', async () => {
  const page = await site.open(`${QUICK}&autoplay=off`, { script: installTraps });
  await setTraps(page, 2);
  await button(page, 'Play').click();
  await assert.rejects(finished(page), /failed twice/);
  assert.match(await alert(page), /failed twice/);
  await button(page, 'Try again').click();
  await finished(page);
  await enter(page, '#e', '0.2');
  assert.match((await finished(page)).setup, /e=0.2/);
});

for (const [tab, chunk] of [
  ['Stability', 'studies'],
  ['Gallery', 'lessons'],
]) {
  test(`if ${chunk} cannot be fetched it says so, and the same tab tries again`, async () => {
    const page = await site.open(QUICK);
    await page.route(`**/${chunk}.*.js*`, (route) => route.abort());
    await goTo(page, tab);
    assert.match(await alert(page), /could not be downloaded/);
    await assert.rejects(finished(page), /could not be downloaded/);
    await page.unrouteAll();
    await goTo(page, tab);
    await finished(page);
    await page.locator('.sheet h2').first().waitFor();
    assert.equal(await page.getByRole('alert').count(), 0);
  });
}

test('if the module cannot be fetched it says so, and can try again', async () => {
  const page = await site.hostPage(SCRIPT);
  await page.route('**/*.wasm', (route) => route.abort(), { times: 1 });
  await page.evaluate((setup) => document.body.insertAdjacentHTML('beforeend', `<drift-lab setup="${setup}">`), QUICK);
  assert.match(await alert(page), /could not load .*driftlab.*\.wasm/);
  await button(page, 'Try again').click();
  assert.equal((await finished(page)).runs[0].steps, 1200);
});

test('a dialog that cannot be fetched leaves the run and its promise alone', async () => {
  const page = await site.open(`${QUICK}&autoplay=off`);
  await page.route('**/dialogs.*.js*', (route) => route.abort());
  await button(page, 'Share').click();
  assert.match(await alert(page), /could not be downloaded/);
  await button(page, 'Play').click();
  assert.equal((await finished(page)).runs[0].steps, 1200);
  await page.unrouteAll();
  await button(page, 'Try again').click();
  await page.getByRole('dialog').waitFor();
});

/** Counts orders, notes any that goes to a worker after its failure, and spoils task 3 while `spoiled` is above zero. */
function watchWorkers() {
  const { postMessage } = Worker.prototype;
  Object.assign(window, { orders: 0, reused: 0 });
  Worker.prototype.postMessage = function (request) {
    if (request.index === undefined) return postMessage.call(this, request);
    window.orders++;
    window.reused += Number(this.hasFailed ?? false);
    this.hasFailed = request.index === 3 && window.spoiled-- > 0;
    postMessage.call(this, this.hasFailed ? { ...request, index: 1e6 } : request);
  };
}

test('a task that panics once is done by a new worker', async () => {
  const page = await site.open(STUDY, { script: `(${watchWorkers})(); window.spoiled = 1` });
  assert.deepEqual(bits(await finished(page)), bits(await finished(await site.open(STUDY))));
  assert.deepEqual(await page.evaluate(() => [window.spoiled < 1, window.reused]), [true, 0]);
});

test('a task that always panics ends the study with a message, and can be tried again', async () => {
  const page = await site.open(STUDY, { script: `(${watchWorkers})(); window.spoiled = 2` });
  await assert.rejects(finished(page), /1 of this study's \d+ tasks failed/);
  assert.match(await alert(page), /The rest are shown/);
  assert.equal(await page.getByText('Computing').count(), 0);
  await button(page, 'Try again').click();
  assert.ok((await finished(page)).runs.length > 10);
  assert.equal(await page.evaluate(() => window.reused), 0);
});

test("Share's preview shows a study without computing it again", async () => {
  const page = await site.open(STUDY, { script: watchWorkers });
  const { runs } = await finished(page);
  await button(page, 'Share').click();
  await page.getByLabel('Theme').selectOption('dark');
  await page.locator('.preview .dark td', { hasText: '4.00' }).waitFor();
  assert.equal(await page.evaluate(() => window.orders), runs.length);
});

test('an element that is moved keeps its time, its pause and its promise', async () => {
  const page = await site.hostPage(
    `${SCRIPT}<drift-lab setup="problem=oscillator&h=0.25&t=9&autoplay=off"></drift-lab><main></main>`,
  );
  await button(page, 'Single step').click();
  await page.getByText('t = 0.25').waitFor();
  await lab(page).evaluate((element) => {
    element.play();
    element.pause();
    window.before = element.finished;
    document.querySelector('main').append(element);
  });
  await frames(page, 5);
  assert.deepEqual([await page.locator('.time').innerText(), (await settings(page)).h], ['t = 0.25', '0.25']);
  await button(page, 'Play').click();
  assert.equal((await page.evaluate(() => window.before)).runs[0].steps, 36);
});

test("Share's preview leaves no engine behind, and resumes no study that was cancelled", async () => {
  const script = () => {
    const { instantiate } = WebAssembly;
    window.engines = [];
    WebAssembly.instantiate = async (...given) => {
      const instance = await instantiate(...given);
      window.engines.push(new WeakRef(instance.exports.memory));
      return instance;
    };
  };
  const page = await site.open('view=paper', { script });
  await button(page, 'Cancel').click();
  const stopped = await page.getByText(/Stopped at/).innerText();
  for (let visit = 0; visit < 3; visit++) {
    await button(page, 'Share').click();
    await page.locator('.preview').getByText(stopped).waitFor();
    await button(page, 'Close').click();
  }
  assert.equal(await page.getByText(/Stopped at/).innerText(), stopped);
  await eventually(async () => {
    await page.requestGC();
    assert.equal(await page.evaluate(() => window.engines.filter((engine) => engine.deref()).length), 1);
  });
});

test('an engine that could not be restarted is started on the next try', async () => {
  const page = await site.open(`${QUICK}&autoplay=off`, { script: installTraps });
  await page.evaluate(() => {
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async () => {
      WebAssembly.instantiate = instantiate;
      throw new RangeError('out of memory');
    };
  });
  await setTraps(page, 1);
  await button(page, 'Play').click();
  await assert.rejects(finished(page), /could not be restarted/);
  await button(page, 'Try again').click();
  assert.equal((await finished(page)).runs[0].steps, 1200);
});
