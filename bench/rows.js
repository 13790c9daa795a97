// Timings to the rows of the table. Every figure is a ratio of two timings from the same run.
import { ACCURACY, BEST, NATIVE_SETUPS } from './work.js';

/** @typedef {import('./timings.js').Timing} Timing */
/** @typedef {import('./timings.js').Timings} Timings */
/** @typedef {{ work: string, figure: string, target: string }} Row */

const PEER_TARGETS = { heyoka: 'at most 1.5 times the time', IAS15: 'faster' };

/** @param {Timings} timings @param {string} name */
function timingOf(timings, name) {
  const timing = timings.get(name);
  if (!timing) throw new Error(`Nothing was timed for ${name}`);
  return timing;
}

/** @param {Timings} timings @param {string} name */
export function secondsPerStep(timings, name) {
  const { seconds, steps = 1 } = timingOf(timings, name);
  return seconds / steps;
}

/** @param {number} ours @param {number} theirs @param {(seconds: number) => string} text */
function ratio(ours, theirs, text) {
  const times =
    ours <= theirs ? `${(theirs / ours).toFixed(2)} times as fast` : `${(ours / theirs).toFixed(2)} times the time`;
  return `${times} (${text(ours)} against ${text(theirs)})`;
}

/** @param {Timings} timings @returns {Row[]} */
function stepRows(timings) {
  /** @param {string} work @param {string} ours @param {string} theirs @param {string} target */
  const row = (work, ours, theirs, target) => {
    const text = (/** @type {number} */ seconds) => `${(seconds * 1e9).toFixed(0)} ns`;
    return { work, figure: ratio(secondsPerStep(timings, ours), secondsPerStep(timings, theirs), text), target };
  };
  return [
    row('A step of cgp2 on Kepler, beside plain JavaScript', 'cgp2 on Kepler', 'plain', '5 times as fast'),
    row('The same, measuring both errors', 'cgp2 on Kepler, whole', 'plain', '2.5 times as fast'),
    row('The same step with H typed in, beside the built-in', 'typed', 'cgp2 on Kepler', 'at most 3 times the time'),
    ...Object.keys(NATIVE_SETUPS).map((name) =>
      row(`A step of ${name}, beside native`, name, `${name}, native`, 'at most 1.3 times the time'),
    ),
  ];
}

/** @param {Timings} timings @returns {Row[]} */
function accuracyRows(timings) {
  const [best, whole] = [timingOf(timings, 'best'), timingOf(timings, 'best, whole')];
  const text = (/** @type {number} */ seconds) => `${(seconds * 1e3).toFixed(2)} ms`;
  const errorText = (/** @type {Timing} */ { error }) => `error ${error?.toExponential(1)}`;
  /** @param {string} name @param {Timing} peer @param {string} target */
  const row = (name, peer, target) => ({
    work: `The same, beside ${name} (${errorText(peer)})`,
    figure: ratio(best.seconds, peer.seconds, text),
    target,
  });
  const peerRows = Object.entries(PEER_TARGETS).flatMap(([name, target]) => {
    const asInstalled = timings.get(name);
    if (!asInstalled) return [{ work: `The same, beside ${name}`, figure: 'not installed for this Python', target }];
    // Our step is chosen for the accuracy, so the peer's tolerance is too.
    const accurate = [...timings].filter(([key, { error = 1 }]) => key.startsWith(`${name} at`) && error <= ACCURACY);
    const tuned = accurate.sort(([, a], [, b]) => a.seconds - b.seconds).slice(0, 1);
    return [row(name, asInstalled, target), ...tuned.map(([key, timing]) => row(key, timing, target))];
  });
  return [
    {
      work: `100 Kepler orbits by ${BEST.name}`,
      figure: `${errorText(best)} in ${text(best.seconds)}; ${text(whole.seconds)} with set-up and measuring`,
      target: `error at most ${ACCURACY}`,
    },
    row('odex at 1e-15', timingOf(timings, 'odex'), '6 times as fast'),
    ...peerRows,
  ];
}

/** @param {Timings} timings @returns {Row[]} */
export function numericalRows(timings) {
  return [...stepRows(timings), ...accuracyRows(timings)];
}
