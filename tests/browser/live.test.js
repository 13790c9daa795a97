// The live view, worked as a lecturer would.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { simulate } from '../../dist/driftlab.js';
import {
  BLUE,
  button,
  enter,
  eventually,
  finished,
  frames,
  GREEN,
  lab,
  methodOptions,
  pixelsOf,
  settings,
  useSite,
} from '../support/browser.js';
import { bits } from '../support/reports.js';

const site = useSite();
const time = (page) => page.locator('.time').innerText();
const addressHas = (page, text) => page.waitForFunction((text) => location.hash.includes(text), text);

test('with no link it is running, fits the window, and writes its link', async () => {
  const page = await site.visit('');
  await page.getByText(/= [1-9].* periods/).waitFor();
  assert.match(page.url(), /#v=1&problem=kepler&e=.*&methods=cgp2,irk4,glm4,rk4&h=.*&layout=split$/);
  const overflow = await page
    .locator('.lab, .sidebar, .stage')
    .evaluateAll((nodes) =>
      nodes.map((node) => [node.scrollWidth - node.clientWidth, node.scrollHeight - node.clientHeight]),
    );
  assert.deepEqual(overflow.flat(), [0, 0, 0, 0, 0, 0]);
});

test('the canvases show curves at the density of the screen, and the bits are those of Node', async () => {
  const setup = 'methods=cgp2,glm4&h=2pi/60&periods=30';
  const page = await site.open(`${setup}&speed=max`, { deviceScaleFactor: 2 });
  assert.deepEqual(bits(await finished(page)), bits(await simulate(setup)));
  const canvases = await page.locator('canvas').all();
  assert.equal(canvases.length, 3);
  for (const canvas of canvases) {
    // A legend's sample has under 300 pixels.
    for (const colour of [BLUE, GREEN]) assert.ok((await pixelsOf(canvas, colour)) > 500);
    assert.ok(await canvas.evaluate((node) => Math.abs(node.width - 2 * node.clientWidth) <= 1));
  }
  assert.match(await canvases[1].getAttribute('aria-label'), /Global error.*cGP\(2\).*slope/);
});

test('controls change the link, and a copied link reopens the same run', async () => {
  const page = await site.open('periods=5&speed=max', { permissions: ['clipboard-read', 'clipboard-write'] });
  await page.getByLabel('eccentricity slider').fill('0.3');
  await page.getByText('Advanced').click();
  await button(page, '2π/800').click();
  await enter(page, '#length', '1e+1');
  await page.getByRole('checkbox', { name: 'irk4' }).uncheck();
  await button(page, 'Add methods…').click();
  await page
    .getByRole('dialog')
    .getByRole('checkbox', { name: /^Verlet/ })
    .check();
  await page.locator('.card', { hasText: 'Störmer' }).locator('math').waitFor();
  await page.keyboard.press('Escape');
  await button(page, 'Share').click();
  await button(page, 'Copy').first().click();
  await page.locator('.copied').waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(link, /#v=1&problem=kepler&e=0.3&methods=cgp2,glm4,verlet&h=2pi\/800&periods=1e\+1&speed=max$/);
  assert.deepEqual(bits(await finished(await site.visit(link))), bits(await finished(page)));
});

test("a method's row opens its own card", async () => {
  const page = await site.open('autoplay=off');
  await methodOptions(page, 'glm4');
  await button(page, 'About glm4').click();
  await page.locator('.card math').first().waitFor();
  await frames(page, 20);
  assert.match(await page.locator('.card h3').innerText(), /^\s*glm4/);
});

test('back, forward and an edited address load that setup', async () => {
  const page = await site.open('e=0.1');
  await enter(page, '#e', '0,2');
  await page.selectOption('#problem', 'argon');
  await page.goBack();
  await eventually(async () => assert.equal(await page.locator('#e').inputValue(), '0,2'));
  await page.goBack();
  await eventually(async () => assert.equal((await settings(page)).e, '0.1'));
  await page.goForward();
  await eventually(async () => assert.equal((await settings(page)).e, '0,2'));
  await page.evaluate(() => {
    location.hash = 'Problem=Pendulum&amp;h=10^-1';
  });
  await addressHas(page, 'v=1&problem=pendulum');
  assert.equal(await page.locator('#h').inputValue(), '10^-1');
});

test('the eccentricity slider goes on in thousandths from 0.99 to 0.999', async () => {
  const page = await site.open('e=0.99&methods=irk16:sundman&h=2pi/24&periods=1');
  for (const [key, e] of [
    ['ArrowRight', '0.991'],
    ['End', '0.999'],
    ['ArrowLeft', '0.998'],
  ]) {
    await page.getByLabel('eccentricity slider').press(key);
    await page.locator(`#e-slider[aria-valuetext="${e}"]`).waitFor();
  }
});

test('a dragged slider makes one history entry and few history calls', async () => {
  const page = await site.open('e=0.1');
  const { calls, entries } = await page.getByLabel('eccentricity slider').evaluate((slider) => {
    const [replace, before] = [history.replaceState.bind(history), history.length];
    let calls = 0;
    history.replaceState = (...given) => replace(...given, calls++);
    for (let notch = 11; notch <= 90; notch++) {
      slider.value = notch / 100;
      slider.dispatchEvent(new Event('input'));
    }
    return { calls, entries: history.length - before };
  });
  assert.deepEqual({ calls, entries }, { calls: 0, entries: 1 });
  await addressHas(page, 'e=0.9&');
});

test('pause holds, a single step takes one step, and reset goes back', async () => {
  const page = await site.open('problem=oscillator&h=0.25');
  await button(page, 'Pause').click();
  await button(page, 'Reset').click();
  await frames(page, 5);
  assert.equal(await time(page), 't = 0');
  await button(page, 'Single step').click();
  await page.getByText('t = 0.25').waitFor();
  await page.keyboard.press('.');
  await page.getByText('t = 0.5').waitFor();
  await page.getByLabel('Time', { exact: true }).fill('1');
  assert.equal((await finished(page)).runs[0].steps, 4000);
});

const framesRequested = (page) =>
  page.evaluate(async () => {
    let count = 0;
    window.requestAnimationFrame = () => count++;
    await new Promise((resolve) => setTimeout(resolve, 300));
    return count;
  });

test('a paused page asks for no frames, and a hidden tab resumes where it was', async () => {
  const page = await site.open('problem=oscillator&speed=1');
  const hide = (hidden) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, hidden);
  const now = async () => {
    await lab(page).evaluate((element) => element.pause());
    return Number((await time(page)).slice(4));
  };
  await hide(true);
  const before = await now();
  await lab(page).evaluate((element) => element.play());
  await page.waitForTimeout(1500);
  await lab(page).evaluate(async (element) => {
    Object.defineProperty(document, 'hidden', { value: false });
    document.dispatchEvent(new Event('visibilitychange'));
    await new Promise(requestAnimationFrame);
    element.pause();
  });
  assert.ok((await now()) - before < 0.11);
  await frames(page, 5);
  assert.equal(await framesRequested(page), 0);
});

test('a short run shows no CPU time until it has been timed warm, and then the page rests', async () => {
  const page = await site.open('methods=rk4,rk4@2pi/200&h=2pi/400&periods=20&speed=max&autoplay=off');
  const cells = page.locator('.results tbody td:last-child');
  await eventually(async () => assert.deepEqual(await cells.allInnerTexts(), ['–', '–']));
  await lab(page).evaluate((element) => element.play());
  await eventually(async () => assert.match((await cells.allInnerTexts()).join(), /^[\d.]+ ms,[\d.]+ ms$/));
  await frames(page, 5);
  assert.equal(await framesRequested(page), 0);
});

test('a bad value shows its message beside the field, and the run and the text stay', async () => {
  const page = await site.open('e=0.2');
  await enter(page, '#e', '1.5');
  assert.match(await page.locator('#e-error').innerText(), /1\.5.*0 ≤ e < 1/);
  await enter(page, '#h', '0.1');
  assert.equal(await page.locator('#e').inputValue(), '1.5');
  assert.deepEqual([(await settings(page)).e, (await settings(page)).h], ['0.2', '0.1']);
  await enter(page, '#e', '1/3');
  assert.equal(await page.getByRole('alert').count(), 0);
});

test('a bad link opens with its message and the rest of its settings', async () => {
  const page = await site.open('e=7&methods=rk5,verlet&h=0.02&colour=red');
  const messages = await page.locator('.messages').innerText();
  for (const part of [/e = “7”/, /rk5/, /colour/]) assert.match(messages, part);
  assert.deepEqual([(await settings(page)).methods, (await settings(page)).h], ['verlet', '0.02']);
});

test('a method that fails says when and why in its row', async () => {
  const page = await site.open('problem=oscillator&methods=rk4,irk4&h=10&t=1e5&speed=max');
  await finished(page);
  assert.match(await page.locator('.note').first().innerText(), /Stopped at t = \d+/);
  assert.doesNotMatch(await page.locator('.results').innerText(), /NaN|inf/i);
});

test('a browser without SIMD gets an explanation', async () => {
  const script = () => {
    WebAssembly.validate = () => false;
  };
  assert.match(await (await site.visit('', { script })).getByRole('alert').innerText(), /needs WebAssembly with SIMD/);
});

test('dragging the start sets q0', async () => {
  const page = await site.open('problem=oscillator&autoplay=off&panels=scene');
  const canvas = page.locator('canvas');
  await eventually(async () => assert.ok((await pixelsOf(canvas, BLUE)) > 0));
  const handle = await canvas.evaluate((node) => {
    const { left, top, right, bottom } = node.getBoundingClientRect();
    for (let clientY = top; clientY < bottom; clientY += 10) {
      for (let clientX = left; clientX < right; clientX += 10) {
        node.dispatchEvent(new PointerEvent('pointermove', { clientX, clientY }));
        if (node.classList.contains('grabbable')) return [clientX, clientY];
      }
    }
  });
  await page.mouse.move(...handle);
  await page.mouse.down();
  await page.mouse.move(handle[0] - 60, handle[1] - 60, { steps: 4 });
  await page.mouse.up();
  const { q0, p0 } = await settings(page);
  assert.ok(q0 > 0.4 && q0 < 0.9 && p0 > 0.1, `${q0}, ${p0}`);
});

test('a method is duplicated and takes a step of its own, and the others keep theirs', async () => {
  const page = await site.open('methods=cgp2,rk4,verlet&autoplay=off');
  await methodOptions(page, 'RK4');
  await button(page, 'Duplicate').click();
  await button(page, 'Duplicate').click();
  await enter(page, '#step-1', '0.01');
  assert.equal((await settings(page)).methods, 'cgp2,rk4@0.01,rk4@2pi/800,rk4@2pi/1600,verlet');
  assert.deepEqual(await page.locator('.own-step').allInnerTexts(), ['2π/400', '0.01', '2π/800', '2π/1600', '2π/400']);
  await page.getByRole('checkbox', { name: 'RK4' }).nth(1).click();
  assert.equal((await settings(page)).methods, 'cgp2,rk4@0.01,rk4@2pi/1600,verlet');
});

test('equal cost gives each method a step with the same evaluations', async () => {
  const page = await site.open('methods=cgp2,rk4,verlet&periods=10&speed=max');
  await page.getByText('Advanced').click();
  await button(page, 'Equal cost').click();
  const counts = (await finished(page)).runs.map(({ evaluations }) => evaluations);
  assert.ok(Math.max(...counts) < 1.1 * Math.min(...counts), String(counts));
});

test('choosing another chart, or seeking back, keeps the run and its bits', async () => {
  const setup = 'methods=cgp2,rk4&periods=40';
  const page = await site.open(`${setup}&speed=max`);
  const whole = await finished(page);
  await lab(page).evaluate((element) => element.pause());
  await page.getByText('Pictures and caption').click();
  await page.selectOption('#chart', 'runge-lenz');
  await page.getByRole('img', { name: /Runge–Lenz.*RK4: from/ }).waitFor();
  assert.equal(await time(page), 't = 40 periods');
  await page.getByLabel('Time', { exact: true }).fill('0.5');
  await page.getByText(/t = 5\.\d+ periods/).waitFor();
  await button(page, 'Play').click();
  assert.deepEqual(bits(await finished(page)), bits(whole));
});
