//! The code that takes steps. It fills blocks of states, and knows nothing of errors or pictures.

mod adaptive;
pub mod arc;
mod explicit;
mod implicit;
pub mod integrator;
mod splitting;

use crate::method::{Method, Rule};
use crate::problem::system::System;
use std::rc::Rc;

/// Choices that change the digits of any method.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub compensated: bool,
    /// Relative. Zero solves the stage equations to round-off.
    pub stage_tolerance: f64,
    /// For the local error of an adaptive method.
    pub tolerance: f64,
    /// Step n is h(1 + jitter · ξₙ), with ξₙ uniform in (−1, 1).
    pub jitter: f64,
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { compensated: true, stage_tolerance: 0.0, tolerance: 1e-8, jitter: 0.0, seed: 1 }
    }
}

/// The stage equations had no solution that could be found, or the step shrank to nothing.
#[derive(Debug)]
pub struct Unsolved;

/// How many steps a stepper took. It may stop short after an expensive step, so that its caller can yield.
pub type Taken = (usize, Result<(), Unsolved>);

/// A method with a given step, applied to a given system.
pub trait Stepper {
    fn start(&mut self, y: &[f64]);

    /// Makes the following steps `factor` times the original one.
    fn stretch(&mut self, factor: f64);

    /// Takes a step for each entry of `evaluations`, and writes the state and the evaluations so far after each.
    fn fill(&mut self, states: &mut [f64], evaluations: &mut [u64]) -> Taken;

    /// One step, with its result in `y`.
    fn step(&mut self, y: &mut [f64]) -> Result<(), Unsolved> {
        self.fill(y, &mut [0]).1
    }
}

/// The method with equal steps. An adaptive method gives up its step control here.
pub fn stepper(method: &Method, system: &Rc<dyn System>, h: f64, options: Options) -> Box<dyn Stepper> {
    match &method.rule {
        Rule::RungeKutta(tableau) if !tableau.is_explicit() => implicit::runge_kutta(tableau, system, h, options),
        Rule::RungeKutta(tableau) | Rule::Adaptive { tableau, .. } => {
            Box::new(explicit::Explicit::new(tableau, system, h, options))
        }
        Rule::GeneralLinear(method) => implicit::general_linear(method, system, h, options),
        Rule::Splitting(splitting) => Box::new(splitting::KickDrift::new(splitting, system, h, options)),
    }
}
