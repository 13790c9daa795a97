//! Step control for an embedded pair whose last stage is the next step's first.

use super::explicit::{Slopes, Weights};
use super::{Options, Unsolved};
use crate::method::tableau::Tableau;
use crate::numeric::{EPSILON, accumulate};
use crate::problem::Problem;

pub struct Adaptive {
    slopes: Slopes,
    stages: usize,
    b: Weights,
    /// The difference of the two sets of weights.
    error_weights: Weights,
    h: f64,
    options: Options,
    /// An entry's error is measured against the larger of its size and this.
    scales: Vec<f64>,
    /// The next step to try, in units of h.
    proposal: f64,
    pub y: Vec<f64>,
    lost: Vec<f64>,
    pub evaluations: u64,
}

impl Adaptive {
    pub fn new(tableau: &Tableau, embedded: &[f64], problem: &Problem, h: f64, options: Options) -> Self {
        let mut slopes = Slopes::new(&tableau.a, &problem.system);
        let dimension = problem.start.len();
        problem.system.field(&problem.start, &mut slopes.k[..dimension]);
        let differences: Vec<f64> = tableau.b.iter().zip(embedded).map(|(high, low)| high - low).collect();
        Self {
            slopes,
            stages: tableau.stages(),
            b: Weights::new(&tableau.b, dimension),
            error_weights: Weights::new(&differences, dimension),
            h,
            options,
            scales: problem.state_scales(),
            proposal: 1.0,
            y: problem.start.clone(),
            lost: vec![0.0; dimension],
            evaluations: 1,
        }
    }

    /// Takes one accepted step from `tick`, not beyond `end`, and returns the new tick.
    pub fn step(&mut self, tick: f64, end: f64) -> Result<f64, Unsolved> {
        loop {
            let next = (tick + self.proposal).min(end);
            if next < end && self.proposal <= (16.0 * EPSILON * tick).max(1e-100) {
                return Err(Unsolved);
            }
            let h = (next - tick) * self.h;
            self.slopes.evaluate(&self.y, h, 1);
            self.evaluations += self.stages as u64 - 1;
            let error = self.error(h);
            // `max` also turns the NaN of a stage outside the domain into the strongest cut.
            self.proposal = (next - tick) * f64::max(0.9 * libm::pow(error, -0.2), 0.2).min(5.0);
            if error <= 1.0 {
                for (entry, (y, lost)) in self.y.iter_mut().zip(&mut self.lost).enumerate() {
                    accumulate(y, lost, h * self.b.sum(&self.slopes.k, entry), self.options.compensated);
                }
                self.slopes.k.copy_within((self.stages - 1) * self.y.len().., 0);
                return Ok(next);
            }
            if tick + self.proposal >= next {
                return Err(Unsolved);
            }
        }
    }

    /// The root mean square of the estimated error, in units of the tolerance.
    fn error(&self, h: f64) -> f64 {
        let scaled = |(entry, (y, scale)): (usize, (&f64, &f64))| {
            let error = h * self.error_weights.sum(&self.slopes.k, entry) / scale.max(y.abs());
            error * error
        };
        let sum: f64 = self.y.iter().zip(&self.scales).enumerate().map(scaled).sum();
        (sum / self.y.len() as f64).sqrt() / self.options.tolerance
    }
}
