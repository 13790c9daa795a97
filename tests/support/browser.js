// A browser and a plain static host for dist/, for the length of one test file.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { after, afterEach, before } from 'node:test';
import { launchChromium } from '../../scripts/chromium.js';

export const dist = new URL('../../dist/', import.meta.url);

const FOLDER = '/course/week 3/';

/** Like a careless course site: a sub-path, no CORS headers, and no MIME type for wasm. */
export async function plainHost() {
  const pages = new Map();
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(request.url.replace(/\?.*/, ''));
    const name = path.startsWith(FOLDER) ? path.slice(FOLDER.length) || 'index.html' : 'missing';
    const content = pages.get(name) ?? (await readFile(new URL(name, dist)).catch(() => undefined));
    const type = { js: 'text/javascript', html: 'text/html; charset=utf-8' }[name.split('.').pop()] ?? 'text/plain';
    response.writeHead(content ? 200 : 404, { 'Content-Type': type }).end(content);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}${encodeURI(FOLDER)}`;
  return { url, pages, close: () => server.close().closeAllConnections() };
}

/** Any uncaught error in a page, or request to another host, fails the test that caused it. */
export function useSite() {
  let browser;
  let host;
  let faults = [];
  before(async () => {
    [browser, host] = [await launchChromium(), await plainHost()];
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    const found = faults;
    faults = [];
    assert.deepEqual(found, []);
  });
  after(async () => {
    await browser.close();
    host.close();
  });

  async function visit(address, { script, ...options } = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
    if (script) await page.addInitScript(script);
    await page.goto(new URL(address, host.url).href);
    return page;
  }

  async function open(setup, options) {
    const page = await visit(`#${setup}`, options);
    await page.locator('.view:not(:has(> .waiting))').first().waitFor({ state: 'attached' });
    return page;
  }

  /** A course page with this body, beside dist/. */
  function hostPage(body, options) {
    const head = '<meta charset="utf-8"><title>Course</title><link rel="icon" href="data:,">';
    host.pages.set('host.html', `<!doctype html><html lang="en">${head}${body}`);
    return visit('host.html', options);
  }

  return { visit, open, hostPage };
}

export const lab = (page) => page.locator('drift-lab').first();

/** `finished` exists only once the element is defined, which in a frame may be after the page has loaded. */
export const finished = (page) =>
  lab(page).evaluate(async (element) => {
    await customElements.whenDefined('drift-lab');
    return element.finished;
  });
export const button = (page, name) => page.getByRole('button', { name, exact: true });

export async function settings(page) {
  await page.locator('.view').first().waitFor({ state: 'attached' });
  const text = await lab(page).evaluate((element) => element.setup);
  return Object.fromEntries(text.split('&').map((entry) => entry.split(/=(.*)/s, 2).map(decodeURIComponent)));
}

/** The texts of a table, row by row. */
export function cells(page, title) {
  const rows = page.getByRole('table', { name: title }).locator('tbody tr');
  return rows.evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));
}

export async function enter(page, selector, text) {
  await page.locator(selector).fill(text);
  await page.locator(selector).blur();
}

export function frames(page, count) {
  return page.evaluate(async (count) => {
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  }, count);
}

/** The pens of cGP(2) and glm4 in the light theme. */
export const BLUE = [0, 114, 178];
export const GREEN = [0, 158, 115];

/** How many pixels of a canvas are close to this colour. */
export function pixelsOf(canvas, rgb) {
  return canvas.evaluate((node, rgb) => {
    const { data } = node.getContext('2d').getImageData(0, 0, node.width, node.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) count += rgb.every((value, i) => Math.abs(data[at + i] - value) < 40);
    return count;
  }, rgb);
}

/** Repeats an assertion until it holds, since a busy machine may take any number of frames to get there. */
export async function eventually(assertion) {
  for (const deadline = Date.now() + 60_000; ; await new Promise((resolve) => setTimeout(resolve, 50))) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Follows a link in the header, through the menu that holds it if there is one. */
export async function goTo(page, name) {
  const link = page.locator('.tabs').first().locator('a', { hasText: name });
  await link.waitFor({ state: 'attached' });
  if (!(await link.isVisible())) await page.locator('.menu summary').first().click();
  await link.click();
}

/** Opens the menu of a figure, and presses one of its buttons if a name is given. */
export async function figureMenu(page, figure, name) {
  await button(page, `Export, zoom and axes: ${figure}`).click();
  if (name) await button(page, name).click();
}

/** Opens the options under a method's row, unless they are open. */
export async function methodOptions(page, title) {
  const toggle = page.locator(`.methods [aria-label$="options of ${title}"]`).first();
  if ((await toggle.getAttribute('aria-expanded')) !== 'true') await toggle.click();
}
