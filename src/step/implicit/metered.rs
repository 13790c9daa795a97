//! The right side g as Newton's method and the continuation use it. It counts their work, and pauses them when due.
//!
//! Work is counted in rough operations and not by the clock, so whether a step is given up never depends on the machine.

use crate::method::tableau::Matrix;
use crate::numeric::largest_magnitude;
use crate::numeric::real::Pair;
use crate::platform::resumable::pause;
use crate::platform::work;
use crate::problem::system::System;
use nalgebra::{DMatrix, Dyn, LU};
use std::cell::Cell;
use std::rc::Rc;

/// This much work takes a few milliseconds.
const WORK_BETWEEN_PAUSES: f64 = 2e6;
/// What an evaluation costs besides its own arithmetic.
const OVERHEAD: f64 = 200.0;
/// The relative step of the central differences. Near ε^(1/3), their truncation and their rounding are alike.
const DIFFERENCE_STEP: f64 = 1e-6;

pub type Factors = LU<f64, Dyn, Dyn>;

pub struct Metered {
    system: Rc<dyn System>,
    pub evaluations: Cell<f64>,
    /// It carries over from step to step, so that many slow steps in a row are paused too.
    pub work_since_pause: Cell<f64>,
}

/// g at one point, with a clock's rate if `out` has room for it.
pub fn evaluate_at(system: &dyn System, x: &[f64], out: &mut [f64]) {
    let mut values = vec![Pair::ZERO; x.len() + usize::from(system.has_clock())];
    system.paired(&x.iter().map(|&x| Pair::splat(x)).collect::<Vec<_>>(), &mut values);
    out.iter_mut().zip(values).for_each(|(out, value)| *out = value.to_array()[0]);
}

impl Metered {
    pub fn new(system: &Rc<dyn System>, work_since_pause: f64) -> Self {
        Self { system: system.clone(), evaluations: Cell::new(0.0), work_since_pause: work_since_pause.into() }
    }

    fn spend(&self, operations: f64) {
        work::count(operations);
        self.work_since_pause.set(self.work_since_pause.get() + operations);
    }

    pub async fn pause_if_due(&self) {
        if self.work_since_pause.get() > WORK_BETWEEN_PAUSES {
            self.work_since_pause.set(0.0);
            pause().await;
        }
    }

    /// g at each of some stages, which lie one after another and have `width` entries each.
    pub fn slopes(&self, stages: &[f64], width: usize) -> Vec<f64> {
        let (mut slopes, count) = (vec![0.0; stages.len()], (stages.len() / width) as f64);
        stages.chunks(width).zip(slopes.chunks_mut(width)).for_each(|(x, out)| evaluate_at(&*self.system, x, out));
        self.evaluations.set(self.evaluations.get() + count);
        // The caller goes on to combine the slopes of all stages.
        self.spend(count * (OVERHEAD + (self.system.operations() + stages.len()) as f64));
        slopes
    }

    /// I − A ⊗ g′, with each stage's own Jacobian.
    pub async fn factorised(&self, a: &Matrix, x: &[f64]) -> Factors {
        let (width, scale) = (x.len() / a.len(), largest_magnitude(x));
        let mut jacobians = vec![];
        for stage in x.chunks_exact(width) {
            jacobians.push(self.jacobian_columns(stage, DIFFERENCE_STEP * if scale > 0.0 { scale } else { 1.0 }));
            self.pause_if_due().await;
        }
        let entry = |row: usize, column: usize| {
            f64::from(row == column)
                - a[row / width][column / width] * jacobians[column / width][column % width][row % width]
        };
        self.spend((x.len() as f64).powi(3) / 3.0);
        DMatrix::from_fn(x.len(), x.len(), entry).lu()
    }

    /// ∂g/∂y by central differences.
    fn jacobian_columns(&self, y: &[f64], step: f64) -> Matrix {
        let column = |j: usize| {
            let ends @ [high, low] = [y[j] + step, y[j] - step];
            let [ahead, behind] = ends.map(|end| self.slopes(&[&y[..j], &[end], &y[j + 1..]].concat(), y.len()));
            ahead.iter().zip(behind).map(|(ahead, behind)| (ahead - behind) / (high - low)).collect()
        };
        (0..y.len()).map(column).collect()
    }
}
