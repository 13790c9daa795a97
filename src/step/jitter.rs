//! The step rule of random lengths: step n is 1 + jitter · ξₙ times the usual one, with ξₙ uniform in (−1, 1).

use super::block::OutputBuffer;
use super::dense_output::Step;
use super::{Options, ReversalState, StepFailure, Stepper};
use crate::numeric::extended::nearest_whole;
use crate::numeric::seeded_uniform;

/// Steps are whole multiples of 1/GRID ticks, so that their ticks add up without rounding.
const GRID: f64 = 65536.0;

#[derive(Clone)]
pub struct Jitter {
    inner: Box<dyn Stepper>,
    size: f64,
    seed: u64,
    /// The mean step, in ticks.
    mean: f64,
    steps: u64,
    /// On the way back, the number of the step that is undone first.
    last: Option<u64>,
}

impl Jitter {
    pub fn new(inner: Box<dyn Stepper>, options: Options) -> Self {
        Self { inner, size: options.jitter, seed: options.seed, mean: 1.0, steps: 0, last: None }
    }
}

impl Stepper for Jitter {
    fn start(&mut self, y: &[f64]) {
        self.inner.start(y);
        (self.steps, self.last) = (0, None);
    }

    fn set_state(&mut self, y: &[f64]) {
        self.inner.set_state(y);
    }

    fn set_step_factor(&mut self, ticks: f64) {
        self.mean = ticks;
    }

    fn compile(&mut self) {
        self.inner.compile();
    }

    fn fill(&mut self, output: &mut OutputBuffer) -> Result<(), StepFailure> {
        let end = output.end;
        output.fill_singly(|tick, state| {
            let number = self.last.map_or(self.steps, |last| last - self.steps);
            let jitter = self.size * seeded_uniform(self.seed, number);
            self.inner.set_step_factor(self.mean * (1.0 + nearest_whole(jitter * GRID) / GRID));
            self.inner.step_from(tick, end, state).inspect(|_| self.steps += 1)
        })
    }

    fn dense_output(&self, step: Step, thetas: &[f64]) -> Option<Vec<Vec<f64>>> {
        self.inner.dense_output(step, thetas)
    }

    fn save_reversal(&self, reversal: &mut ReversalState) {
        self.inner.save_reversal(reversal);
        reversal.jittered_steps = self.steps;
    }

    fn restore_reversal(&mut self, reversal: &ReversalState) {
        self.inner.restore_reversal(reversal);
        self.last = reversal.jittered_steps.checked_sub(1);
    }

    fn chooses_steps(&self) -> bool {
        self.inner.chooses_steps()
    }
}
