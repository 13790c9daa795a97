// What the benchmark times.

export const ACCURACY = 1e-9;
const PAPER_METHODS = ['cgp2', 'irk4', 'glm4'];

const KEPLER = 'problem=kepler&e=0.5';
const TYPED_KEPLER = 'problem=custom&hamiltonian=(p1^2+p2^2)/2-1/sqrt(q1^2+q2^2)&q0=0.5,0&p0=0,sqrt(3)';

/** Each takes some milliseconds: long beside the clock's tick, and short enough to fit between interruptions. */
export const NATIVE_SETUPS = Object.fromEntries(
  PAPER_METHODS.flatMap((method) => [
    [`${method} on Kepler`, `${KEPLER}&h=2pi/1600&periods=100&methods=${method}`],
    [`${method} on argon`, `problem=argon&h=4&t=80000&methods=${method}`],
  ]),
);

/** The cheapest method and step that reach the accuracy at every step of 100 periods. */
export const BEST = { name: 'irk16, 24 steps a period', setup: `${KEPLER}&h=2pi/24&periods=100&methods=irk16` };

export const BROWSER_SETUPS = {
  ...NATIVE_SETUPS,
  typed: `${TYPED_KEPLER}&h=2pi/1600&t=200pi&methods=cgp2`,
  best: BEST.setup,
};
