//! Steps of length ε/ρ, where the density ρ follows 1/g.
//!
//! The naive rule takes ρ = 1/g at each step's start. The reversible one (Hairer and Söderlind, 2005) carries ρ along:
//! with G = −(∇g·y′)/g, it adds εG/2 to ρ before a step and again after it.

use super::ScaledStepSize;
use super::block::{OutputBuffer, Reached};
use super::dense_output::Step;
use super::{ReversalState, StepFailure, Stepper};
use crate::compile::program::Program;
use std::rc::Rc;

/// A step that is longer than the run is a failure only beyond this many ticks, since a short run may be passed at once.
const LONG_STEP: f64 = 100.0;

#[derive(Clone)]
pub struct StepControl {
    inner: Box<dyn Stepper>,
    /// Gives g, and for the reversible rule ∇g·y′ too.
    rule: Rc<Program>,
    h: f64,
    /// The mean of 1/g, and the mean step in ticks. Their product is ε/h.
    mean_density: f64,
    mean: f64,
    /// ρ, g and ∇g·y′ at the present state.
    density: f64,
    local: [f64; 2],
    /// What the sum of the ticks has lost to rounding.
    compensation: f64,
}

impl StepControl {
    pub fn new(inner: Box<dyn Stepper>, g: ScaledStepSize, is_reversible: bool, h: f64) -> Self {
        let ScaledStepSize { function, mean_density } = g;
        let rule = Rc::new(if is_reversible { function.program_with_rate() } else { function.program() });
        Self { inner, rule, h, mean_density, mean: 1.0, density: 0.0, local: [0.0; 2], compensation: 0.0 }
    }

    /// εG/2.
    fn half_change(&self) -> f64 {
        let [g, rate] = self.local;
        -0.5 * self.h * self.mean * self.mean_density * rate / g
    }

    fn step(&mut self, tick: f64, end: f64, y: &mut [f64]) -> Result<Reached, StepFailure> {
        let ([g, _], is_reversible) = (self.local, self.rule.outputs.len() > 1);
        if !(g > 0.0 && g.is_finite()) {
            return Err(StepFailure::StepUnderflow);
        }
        let density = if is_reversible { self.density + self.half_change() } else { 1.0 / g };
        if !(density > 0.0 && density.is_finite()) {
            return Err(StepFailure::NegativeDensity);
        }
        let ticks = self.mean * self.mean_density / density;
        if tick + ticks == tick {
            return Err(StepFailure::StepUnderflow);
        }
        if ticks > end.max(LONG_STEP) {
            return Err(StepFailure::StepTooLong);
        }
        self.inner.set_step_factor(ticks);
        let evaluations = self.inner.step_from(0.0, f64::INFINITY, y)?.evaluations;
        self.rule.run(y, &mut self.local);
        self.density = density + self.half_change();
        let next = tick + (ticks + self.compensation);
        self.compensation = (ticks + self.compensation) - (next - tick);
        Ok(Reached { tick: next, evaluations })
    }
}

impl Stepper for StepControl {
    fn start(&mut self, y: &[f64]) {
        self.inner.start(y);
        self.rule.run(y, &mut self.local);
        (self.density, self.mean, self.compensation) = (1.0 / self.local[0], 1.0, 0.0);
    }

    fn set_state(&mut self, y: &[f64]) {
        self.inner.set_state(y);
        self.rule.run(y, &mut self.local);
    }

    fn set_step_factor(&mut self, ticks: f64) {
        self.mean = ticks;
    }

    fn compile(&mut self) {
        self.inner.compile();
        self.rule.run(&vec![0.0; self.rule.inputs], &mut [0.0; 2]);
    }

    fn fill(&mut self, output: &mut OutputBuffer) -> Result<(), StepFailure> {
        let end = output.end;
        output.fill_singly(|tick, state| self.step(tick, end, state))
    }

    fn dense_output(&self, step: Step, thetas: &[f64]) -> Option<Vec<Vec<f64>>> {
        self.inner.dense_output(step, thetas)
    }

    fn save_reversal(&self, reversal: &mut ReversalState) {
        reversal.density = self.density;
    }

    fn restore_reversal(&mut self, reversal: &ReversalState) {
        self.density = reversal.density;
    }

    fn chooses_steps(&self) -> bool {
        true
    }
}
