// Runs in the browser. Each function does its work once, and returns the seconds it took.
import { plainCgp2 } from './plain.js';

/** @typedef {import('./timings.js').Timing} Timing */

const START = [0.5, 0, 0, Math.sqrt(3)];

/** After whole periods the exact solution is back at the start. @param {number[]} state */
const errorOf = (state) => Math.hypot(...START.map((exact, i) => exact - Number(state[i])));

/** @param {number} stepsPerPeriod @param {number} periods @returns {Timing} */
export function timePlain(stepsPerPeriod, periods) {
  const [steps, began] = [stepsPerPeriod * periods, performance.now()];
  const { evaluations, finalState } = plainCgp2(0.5, (2 * Math.PI) / stepsPerPeriod, steps);
  return { seconds: (performance.now() - began) / 1000, steps, evaluations, error: errorOf(finalState) };
}

/** @param {number} _t @param {[number, number, number, number]} state */
function kepler(_t, state) {
  const squared = state[0] * state[0] + state[1] * state[1];
  const cubed = squared * Math.sqrt(squared);
  return [state[2], state[3], -state[0] / cubed, -state[1] / cubed];
}

/** @param {{ Solver: new (size: number) => { solve: Function } }} odex @returns {Timing} */
export function timeOdex({ Solver }) {
  const solver = Object.assign(new Solver(4), { absoluteTolerance: 1e-15, relativeTolerance: 1e-15, maxSteps: 1e6 });
  const began = performance.now();
  const { y } = solver.solve(kepler, 0, START, 200 * Math.PI);
  return { seconds: (performance.now() - began) / 1000, error: errorOf(y) };
}

/**
 * The stepping alone, and the whole call, which also reads the setup and measures the errors at every step.
 * @param {typeof import('../www/driftlab.js').simulate} simulate @param {string} setup @returns {Promise<Timing[]>}
 */
export async function timeDriftlab(simulate, setup) {
  const began = performance.now();
  const [run] = (await simulate(setup)).runs;
  const whole = (performance.now() - began) / 1000;
  if (run?.status !== 'finished') throw new Error(`${setup} did not finish`);
  const { seconds, steps, evaluations, maxGlobalError } = run;
  return [seconds, whole].map((seconds) => ({ seconds, steps, evaluations, error: maxGlobalError ?? undefined }));
}
