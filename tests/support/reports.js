import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

export const readJson = (name) => JSON.parse(readFileSync(new URL(`../${name}`, import.meta.url), 'utf8'));

/** Everything in a report's runs that does not depend on the clock. */
export const bits = ({ runs }) => runs.map(({ seconds, ...figures }) => figures);

export function assertNear(value, expected, tolerance, what) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${what}: ${value} is not within ${tolerance} of ${expected}`);
}

/** Holds a run to an independent program's figures, with the tolerances of docs/paper.md. */
export function assertMeetsReference(run, { setup, reference }) {
  const { maxGlobalError: global, maxEnergyError: energy } = reference;
  assert.equal(run.status, 'finished', setup);
  if (setup.includes('argon')) {
    assertNear(Math.log(run.maxEnergyError / energy), 0, Math.log(4), setup);
  } else if (['glm4', 'e=0.9', '2pi/400'].every((part) => setup.includes(part))) {
    assert.ok(run.maxGlobalError > 10, setup);
  } else {
    assertNear(run.maxGlobalError, global, 0.01 * global + 2e-13 * run.t, setup);
    assertNear(run.maxEnergyError, energy, 0.01 * energy + 2e-14, setup);
  }
}
