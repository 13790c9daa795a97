// The live view's engine, frame by frame.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { simulate } from '../../dist/driftlab.js';
import { loadBuiltEngine } from '../../scripts/engine.js';
import { bits } from '../support/reports.js';

const { Live } = await loadBuiltEngine();

test('frames of any length and budget give the bits of simulate', async () => {
  const setups = [
    'methods=cgp2,irk4,glm4,rk4,verlet,dopri5,cgp2-exact,irk16&h=2pi/100&periods=20',
    'problem=argon&t=4000',
    'problem=double-pendulum&methods=cgp3,irk4&jitter=0.4&reference=on&t=5',
  ];
  for (const setup of setups) {
    const expected = bits(await simulate(setup));
    for (const [speed, seconds, budget] of [
      ['auto', 1 / 60, 0.01],
      ['auto', 0.37, 1e-5],
      ['max', 1, 0],
    ]) {
      const live = new Live(`${setup}&speed=${speed}`);
      while (!live.finished) live.frame(seconds, budget);
      assert.deepEqual(bits(live.report()), expected, `${setup} at ${speed}`);
      live.free();
    }
  }
});
