//! Newton's method for the stage equations X = base + A g(X), for steps where the fixed point does not contract.

use super::metered::{Factors, Metered};
use crate::method::tableau::Matrix;
use crate::numeric::{EPSILON, largest_magnitude};
use nalgebra::DVector;
use std::rc::Rc;

/// Beyond this, one factorisation takes longer than a frame.
pub const MOST_UNKNOWNS: usize = 320;
/// Newton's method converges in a few iterations or not at all, so this many mean that it has failed.
const MOST_ITERATIONS: usize = 40;
/// If a correction is more than this fraction of the one before, the Jacobian is out of date.
const SLOW_CONTRACTION: f64 = 0.1;
/// A correction that no longer shrinks, and is below this fraction of the stages, is rounding.
const STALLED_AT_ROUNDING: f64 = 1e-11;

#[derive(Clone, Default)]
pub struct Newton {
    /// Kept from step to step for as long as it converges quickly. Checkpoints share it.
    factors: Option<Rc<Factors>>,
}

impl Newton {
    /// `x` and `base` hold one stage after another. `x` starts as the guess. Returns whether it has converged.
    pub async fn solve(&mut self, g: &Metered, a: &Matrix, base: &[f64], x: &mut [f64]) -> bool {
        let guess = x.to_vec();
        if self.factors.is_some() && self.iterate(g, a, base, x, false).await {
            return true;
        }
        x.copy_from_slice(&guess);
        self.iterate(g, a, base, x, true).await
    }

    async fn iterate(&mut self, g: &Metered, a: &Matrix, base: &[f64], x: &mut [f64], refresh: bool) -> bool {
        let width = x.len() / a.len();
        let (mut previous, mut slow) = (f64::INFINITY, refresh);
        for _ in 0..MOST_ITERATIONS {
            g.pause_if_due().await;
            if slow {
                self.factors = Some(Rc::new(g.factorised(a, x).await));
            }
            let slopes = g.slopes(x, width);
            let mut correction = DVector::from_fn(x.len(), |row, _| {
                let column = slopes[row % width..].iter().step_by(width);
                base[row] + a[row / width].iter().zip(column).map(|(a, slope)| a * slope).sum::<f64>() - x[row]
            });
            let solved = self.factors.as_ref().is_some_and(|factors| factors.solve_mut(&mut correction));
            if !solved || correction.iter().any(|entry| !entry.is_finite()) {
                break;
            }
            x.iter_mut().zip(correction.iter()).for_each(|(x, correction)| *x += correction);
            let (size, scale) = (largest_magnitude(correction.as_slice()), largest_magnitude(x));
            slow = size > SLOW_CONTRACTION * previous;
            if size <= EPSILON * scale || (slow && size <= STALLED_AT_ROUNDING * scale) {
                return true;
            }
            if slow && !refresh {
                break;
            }
            previous = size;
        }
        false
    }
}
