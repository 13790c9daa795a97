// The module in Node, whose compiler is older than the browser's. Also the longest time for which it holds the thread.
import { pathToFileURL } from 'node:url';
import { milliseconds, nanoseconds, timesTheTime } from './rows.js';
import { rk4HenonHeiles } from './straight-line.js';
import { BODIES, HENON_HEILES, HENON_HEILES_START, STIFF_CHAIN } from './work.js';

/** @typedef {import('./rows.js').Row} Row */
/** @typedef {typeof import('../www/driftlab.js').simulate} Simulate */

const STEPS = 400_000;
const TURNS = 60;
const WARMING_CALLS = 5000;
/** A hard setup is aborted after this long, by when it is well past its preparation and its first steps. */
const PATIENCE_MS = 3000;

const HARD_SETUPS = {
  'a hopeless step on the planets': 'problem=solar-system&methods=cgp8-exact&h=20000&t=2000000',
  'a stiff chain of 32 masses': `${STIFF_CHAIN}&methods=cgp2,irk4,glm4,irk8&h=0.1&t=100`,
  '16 bodies under sundman': `${BODIES}&methods=cgp2:sundman,irk4:sundman,glm4:sundman&h=0.05&t=100`,
  'an escaped Hénon–Heiles orbit': 'problem=henon-heiles&q0=0,0&p0=0.7,0.3&methods=cgp2&h=0.01&t=1000',
};

/** @param {Simulate} simulate @returns {Promise<Row>} */
async function rk4Row(simulate) {
  // Short calls get the whole function optimised. A long one only gets its loop replaced, which is far slower in Node.
  for (let call = 0; call < WARMING_CALLS; call++) rk4HenonHeiles(HENON_HEILES_START, 0.1, 50);
  let [ours, plain] = [Infinity, Infinity];
  for (let turn = 0; turn < TURNS; turn++) {
    const { runs } = await simulate(`${HENON_HEILES}&h=0.1&t=${STEPS / 10}&methods=rk4`);
    const began = performance.now();
    rk4HenonHeiles(HENON_HEILES_START, 0.1, STEPS);
    [ours, plain] = [Math.min(ours, runs[0]?.seconds ?? Infinity), Math.min(plain, (performance.now() - began) / 1000)];
  }
  const work = `A step of rk4 on Hénon–Heiles in Node ${process.versions.node}, beside straight-line JavaScript`;
  return { work, figure: timesTheTime(ours / STEPS, plain / STEPS, nanoseconds), target: 'at most 1.15' };
}

/** @param {Simulate} simulate @param {string} name @param {string} setup @returns {Promise<Row>} */
async function longestTaskRow(simulate, name, setup) {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  let [longest, last] = [0, performance.now()];
  const onProgress = () => {
    [longest, last] = [Math.max(longest, performance.now() - last), performance.now()];
  };
  await simulate(setup, { signal, onProgress }).catch((error) => signal.aborted || Promise.reject(error));
  onProgress();
  return { work: `The longest task in ${name}`, figure: milliseconds(longest / 1000), target: 'at most 100 ms' };
}

/** @param {string} folder The built files. @returns {Promise<Row[]>} */
export async function nodeRows(folder) {
  /** @type {{ simulate: Simulate }} */
  const { simulate } = await import(pathToFileURL(`${folder}/driftlab.js`).href);
  const rows = [await rk4Row(simulate)];
  for (const [name, setup] of Object.entries(HARD_SETUPS)) rows.push(await longestTaskRow(simulate, name, setup));
  return rows;
}
