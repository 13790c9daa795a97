// The cost of a step, of an evaluation and of measuring.
import { nanoseconds, timesTheTime } from './rows.js';
import { bestTimings, secondsPerEvaluation, secondsPerStep, timingOf } from './timings.js';
import { HENON_HEILES, HENON_HEILES_START, KEPLER, KEPLER_START, TYPED_HENON_HEILES, TYPED_KEPLER } from './work.js';

/** Each run takes some milliseconds: long beside the clock's tick, and short enough to fit between interruptions. */
const STEPS = 400_000;
const IN_THE_WELL = `h=0.1&t=${STEPS / 10}`;
const FINE = 'h=2pi/1600&t=200pi';
const VERLET_KEPLER = `${KEPLER}&h=2pi/400&periods=${STEPS / 400}&methods=verlet`;
const VERLET_RULE = 'methods=custom&update=v+=h/2*a(x);x+=h*v;v+=h/2*a(x)';
const RK4_RULE = 'methods=custom&update=k1=f(y);k2=f(y+h/2*k1);k3=f(y+h/2*k2);k4=f(y+h*k3);y+=h/6*(k1+2*k2+2*k3+k4)';
const CGP2_KEPLER = `${KEPLER}&${FINE}&methods=cgp2`;
const PENDULUM_VERLET = 'problem=pendulum&methods=verlet&t=20000';
const PENDULUM_FOUR = 'problem=pendulum&methods=cgp2,irk4,glm4,rk4&t=2000';

/** @type {Record<string, import('./timings.js').Contender>} */
const CONTENDERS = {
  'verlet on Kepler': ['timeStepping', VERLET_KEPLER],
  'verlet on Kepler, whole': ['timeWhole', VERLET_KEPLER],
  'the rule for verlet on Kepler': ['timeStepping', VERLET_KEPLER.replace('methods=verlet', VERLET_RULE)],
  verletKepler: ['timeStraightLine', 'verletKepler', KEPLER_START, Math.PI / 200, STEPS],
  'verlet on Hénon–Heiles': ['timeStepping', `${HENON_HEILES}&${IN_THE_WELL}&methods=verlet`],
  verletHenonHeiles: ['timeStraightLine', 'verletHenonHeiles', HENON_HEILES_START, 0.1, STEPS],
  'rk4 on Hénon–Heiles': ['timeStepping', `${HENON_HEILES}&${IN_THE_WELL}&methods=rk4`],
  'rk4 on typed Hénon–Heiles': ['timeStepping', `${TYPED_HENON_HEILES}&${IN_THE_WELL}&methods=rk4`],
  'the rule for rk4 on Hénon–Heiles': ['timeStepping', `${HENON_HEILES}&${IN_THE_WELL}&${RK4_RULE}`],
  rk4HenonHeiles: ['timeStraightLine', 'rk4HenonHeiles', HENON_HEILES_START, 0.1, STEPS],
  irk4: ['timeStepping', `${KEPLER}&h=2pi/400&periods=200&methods=irk4`],
  irk6: ['timeStepping', `${KEPLER}&h=2pi/400&periods=200&methods=irk6`],
  irk16: ['timeStepping', `${KEPLER}&h=2pi/24&periods=400&methods=irk16`],
  cgp8: ['timeStepping', `${KEPLER}&h=2pi/24&periods=400&methods=cgp8`],
  'cgp2 on Kepler': ['timeStepping', CGP2_KEPLER],
  'cgp2 on Kepler, whole': ['timeWhole', CGP2_KEPLER],
  'cgp2 on typed Kepler': ['timeStepping', `${TYPED_KEPLER}&${FINE}&methods=cgp2`],
  'verlet on the pendulum': ['timeWhole', PENDULUM_VERLET],
  'verlet on the pendulum, with a reference': ['timeWhole', `${PENDULUM_VERLET}&reference=on`],
  'four methods on the pendulum': ['timeWhole', PENDULUM_FOUR],
  'four methods on the pendulum, with a reference': ['timeWhole', `${PENDULUM_FOUR}&reference=on`],
  plain: ['timePlain', 1600, 25],
};

/** @param {import('./timings.js').Bench} bench @returns {Promise<import('./rows.js').Row[]>} */
export async function stepRows(bench) {
  const timings = await bestTimings(bench, CONTENDERS, { turnsARound: 8 });
  const step = (/** @type {string} */ name) => secondsPerStep(timings, name);
  /** @param {string} ours @param {string} loop */
  const besideStraightLine = (ours, loop) => {
    const [end = [], theirEnd = []] = [ours, loop].map((name) => timingOf(timings, name).finalState);
    const apart = Math.hypot(...end.map((entry, i) => entry - Number(theirEnd[i])));
    if (!(apart < 1e-6)) throw new Error(`${ours} ends ${apart} from ${loop}, so they did different work`);
    const figure = timesTheTime(step(ours), step(loop), nanoseconds);
    return { work: `A step of ${ours}, beside straight-line JavaScript`, figure, target: 'at most 1.15' };
  };
  /** @param {string} one @param {string} other @param {string} target */
  const evaluation = (one, other, target) => ({
    work: `An evaluation in ${one} beside ${other}, on Kepler`,
    figure: timesTheTime(secondsPerEvaluation(timings, one), secondsPerEvaluation(timings, other), nanoseconds),
    target,
  });
  /** @param {string} name */
  const asRule = (name) => ({
    work: `A step of ${name} as an update rule, beside the built-in`,
    figure: timesTheTime(step(`the rule for ${name}`), step(name), nanoseconds),
    target: 'at most 1.3',
  });
  /** @param {string} name */
  const measuring = (name) => ({
    work: `Measuring both errors, for a step of ${name}`,
    figure: `${nanoseconds(step(`${name}, whole`) - step(name))} on top of ${nanoseconds(step(name))}`,
    target: 'half of 20 to 35 ns',
  });
  /** @param {string} name @param {string} target */
  const withReference = (name, target) => ({
    work: `A run of ${name} with the reference, beside one without`,
    figure: timesTheTime(step(`${name}, with a reference`), step(name), nanoseconds),
    target,
  });
  return [
    besideStraightLine('verlet on Kepler', 'verletKepler'),
    besideStraightLine('verlet on Hénon–Heiles', 'verletHenonHeiles'),
    besideStraightLine('rk4 on Hénon–Heiles', 'rk4HenonHeiles'),
    besideStraightLine('rk4 on typed Hénon–Heiles', 'rk4HenonHeiles'),
    asRule('verlet on Kepler'),
    asRule('rk4 on Hénon–Heiles'),
    evaluation('irk6', 'irk4', 'at most 1.4'),
    evaluation('cgp8', 'irk16', 'at most 1.2'),
    {
      work: 'A step of cgp2 on typed Kepler, beside the built-in',
      figure: timesTheTime(step('cgp2 on typed Kepler'), step('cgp2 on Kepler'), nanoseconds),
      target: 'at most 1.1',
    },
    {
      work: 'A step of cgp2 on Kepler, beside plain JavaScript',
      figure: timesTheTime(step('cgp2 on Kepler'), step('plain'), nanoseconds),
      target: 'at most 0.15',
    },
    {
      work: 'The same, measuring both errors',
      figure: timesTheTime(step('cgp2 on Kepler, whole'), step('plain'), nanoseconds),
      target: 'at most 0.4',
    },
    measuring('verlet on Kepler'),
    measuring('cgp2 on Kepler'),
    withReference('verlet on the pendulum', 'at most 10'),
    withReference('four methods on the pendulum', 'at most 3'),
  ];
}
