// The live view at every size and level of controls, with the text on its canvases.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, eventually, finished, lab, useSite } from '../support/browser.js';

const site = useSite();
const EIGHT = 'methods=cgp2,irk4,glm4,rk4,verlet,symplectic-euler,blanes-moan4,euler&periods=15&h=2pi/100&speed=max';
const SIZES = [
  [320, 400],
  [360, 480],
  [390, 720],
  [700, 400],
  [768, 1024],
  [1024, 768],
  [1280, 720],
  [1920, 1080],
];
const MODES = [
  'controls=full',
  'controls=full&layout=split',
  'controls=full&projector=on',
  'controls=minimal&caption=A line of the author',
  'controls=minimal&layout=split&panels=scene,energy',
  'controls=none',
];

/** Keeps on each canvas the boxes of the texts of its last picture, and its longest upright line, in its own pixels. */
function recordTexts() {
  const { fillText, fillRect, clearRect, drawImage, moveTo, lineTo } = CanvasRenderingContext2D.prototype;
  const forgetting = (draw) =>
    function (...given) {
      const [, , width] = given;
      if (width * this.getTransform().a >= this.canvas.width - 1) Object.assign(this.canvas, { texts: [], upright: 0 });
      return draw.apply(this, given);
    };
  Object.assign(CanvasRenderingContext2D.prototype, {
    fillRect: forgetting(fillRect),
    clearRect: forgetting(clearRect),
    // A scene starts from a copy of the layer that holds its paths.
    drawImage(...given) {
      this.canvas.texts = [];
      drawImage.apply(this, given);
    },
    moveTo(x, y) {
      this.pen = [x, y];
      moveTo.call(this, x, y);
    },
    lineTo(x, y) {
      const length = this.pen?.[0] === x ? Math.abs(y - this.pen[1]) * this.getTransform().d : 0;
      [this.pen, this.canvas.upright] = [[x, y], Math.max(this.canvas.upright ?? 0, length)];
      lineTo.call(this, x, y);
    },
    fillText(text, x, y) {
      const [size, matrix] = [this.measureText(text), this.getTransform()];
      const from = matrix.transformPoint({ x: x - size.actualBoundingBoxLeft, y: y - size.actualBoundingBoxAscent });
      const to = matrix.transformPoint({ x: x + size.actualBoundingBoxRight, y: y + size.actualBoundingBoxDescent });
      this.canvas.texts ??= [];
      this.canvas.texts.push({ name: text, left: from.x, top: from.y, right: to.x, bottom: to.y });
      fillText.call(this, text, x, y);
    },
  });
}

/** All that overprints, is cut off or is too small, in words. */
function faultsOf(element) {
  const all = (selector) => [...element.shadowRoot.querySelectorAll(selector)].filter((node) => node.checkVisibility());
  const box = (node) => ({
    ...node.getBoundingClientRect().toJSON(),
    name: node.className || node.ariaLabel || node.textContent,
  });
  const holds = (outer, inner) =>
    inner.left >= outer.left - 1 &&
    inner.top >= outer.top - 1 &&
    inner.right <= outer.right + 1 &&
    inner.bottom <= outer.bottom + 1;
  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  const faults = [];
  const check = (boxes, outer) => {
    for (const [index, one] of boxes.entries()) {
      if (!holds(outer, one)) faults.push(`${one.name} is cut off`);
      faults.push(
        ...boxes
          .slice(0, index)
          .filter((other) => meet(one, other))
          .map((other) => `${one.name} overprints ${other.name}`),
      );
    }
  };
  const screen = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  const parts =
    '.brand, .tabs > *, .actions > *, .sidebar, .headline, .panel-tabs, .figure, .legend, .results, .transport > *, .quick';
  check(all(parts).map(box), screen);
  check(all('.figure, .legend, .results').map(box), box(all('.stage')[0]));
  for (const figure of all('.figure')) {
    const [frame, canvas] = [box(figure), figure.querySelector('canvas[role=img]')];
    const scale = frame.width / canvas.width;
    const texts = (canvas.texts ?? []).map(({ name, left, top, right, bottom }) => ({
      name: `“${name}” in ${figure.figure}`,
      left: frame.left + scale * left,
      right: frame.left + scale * right,
      top: frame.top + scale * top,
      bottom: frame.top + scale * bottom,
    }));
    if (texts.length === 0 || Math.abs(scale - 1) > 0.01) faults.push(`${figure.figure} is not drawn`);
    const buttons = [...figure.querySelectorAll('button')].filter((node) =>
      node.checkVisibility({ opacityProperty: true }),
    );
    check([...texts, ...buttons.map(box)], frame);
    // A chart's plot is as high as its axis, and a scene's lies under its title.
    const plot = figure.figure === 'scene' ? frame.height - 30 : canvas.upright;
    if (!(plot >= 140)) faults.push(`the plot of ${figure.figure} is ${plot} px high`);
  }
  if (all('.figure').length === 0) faults.push('there is no figure');
  return faults;
}

for (const mode of MODES) {
  test(`with 8 methods and ${mode}, every size shows whole plots, and nothing overprints`, async () => {
    const page = await site.open(`${EIGHT}&${mode}`, { script: recordTexts });
    await finished(page);
    for (const [width, height] of SIZES) {
      // A pointer that is left where it was may now rest on a term, whose tooltip would cover the tabs.
      await page.mouse.move(0, 0);
      await page.setViewportSize({ width, height });
      const isSound = async () => assert.deepEqual(await lab(page).evaluate(faultsOf), [], `${width} by ${height}`);
      await eventually(async () => {
        await page.evaluate(
          () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
        );
        await isSound();
      });
      if (!mode.includes('none')) assert.ok(await button(page, 'Replay').isVisible());
      for (const tab of (await page.locator('.panel-tabs button').all()).reverse()) {
        await tab.click();
        await eventually(isSound);
      }
    }
  });
}

test('projector mode with 8 methods keeps the scene and both charts at 1280 by 720', async () => {
  const page = await site.open(`${EIGHT}&projector=on`);
  await page.locator('.figure').nth(2).waitFor();
  await button(page, 'Settings').click();
  await page.getByLabel('eccentricity slider').waitFor();
});

test('where the table does not fit, Numbers shows it in place of the pictures', async () => {
  const page = await site.open(`${EIGHT}&controls=minimal`, { viewport: { width: 700, height: 400 } });
  await button(page, 'Numbers').click();
  await page.getByRole('rowheader', { name: 'Verlet' }).waitFor();
  assert.equal(await page.locator('.figure').count(), 0);
  await page.locator('.transport').getByRole('button', { name: 'Numbers' }).click();
  await page.locator('.figure').first().waitFor();
});
