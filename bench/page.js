// The page as a user has it: bytes, frames, memory and the paper view.
import { bestTimings, secondsPerStep } from './timings.js';

/** @typedef {import('./rows.js').Row} Row */
/** @typedef {{ page: import('playwright-core').Page, devtools: import('playwright-core').CDPSession }} Tab */
/** @typedef {<T>(setup: string, work: (tab: Tab) => Promise<T>, density?: number) => Promise<T>} InTab */

const PAPER_STEPS = 48e6;
const METHODS = ['cgp2', 'irk4', 'glm4', 'rk4', 'verlet', 'irk8', 'cgp2-exact', 'yoshida4'];

/** The page does not publish its module's memory, so this notes it on the way in. */
function noteMemory() {
  const { instantiate } = WebAssembly;
  /** @param {WebAssembly.Module} module @param {WebAssembly.Imports} imports */
  const noting = async (module, imports) => {
    const instance = await instantiate(module, imports);
    Reflect.set(window, 'wasmMemory', instance.exports.memory);
    return instance;
  };
  Reflect.set(WebAssembly, 'instantiate', noting);
}

/** @param {import('playwright-core').Browser} browser @param {string} url @returns {InTab} */
function tabsOf(browser, url) {
  return async (setup, work, density = 1) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: density });
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Performance.enable');
    await page.addInitScript(noteMemory);
    await page.goto(`${url}#${setup}`);
    await page.locator('.view').waitFor();
    return work({ page, devtools }).finally(() => page.close());
  };
}

/** From the opening of the link. @param {Tab} tab */
function secondsToFinish({ page }) {
  return page.evaluate(async () => {
    await customElements.whenDefined('drift-lab');
    await document.querySelector('drift-lab')?.finished;
    return performance.now() / 1000;
  });
}

/** @param {Tab} tab @param {string} name */
async function metric({ devtools }, name) {
  const { metrics } = await devtools.send('Performance.getMetrics');
  return metrics.find((metric) => metric.name === name)?.value ?? Number.NaN;
}

/** In bytes. @param {Tab} tab */
async function memory(tab) {
  await tab.devtools.send('HeapProfiler.collectGarbage');
  const wasm = Number(await tab.page.evaluate('wasmMemory.buffer.byteLength'));
  return { wasm, heap: await metric(tab, 'JSHeapUsedSize') };
}

/** @param {{ wasm: number, heap: number }} before @param {{ wasm: number, heap: number }} after */
function growth(before, after) {
  const factor = (/** @type {'wasm' | 'heap'} */ kind) => (after[kind] / before[kind]).toFixed(2);
  return `${factor('wasm')} times the wasm memory, ${factor('heap')} times the JavaScript heap`;
}

/** @param {InTab} inTab @param {number} plainStep @returns {Promise<Row>} */
async function paperRow(inTab, plainStep) {
  const [ours, plain] = [await inTab('view=paper', secondsToFinish), PAPER_STEPS * plainStep];
  const figure = `${(ours / plain).toFixed(2)} times the time (${ours.toFixed(1)} s against ${plain.toFixed(1)} s)`;
  return { work: 'The whole paper view, beside 48 million plain steps', figure, target: 'at most 0.4' };
}

/** @param {InTab} inTab @returns {Promise<Row>} */
async function transferRow(inTab) {
  const bytes = await inTab('', async ({ page }) => {
    await page.waitForLoadState('networkidle');
    return page.evaluate(() => performance.getEntries().map((entry) => Reflect.get(entry, 'encodedBodySize') ?? 0));
  });
  const total = bytes.reduce((sum, size) => sum + size, 0);
  return { work: 'The first view, gzipped', figure: `${(total / 1000).toFixed(1)} KB`, target: 'at most 650 KB' };
}

/** From an empty cache to the first paint of a canvas. @param {import('playwright-core').Browser} browser @param {string} url @returns {Promise<Row>} */
async function firstPictureRow(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const devtools = await page.context().newCDPSession(page);
  const bytesASecond = 10e6 / 8;
  const line = { offline: false, latency: 40, downloadThroughput: bytesASecond, uploadThroughput: bytesASecond };
  await devtools.send('Network.enable');
  await devtools.send('Network.emulateNetworkConditions', line);
  await page.addInitScript(() => {
    const { stroke } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.stroke = function () {
      CanvasRenderingContext2D.prototype.stroke = stroke;
      setTimeout(() => Reflect.set(window, 'firstPicture', performance.now()));
      this.stroke();
    };
  });
  await page.goto(url);
  const milliseconds = Number(await (await page.waitForFunction('window.firstPicture')).jsonValue());
  await page.close();
  const work = 'The first picture, at 10 Mbit/s and 40 ms latency';
  return { work, figure: `${(milliseconds / 1000).toFixed(2)} s`, target: 'at most 1 s' };
}

/** @param {InTab} inTab @param {{ methods: number, rate?: number, density?: number }} load @returns {Promise<Row>} */
async function frameRow(inTab, { methods, rate = 1, density = 1 }) {
  /** @param {Tab} tab */
  const frameGaps = async ({ page, devtools }) => {
    await devtools.send('Emulation.setCPUThrottlingRate', { rate });
    await page.waitForTimeout(2000);
    return page.evaluate(async () => {
      /** @type {number[]} */
      const stamps = [];
      while (stamps.length <= 600) stamps.push(await new Promise(requestAnimationFrame));
      return stamps.slice(1).map((stamp, index) => stamp - Number(stamps[index]));
    });
  };
  const gaps = await inTab(`methods=${METHODS.slice(0, methods)}&periods=1e7&speed=max`, frameGaps, density);
  const share = gaps.filter((gap) => gap < 20).length / gaps.length;
  const slowed = rate > 1 ? `, CPU slowed ${rate} times` : '';
  const dense = density > 1 ? `, pixel density ${density}` : '';
  const work = `Frames with ${methods} methods at full speed${slowed}${dense}`;
  return { work, figure: `${(100 * share).toFixed(1)} % under 20 ms`, target: '98 %' };
}

/** @param {InTab} inTab @returns {Promise<Row>} */
async function sliderRow(inTab) {
  const frames = await inTab('autoplay=off', async ({ page }) => {
    await page.waitForTimeout(300);
    return page.getByLabel('eccentricity slider').evaluate(async (slider) => {
      const scene = () => document.querySelector('drift-lab')?.shadowRoot?.querySelector('canvas')?.toDataURL();
      const before = scene();
      Object.assign(slider, { value: '0.8' }).dispatchEvent(new Event('input'));
      let frames = 0;
      for (; scene() === before && frames < 60; frames++) await new Promise(requestAnimationFrame);
      return frames;
    });
  });
  return { work: 'Frames until a slider has changed the scene', figure: String(frames), target: 'at most 2' };
}

/** @param {InTab} inTab @returns {Promise<Row>} */
async function longRunRow(inTab) {
  /** @param {string} t */
  const run = (t) =>
    inTab(`problem=henon-heiles&methods=verlet&h=0.01&t=${t}&chart=global&speed=max`, async (tab) => ({
      seconds: await secondsToFinish(tab),
      ...(await memory(tab)),
    }));
  const [short, long] = [await run('1e6'), await run('1e7')];
  const figure = `${(long.seconds / short.seconds).toFixed(1)} times the time, ${growth(short, long)}`;
  return { work: '10⁹ live steps of Verlet, beside 10⁸', figure, target: '10 times the time, the same memory' };
}

/** Plays each of a thousand setups for a frame. @param {Tab} tab @param {(restart: number) => string} setupOf @param {number} first */
async function restartMany(tab, setupOf, first) {
  const setups = Array.from({ length: 1000 }, (_, restart) => setupOf(first + restart));
  await tab.page.evaluate(async (setups) => {
    const lab = document.querySelector('drift-lab');
    for (const setup of setups) {
      if (lab) lab.setup = setup;
      await new Promise(requestAnimationFrame);
    }
    lab?.pause();
  }, setups);
  return memory(tab);
}

/** @param {number} edit */
const newParameter = (edit) => `problem=custom&hamiltonian=p^2/2+a*q^4&params=a:${1 + (edit % 50)}`;

/** No two have the same operations, so none can reuse another's code. @param {number} edit */
const newFormula = (edit) =>
  `problem=custom&hamiltonian=p^2/2+q^4+sin(q)^${1 + (edit % 50)}*cos(q)^${1 + Math.floor(edit / 50)}`;

/** @param {InTab} inTab @param {string} edits @param {(restart: number) => string} setupOf @returns {Promise<Row>} */
async function restartRow(inTab, edits, setupOf) {
  const figure = await inTab('', async (tab) =>
    growth(await restartMany(tab, setupOf, 0), await restartMany(tab, setupOf, 1000)),
  );
  return { work: `After 2000 ${edits}, beside 1000`, figure, target: 'the same memory' };
}

/** A chain of 32 masses, whose springs have this power. @param {number} power @param {string[]} methods */
function chain(power, methods) {
  const masses = Array.from({ length: 32 }, (_, index) => index + 1);
  const terms = masses.map((i) => `p${i}^2/2+q${i}^2/2+(q${i}-q${(i % 32) + 1})^${power}`);
  const start = masses.map((i) => (0.2 * Math.sin(i)).toFixed(2));
  return `problem=custom&hamiltonian=${terms.join('+')}&q0=${start}&h=0.02&t=1000&methods=${methods}`;
}

/** From setting the setup to the end of the first frame that draws it. @param {Tab} tab @param {string} setup */
function millisecondsToShow({ page }, setup) {
  return page.evaluate(async (setup) => {
    const { stroke } = CanvasRenderingContext2D.prototype;
    const began = performance.now();
    Object.assign(document.querySelector('drift-lab') ?? {}, { setup });
    await new Promise((resolve) => {
      CanvasRenderingContext2D.prototype.stroke = function () {
        CanvasRenderingContext2D.prototype.stroke = stroke;
        setTimeout(resolve);
        this.stroke();
      };
    });
    return performance.now() - began;
  }, setup);
}

/** @param {InTab} inTab @param {string} change @param {string[]} setups @returns {Promise<Row>} */
async function changeRow(inTab, change, setups) {
  const times = await inTab(chain(4, METHODS), async (tab) => {
    const times = [];
    for (const setup of setups) {
      await tab.page.waitForTimeout(500);
      times.push(await millisecondsToShow(tab, setup));
    }
    return times;
  });
  const figure = `${Math.min(...times).toFixed(0)} to ${Math.max(...times).toFixed(0)} ms`;
  return { work: `${change} shows, with 32 degrees of freedom and 8 methods`, figure, target: 'within 100 ms' };
}

/** @param {import('./timings.js').Bench} bench @returns {Promise<Row[]>} */
export async function changeRows({ browser, url }) {
  const inTab = tabsOf(browser, url);
  const newMethods = ['irk16', 'cgp8', 'kahan-li8', 'dopri5'].map((method) => chain(4, [...METHODS.slice(1), method]));
  const newProblems = [6, 8, 10, 12].map((power) => chain(power, METHODS));
  return [
    await sliderRow(inTab),
    await changeRow(inTab, 'A new method', newMethods),
    await changeRow(inTab, 'A new problem', newProblems),
  ];
}

/** @param {InTab} inTab @returns {Promise<Row>} */
async function idleRow(inTab) {
  const share = await inTab('', async (tab) => {
    await tab.page.getByRole('button', { name: 'Pause' }).click();
    await tab.page.waitForTimeout(1000);
    const before = await metric(tab, 'TaskDuration');
    await tab.page.waitForTimeout(3000);
    return ((await metric(tab, 'TaskDuration')) - before) / 3;
  });
  return { work: "A paused page's share of a core", figure: `${(100 * share).toFixed(1)} %`, target: 'none' };
}

/** @param {import('./timings.js').Bench} bench @returns {Promise<Row[]>} */
export async function paperRows(bench) {
  const timings = await bestTimings(bench, { plain: ['timePlain', 6400, 6] });
  return [await paperRow(tabsOf(bench.browser, bench.url), secondsPerStep(timings, 'plain'))];
}

/** @param {import('./timings.js').Bench} bench @returns {Promise<Row[]>} */
export async function pageRows({ browser, url }) {
  const inTab = tabsOf(browser, url);
  return [
    await transferRow(inTab),
    await firstPictureRow(browser, url),
    await frameRow(inTab, { methods: 8 }),
    await frameRow(inTab, { methods: 8, rate: 4 }),
    await frameRow(inTab, { methods: 3, density: 2 }),
    await longRunRow(inTab),
    await restartRow(inTab, 'changes of a parameter', newParameter),
    await restartRow(inTab, 'different formulas', newFormula),
    await idleRow(inTab),
  ];
}
