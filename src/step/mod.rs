//! The code that takes steps. It fills blocks of states, and knows nothing of errors or pictures.
//!
//! Time is counted in ticks, where tick = t/h. With equal steps the tick is the number of the step, so t is never a
//! running sum and gathers no rounding.

mod adaptive;
pub mod block;
#[cfg(test)]
mod branch_tests;
pub mod dense_output;
mod explicit;
mod implicit;
pub mod integrator;
mod jitter;
mod kepler_drift;
mod machine;
#[cfg(test)]
mod modifier_tests;
pub mod neighbours;
mod projected;
#[cfg(test)]
mod split_tests;
mod splitting;
mod step_control;
mod sundman;
#[cfg(test)]
mod tests;
pub mod update;

use crate::method::composition::Composition;
use crate::method::modifier::Modifier;
use crate::method::{Coefficients, Method};
use crate::problem::Problem;
use crate::problem::split::Split;
use crate::problem::step_size::StepSizeFunction;
use crate::problem::system::System;
use block::{OutputBuffer, Reached};
use dense_output::Step;
use dyn_clone::DynClone;
pub use implicit::{StageSolver, collocation};
use splitting::SplittingStepper;
use std::rc::Rc;

/// The work between this many pauses still takes well under a tenth of a second.
pub const MOST_PAUSES_IGNORED: usize = 6;

/// Choices that change the digits of any method.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub compensated: bool,
    /// The relative tolerance of the stage equations. Zero solves the stage equations to round-off.
    pub stage_tolerance: f64,
    /// The tolerance for the local error of an adaptive method.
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

/// Why the next step cannot be taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StepFailure {
    /// Not yet: the step is taking long, and its caller should get the chance to yield. The next call goes on with it.
    Paused,
    /// The stage equations had no solution that could be found.
    Stages,
    /// An adaptive step shrank to nothing.
    Tolerance,
    /// The step rule gave a step that does not move the time forward.
    StepUnderflow,
    /// It gave far more steps than h asks for.
    TooManySteps,
    /// It gave a step longer than the run.
    StepTooLong,
    /// The density of reversible step control did not stay positive.
    NegativeDensity,
    Projection,
    /// A part of a split had no result, for this reason.
    Part(&'static str),
}

/// What a stepper knows beyond its state, and must take along if its steps are to be undone.
#[derive(Default)]
pub struct ReversalState {
    /// A general linear method's inputs after the first, each laid out like a state.
    extra_inputs: Vec<Vec<f64>>,
    /// The ρ of reversible step control.
    density: f64,
    /// How many random steps there are to take again.
    jittered_steps: u64,
}

/// A method with a given h, applied to a given system. A step rule is a stepper that wraps another.
///
/// A clone is a checkpoint: it goes on to the same bits as the original, however either's steps are split into calls.
pub trait Stepper: DynClone {
    fn start(&mut self, y: &[f64]);

    /// Moves the present state a little, and keeps all else.
    fn set_state(&mut self, y: &[f64]);

    /// Makes the following steps this multiple of h. A stepper that chooses its steps takes it as the next one to try.
    fn set_step_factor(&mut self, ticks: f64);

    /// Makes the following steps fast, where the platform allows. That takes about a millisecond, and changes no result.
    fn compile(&mut self);

    /// Takes steps until the buffer wants no more. It may stop short after an expensive step, so that its caller can yield.
    fn fill(&mut self, output: &mut OutputBuffer) -> Result<(), StepFailure>;

    /// The solution at fractions θ of a step that it took, from its own polynomial or else a cubic Hermite interpolant.
    fn dense_output(&self, step: Step, thetas: &[f64]) -> Option<Vec<Vec<f64>>>;

    /// Whether it chooses its steps, and so goes on to the end of a run or just past it. Any other takes a set number of them.
    fn chooses_steps(&self) -> bool {
        false
    }

    /// Records, at the end of a run, what the stepper that goes back will need.
    fn save_reversal(&self, _reversal: &mut ReversalState) {}

    /// Takes that record on. This stepper has the step −h, and has just been started where the other one ended.
    fn restore_reversal(&mut self, _reversal: &ReversalState) {}

    /// One step, with its result in `y`, from `tick` in a run that ends at the tick `end`.
    fn step_from(&mut self, tick: f64, end: f64, y: &mut [f64]) -> Result<Reached, StepFailure> {
        let (ticks, evaluations, until, dimension) = (&mut [0.0], &mut [0.0], f64::INFINITY, y.len());
        self.fill(&mut OutputBuffer { tick, until, end, dimension, taken: 0, states: y, ticks, evaluations })?;
        Ok(Reached { tick: ticks[0], evaluations: evaluations[0] })
    }

    /// One step, where the time does not matter. Its caller cannot yield, so a slow step is soon given up.
    fn step(&mut self, y: &mut [f64]) -> Result<Reached, StepFailure> {
        let mut tries = (0..=MOST_PAUSES_IGNORED).map(|_| self.step_from(0.0, f64::INFINITY, y));
        tries.find(|result| !matches!(result, Err(StepFailure::Paused))).unwrap_or(Err(StepFailure::Stages))
    }
}

dyn_clone::clone_trait_object!(Stepper);

/// A step-size function g, with the mean of 1/g over the run. That mean scales g so that h is the mean step.
pub struct ScaledStepSize {
    pub function: Rc<StepSizeFunction>,
    pub mean_density: f64,
}

/// The method as a run takes it: with its step control, its modifier and any jitter.
/// `step_size` is needed exactly when [`Method::is_step_controlled`] holds.
pub fn controlled_stepper(
    method: &Method,
    problem: &Problem,
    h: f64,
    options: Options,
    step_size: Option<ScaledStepSize>,
) -> Box<dyn Stepper> {
    let plain = || -> Box<dyn Stepper> {
        match &method.coefficients {
            Coefficients::Adaptive { tableau, estimate } => {
                Box::new(adaptive::Adaptive::new(tableau, estimate, method.card.order, problem, h, options))
            }
            _ => stepper(method, &problem.system, h, options),
        }
    };
    let modified: Box<dyn Stepper> = match (method.modifier, step_size) {
        (Some(Modifier::Projected), _) => Box::new(projected::Projected::new(plain(), problem)),
        (Some(Modifier::Sundman), Some(g)) => Box::new(sundman::Sundman::new(method, problem, g, h, options)),
        (Some(modifier), Some(g)) => {
            Box::new(step_control::StepControl::new(plain(), g, modifier == Modifier::Reversible, h))
        }
        _ => plain(),
    };
    if options.jitter > 0.0 && !method.is_adaptive() {
        Box::new(jitter::Jitter::new(modified, options))
    } else {
        modified
    }
}

/// The method with equal steps. It gives up its step control and its modifier here.
pub fn stepper(method: &Method, system: &Rc<dyn System>, h: f64, options: Options) -> Box<dyn Stepper> {
    match &method.coefficients {
        Coefficients::RungeKutta(tableau) if !tableau.is_explicit() => {
            implicit::runge_kutta(tableau, method.degree, system, h, options)
        }
        Coefficients::RungeKutta(tableau) | Coefficients::Adaptive { tableau, .. } => {
            Box::new(explicit::Explicit::new(tableau, system, h, options))
        }
        Coefficients::GeneralLinear(method) => implicit::general_linear(method, system, h, options),
        Coefficients::Splitting(scheme) => {
            Box::new(SplittingStepper::new(Composition::new(scheme, Split::kick_and_drift()), system, h, options))
        }
        Coefficients::Composition(composition) => {
            Box::new(SplittingStepper::new(composition.clone(), system, h, options))
        }
        Coefficients::Rule(rule) => Box::new(update::RuleStepper::new(rule, system, h, options)),
    }
}
