//! The Poincaré section: (q₂, p₂) wherever q₁ passes upward through zero.

use crate::problem::Problem;

const MOST_POINTS: usize = 3000;

/// Adds the crossing between two states a time `h` apart, if there is one. Cubic Hermite interpolation locates it.
pub fn add_crossing(points: &mut Vec<[f64; 2]>, problem: &Problem, from: &[f64], to: &[f64], h: f64) {
    if !(from[0] < 0.0 && to[0] >= 0.0) || points.len() == MOST_POINTS {
        return;
    }
    let (start_slope, end_slope) = (problem.field(from), problem.field(to));
    let at = |i: usize, s: f64| {
        let change = to[i] - from[i];
        from[i]
            + s * change
            + s * (1.0 - s) * ((1.0 - s) * (h * start_slope[i] - change) - s * (h * end_slope[i] - change))
    };
    let halve = |(low, high): (f64, f64), _| {
        let middle = 0.5 * (low + high);
        if at(0, middle) < 0.0 { (middle, high) } else { (low, middle) }
    };
    let share = (0..40).fold((0.0, 1.0), halve).1;
    points.push([at(1, share), at(problem.dof() + 1, share)]);
}
