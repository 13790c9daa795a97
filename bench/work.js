// The problems that several groups time.

export const KEPLER = 'problem=kepler&e=0.5';
export const KEPLER_START = [0.5, 0, 0, Math.sqrt(3)];
export const TYPED_KEPLER = 'problem=custom&hamiltonian=(p1^2+p2^2)/2-1/sqrt(q1^2+q2^2)&q0=0.5,0&p0=0,sqrt(3)';

const IN_THE_WELL = 'q0=0,0.1&p0=0.4,0.1';
export const HENON_HEILES = `problem=henon-heiles&${IN_THE_WELL}`;
export const HENON_HEILES_START = [0, 0.1, 0.4, 0.1];
export const TYPED_HENON_HEILES = `problem=custom&hamiltonian=(p1^2+p2^2)/2+(q1^2+q2^2)/2+q1^2*q2-q2^3/3&${IN_THE_WELL}`;

/** The largest systems that can be typed. */
const ENTRIES = Array.from({ length: 32 }, (_, index) => index + 1);
const SPRINGS = ENTRIES.map((i) => `p${i}^2/2+1e6*q${i}^2/2+(q${i}-q${(i % 32) + 1})^4`);
export const STIFF_CHAIN = `problem=custom&hamiltonian=${SPRINGS.join('+')}&q0=${ENTRIES.map((i) => 0.2 * Math.sin(i))}`;

const XS = ENTRIES.filter((i) => i % 2 === 1);
const PULLS = XS.flatMap((i) =>
  XS.filter((j) => j > i).map((j) => `-1/sqrt((q${i}-q${j})^2+(q${i + 1}-q${j + 1})^2+0.01)`),
);
const SPIRAL = XS.flatMap((i) => [Math.cos(i), Math.sin(i)].map((part) => 2 * Math.sqrt(i) * part));
export const BODIES = `problem=custom&hamiltonian=${ENTRIES.map((i) => `p${i}^2/2`).join('+')}${PULLS.join('')}&q0=${SPIRAL}`;
