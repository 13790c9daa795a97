// The time to reach an accuracy, beside other integrators. Our step is chosen for it, so a peer's tolerance is too.
import { milliseconds, timesAsFast, timesTheTime } from './rows.js';
import { bestTimings, openBenchPage, timingOf } from './timings.js';
import { HENON_HEILES_START, KEPLER } from './work.js';

/** @typedef {import('./rows.js').Row} Row */
/** @typedef {import('./timings.js').Bench} Bench */
/** @typedef {import('./timings.js').Timing} Timing */
/** @typedef {{ title: string, problem: string, hamiltonian?: string, q: number[], p: number[], end: number, methods: string[], target: string }} Race */

const GLOBAL_ERROR = 1e-9;
const ENERGY_ERROR = 1e-12;
/** 10⁵ years, and the step of Wisdom–Holman, in days. */
const PLANETS_END = 365.25e5;
const PLANETS_STEP = 200;
const NO_PEER = 'not installed for this Python, or never so accurate';

/** The cheapest method and step that reach the global error at every step of 100 periods. */
const BEST_ON_KEPLER = { name: 'irk16, 24 steps a period', setup: `${KEPLER}&h=2pi/24&periods=100&methods=irk16` };
const KEPLER_TARGETS = { heyoka: 'at most 1.5', IAS15: 'below 1' };

/** Longer steps would be accurate enough, but the solver would have to check their roots. The fastest counts. */
const ECCENTRIC_RACES = [
  { e: 0.9, accuracy: 1e-8, methods: ['irk16:sundman@2pi/14', 'irk14:sundman@2pi/15', 'irk12:sundman@2pi/17'] },
  { e: 0.99, accuracy: 2e-6, methods: ['irk16:sundman@2pi/19', 'irk14:sundman@2pi/22', 'irk12:sundman@2pi/24'] },
];

/** A race's methods are those that reach the energy error in the fewest evaluations. The fastest counts. @type {Race[]} */
const SMALL_RACES = [
  {
    title: 'Hénon–Heiles to t = 10⁴',
    problem: 'henon-heiles',
    q: HENON_HEILES_START.slice(0, 2),
    p: HENON_HEILES_START.slice(2),
    end: 1e4,
    methods: ['irk16@1.2', 'irk16@1.1', 'irk12@0.66'],
    target: 'at most 1.0',
  },
  {
    title: 'The pendulum to t = 10⁴',
    problem: 'pendulum',
    q: [2.3],
    p: [0],
    end: 1e4,
    methods: ['irk16@0.82', 'irk12@0.45'],
    target: 'at most 0.9',
  },
  {
    title: 'A typed Morse oscillator to t = 10⁴',
    problem: 'morse',
    hamiltonian: 'p^2/2+(1-exp(-q))^2',
    q: [0],
    p: [1.2],
    end: 1e4,
    methods: ['irk16@0.38', 'irk14@0.29', 'irk12@0.2'],
    target: 'at most 1.0',
  },
  {
    title: 'A typed periodic Toda chain of three to t = 10⁴',
    problem: 'toda',
    hamiltonian: '(p1^2+p2^2+p3^2)/2+exp(q1-q2)+exp(q2-q3)+exp(q3-q1)',
    q: [0, 0, 0],
    p: [1, 0, -1],
    end: 1e4,
    methods: ['irk16@0.45', 'irk14@0.38', 'irk12@0.29'],
    target: 'at most 1.0',
  },
  {
    title: 'A typed elastic pendulum, with its mass matrix, to t = 10⁴',
    problem: 'elastic-pendulum',
    hamiltonian: '(p1^2+p2^2/q1^2)/2-q1*cos(q2)+5*(q1-1)^2',
    q: [1.1, 1],
    p: [0, 0],
    end: 1e4,
    methods: ['irk16@0.3', 'irk12@0.25', 'irk12@0.2', 'irk10@0.17'],
    target: 'at most 1.0',
  },
];

/** @param {Timing} timing */
const errorText = ({ error }) => `error ${error?.toExponential(1)}`;

/** @param {import('./timings.js').Timings} timings @param {(name: string) => boolean} isEntered @param {number} accuracy */
function fastestWithin(timings, isEntered, accuracy) {
  const accurate = [...timings].filter(([name, { error = 1 }]) => isEntered(name) && error <= accuracy);
  return accurate.sort(([, a], [, b]) => a.seconds - b.seconds)[0];
}

/** @param {Bench} bench @returns {Promise<Row[]>} */
export async function keplerRows(bench) {
  const { name, setup } = BEST_ON_KEPLER;
  const timings = await bestTimings(
    bench,
    // odex is last, since its garbage is collected during whatever follows.
    { whole: ['timeWhole', setup], best: ['timeStepping', setup], odex: ['timeOdex'] },
    { peers: ['kepler'] },
  );
  const [best, whole] = [timingOf(timings, 'best'), timingOf(timings, 'whole')];
  /** @param {string} name @param {Timing} peer @param {string} target */
  const row = (name, peer, target, ratio = timesTheTime) => ({
    work: `The same, beside ${name} (${errorText(peer)})`,
    figure: ratio(best.seconds, peer.seconds, milliseconds),
    target,
  });
  const peerRows = Object.entries(KEPLER_TARGETS).flatMap(([name, target]) => {
    const asInstalled = timings.get(name);
    if (!asInstalled) return [{ work: `The same, beside ${name}`, figure: NO_PEER, target }];
    const tuned = fastestWithin(timings, (key) => key.startsWith(`${name} at`), GLOBAL_ERROR);
    return [row(name, asInstalled, target), ...(tuned ? [row(...tuned, target)] : [])];
  });
  return [
    {
      work: `100 Kepler orbits by ${name}`,
      figure: `${errorText(best)} in ${milliseconds(best.seconds)}; ${milliseconds(whole.seconds)} with set-up and measuring`,
      target: `error at most ${GLOBAL_ERROR}`,
    },
    row('odex at 1e-15', timingOf(timings, 'odex'), '6 times as fast', timesAsFast),
    ...peerRows,
  ];
}

/** @param {string} setup @param {string[]} methods @returns {Record<string, import('./timings.js').Contender>} */
function steppingOf(setup, methods) {
  return Object.fromEntries(methods.map((method) => [method, ['timeStepping', `${setup}&methods=${method}`]]));
}

/**
 * The fastest of the methods that reach the accuracy, beside heyoka's fastest run that does.
 * @param {import('./timings.js').Timings} timings
 * @param {{ work: string, methods: string[], accuracy: number, target: string }} race @returns {Row}
 */
function besideHeyoka(timings, { work, methods, accuracy, target }) {
  const ours = fastestWithin(timings, (name) => methods.includes(name), accuracy);
  const theirs = fastestWithin(timings, (name) => name.startsWith('heyoka'), accuracy);
  if (!ours) return { work, figure: `none of ${methods.join(', ')} reaches it`, target };
  if (!theirs) return { work, figure: `${milliseconds(ours[1].seconds)}; heyoka is ${NO_PEER}`, target };
  const rivals = [ours, theirs].map(([name, timing]) => `${name} (${errorText(timing)})`).join(' beside ');
  return { work: `${work}: ${rivals}`, figure: timesTheTime(ours[1].seconds, theirs[1].seconds, milliseconds), target };
}

/** @param {Bench} bench @param {Race} race @param {number} turnsARound @returns {Promise<Row>} */
async function raceRow(bench, { title, problem, hamiltonian, q, p, end, methods, target }, turnsARound) {
  const setup = `problem=${hamiltonian ? `custom&hamiltonian=${hamiltonian}` : problem}&q0=${q}&p0=${p}&t=${end}`;
  const timings = await bestTimings(bench, steppingOf(setup, methods), {
    turnsARound,
    peers: [problem, ...[end, ENERGY_ERROR, q, p].map((value) => JSON.stringify(value))],
  });
  return besideHeyoka(timings, {
    work: `${title}, energy error ${ENERGY_ERROR}`,
    methods,
    accuracy: ENERGY_ERROR,
    target,
  });
}

/** @param {Bench} bench @returns {Promise<Row[]>} */
export async function eccentricRows(bench) {
  const rows = [];
  for (const { e, accuracy, methods } of ECCENTRIC_RACES) {
    const setup = `problem=kepler&e=${e}&periods=100`;
    const timings = await bestTimings(bench, steppingOf(setup, methods), {
      peers: ['eccentric', `${e}`, `${accuracy}`],
    });
    const work = `100 Kepler orbits with e = ${e}, global error ${accuracy.toExponential()}`;
    rows.push(besideHeyoka(timings, { work, methods, accuracy, target: 'at most 1.0' }));
  }
  return rows;
}

/** @param {Bench} bench @returns {Promise<Row[]>} */
export async function energyRows(bench) {
  const rows = [];
  for (const race of SMALL_RACES) rows.push(await raceRow(bench, race, 2));
  return rows;
}

/** @param {Bench} bench @returns {Promise<{ q: number[], p: number[] }>} */
async function solarStart(bench) {
  const page = await openBenchPage(bench.browser, bench.url);
  const start = await page.evaluate(async () => {
    const { simulate } = await import(`${location.origin}/driftlab.js`);
    return (await simulate('problem=solar-system&methods=verlet&t=100', { samples: 1 })).runs[0].samples.states[0];
  });
  await page.close();
  return { q: start.slice(0, start.length / 2), p: start.slice(start.length / 2) };
}

/** @param {Bench} bench @returns {Promise<Row[]>} */
export async function wisdomHolmanRows(bench) {
  const { q, p } = await solarStart(bench);
  const setup = `problem=solar-system&h=${PLANETS_STEP}&t=${PLANETS_END}`;
  const timings = await bestTimings(bench, steppingOf(setup, ['wisdom-holman']), {
    turnsARound: 0.5,
    peers: ['whfast', ...[PLANETS_END, PLANETS_STEP, q, p].map((value) => JSON.stringify(value))],
  });
  const [ours, theirs] = [timingOf(timings, 'wisdom-holman'), timings.get('WHFast')];
  const work = `The outer solar system for 10⁵ years by wisdom-holman (${errorText(ours)}), beside WHFast`;
  const figure = theirs ? timesTheTime(ours.seconds, theirs.seconds, milliseconds) : NO_PEER;
  return [{ work: theirs ? `${work} (${errorText(theirs)})` : work, figure, target: 'at most 1.0' }];
}

/** @param {Bench} bench @returns {Promise<Row[]>} */
export async function solarRows(bench) {
  const race = {
    title: 'The outer solar system for 10⁵ years',
    problem: 'solar-system',
    ...(await solarStart(bench)),
    end: PLANETS_END,
    methods: ['irk16@600', 'irk14@520', 'irk12@430'],
    target: 'at most 0.5',
  };
  return [await raceRow(bench, race, 0.25)];
}
