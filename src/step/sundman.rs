//! Equal steps in s, with dt = g ds. The method runs on the rescaled system, whose clock gives each step's tick.

use super::ScaledStepSize;
use super::block::OutputBuffer;
use super::dense_output::{Hermite, Step};
use super::{Options, ReversalState, StepFailure, Stepper, stepper};
use crate::method::Method;
use crate::problem::Problem;

/// A step below this many ticks may be nearing a zero of g, so the path ahead is checked for one.
const TINY_STEP: f64 = 1e-3;

#[derive(Clone)]
pub struct Sundman {
    inner: Box<dyn Stepper>,
    problem: Problem,
    h: f64,
}

impl Sundman {
    pub fn new(method: &Method, problem: &Problem, g: ScaledStepSize, h: f64, options: Options) -> Self {
        Self {
            inner: stepper(method, &g.function.rescaled(h), h * g.mean_density, options),
            problem: problem.clone(),
            h,
        }
    }
}

impl Stepper for Sundman {
    /// On the energy surface of the problem's start.
    fn start(&mut self, y: &[f64]) {
        self.inner.start(y);
    }

    fn set_state(&mut self, y: &[f64]) {
        self.inner.set_state(y);
    }

    fn set_step_factor(&mut self, ticks: f64) {
        self.inner.set_step_factor(ticks);
    }

    fn compile(&mut self) {
        self.inner.compile();
    }

    fn fill(&mut self, output: &mut OutputBuffer) -> Result<(), StepFailure> {
        let (first, mut tick) = (output.taken, output.tick);
        let result = self.inner.fill(output);
        for index in first..output.taken {
            let (step, state) =
                (output.ticks[index] - tick, &output.states[index * output.dimension..][..output.dimension]);
            // K is zero on g = 0 too, so a run that nears a zero of g would turn off along it.
            let nears_zero = || step < TINY_STEP && self.problem.bad_step_size(state, self.h).is_some();
            if !(step > 0.0 && step.is_finite()) || nears_zero() {
                (output.taken, output.tick) = (index, tick);
                return Err(StepFailure::StepUnderflow);
            }
            tick = output.ticks[index];
        }
        result
    }

    fn dense_output(&self, step: Step, thetas: &[f64]) -> Option<Vec<Vec<f64>>> {
        Some(Hermite::new(&*self.problem.system, self.h, step).states(thetas))
    }

    fn save_reversal(&self, reversal: &mut ReversalState) {
        self.inner.save_reversal(reversal);
    }

    fn restore_reversal(&mut self, reversal: &ReversalState) {
        self.inner.restore_reversal(reversal);
    }

    fn chooses_steps(&self) -> bool {
        true
    }
}
