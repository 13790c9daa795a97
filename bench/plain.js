// @ts-nocheck: strict indexing would need a check at every subscript, and this has to stay plain.
// The baseline: the paper's fixed-point iteration for cGP(2) on Kepler's problem, written plainly.
//
//   middle = (start + end)/2 + h/8 · (f(start) − f(end))
//   end    = start + h/6 · (f(start) + 4 f(middle) + f(end))

const TOLERANCE = 1e-15;
const MOST_SWEEPS = 50;

/** @param {Float64Array} y @param {Float64Array} slope */
function kepler(y, slope) {
  const squared = y[0] * y[0] + y[1] * y[1];
  const cubed = squared * Math.sqrt(squared);
  slope[0] = y[2];
  slope[1] = y[3];
  slope[2] = -y[0] / cubed;
  slope[3] = -y[1] / cubed;
}

/**
 * Steps from pericentre, and measures nothing.
 * @param {number} e @param {number} h @param {number} steps
 */
export function plainCgp2(e, h, steps) {
  const start = Float64Array.of(1 - e, 0, 0, Math.sqrt((1 + e) / (1 - e)));
  const [middle, end, atStart, atMiddle, atEnd] = Array.from({ length: 5 }, () => start.slice());
  let evaluations = 0;
  for (let step = 0; step < steps; step++) {
    kepler(start, atStart);
    evaluations += 1;
    for (let sweep = 0, change = Infinity; change > TOLERANCE && sweep < MOST_SWEEPS; sweep++) {
      kepler(end, atEnd);
      for (let i = 0; i < 4; i++) middle[i] = (start[i] + end[i]) / 2 + (h / 8) * (atStart[i] - atEnd[i]);
      kepler(middle, atMiddle);
      evaluations += 2;
      change = 0;
      for (let i = 0; i < 4; i++) {
        const next = start[i] + (h / 6) * (atStart[i] + 4 * atMiddle[i] + atEnd[i]);
        change = Math.max(change, Math.abs(next - end[i]));
        end[i] = next;
      }
    }
    for (let i = 0; i < 4; i++) start[i] = end[i];
  }
  return { evaluations, finalState: [...start] };
}
