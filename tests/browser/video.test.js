// A run, saved as a video.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { button, eventually, figureMenu, lab, useSite } from '../support/browser.js';

const site = useSite();
/** Code that waits inside the page has no time limit of its own, and would otherwise hold up the whole suite. */
const PATIENCE_MS = 180_000;

async function askForVideo(setup, seconds, script) {
  const page = await site.open(`${setup}&autoplay=off`, { script });
  await figureMenu(page, 'Energy error', 'Data and export');
  await page.getByLabel('of the whole run, lasting').fill(String(seconds));
  await button(page, 'Download video').click();
  return page;
}

/** Plays it to its end, and then counts the coloured pixels in each half of three frames. */
async function watch(base64) {
  const video = Object.assign(document.createElement('video'), { muted: true });
  const next = (name) =>
    new Promise((resolve, reject) => Object.assign(video, { [`on${name}`]: resolve, onerror: reject }));
  video.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
  await Promise.all([next('ended'), video.play()]);
  const { duration, videoWidth: width, videoHeight: height } = video;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  const timeOnShow = () => {
    const frame = new VideoFrame(video);
    const seconds = frame.timestamp / 1e6;
    frame.close();
    return seconds;
  };
  const inks = [];
  for (const time of [0, 0.4, 0.99]) {
    video.currentTime = time;
    // `seeked` may come before the new frame does, and a frame callback may never come, so the frame itself is polled.
    await next('seeked');
    while (Math.abs(timeOnShow() - time) > 0.05) await new Promise((resolve) => setTimeout(resolve, 20));
    context.drawImage(video, 0, 0);
    const ink = (left) => {
      const { data } = context.getImageData(left, 0, 0.4 * width, height);
      return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 60).length;
    };
    inks.push({ scene: ink(0), charts: ink(0.6 * width) });
  }
  return { size: [duration, width, height], inks };
}

function withoutH264() {
  const supports = VideoEncoder.isConfigSupported.bind(VideoEncoder);
  VideoEncoder.isConfigSupported = async (config) =>
    config.codec.startsWith('avc') ? { supported: false } : supports(config);
}

for (const [name, script] of [
  ['in the best format at hand', undefined],
  ['as WebM where H.264 is lacking', withoutH264],
]) {
  test(`a video plays ${name}, and the run on show stays as it was`, { timeout: PATIENCE_MS }, async () => {
    const page = await askForVideo('methods=cgp2,rk4&e=0.3&h=2pi/24&periods=50', 1, script);
    const download = await page.waitForEvent('download');
    const config = { codec: 'avc1.640028', width: 1920, height: 1080 };
    const { supported } = await page.evaluate((config) => VideoEncoder.isConfigSupported(config), config);
    assert.equal(download.suggestedFilename(), `driftlab-kepler.${supported ? 'mp4' : 'webm'}`);
    const { size, inks } = await page.evaluate(watch, await readFile(await download.path(), 'base64'));
    assert.deepEqual([Math.round(100 * size[0]), ...size.slice(1)], [100, 1920, 1080]);
    for (const part of ['scene', 'charts']) {
      assert.ok(inks[0][part] < inks[1][part] && inks[1][part] < inks[2][part], JSON.stringify(inks));
    }
    assert.match(await lab(page).locator('.time').innerText(), /= 0\b(?!\.)/);
  });
}

test('a long recording shows progress, and can be cancelled', async () => {
  const page = await askForVideo('periods=1e7', 60);
  page.on('download', () => assert.fail('a cancelled video was saved'));
  const progress = page.getByLabel('Progress of the video');
  await eventually(async () => assert.ok((await progress.evaluate(({ value }) => value)) > 0));
  assert.ok((await progress.boundingBox()).width > 50);
  await button(page, 'Cancel').click();
  await progress.waitFor({ state: 'detached' });
  assert.equal(await page.locator('dialog').getByRole('alert').count(), 0);
});

test('a browser with no encoder is told so', async () => {
  const page = await askForVideo('periods=1', 1, () => delete globalThis.VideoEncoder);
  await page.getByRole('alert').getByText('this browser has no video encoder').waitFor();
});
