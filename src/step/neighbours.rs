//! The tangent map of a method as a difference quotient: it steps a state and a neighbour of that state.

use super::block::OutputBuffer;
use super::dense_output::Step;
use super::{StepFailure, Stepper};
use crate::problem::tangent::{interleaved, places};

/// The neighbour lies at this multiple of the tangent vector. That is about √ε, which balances rounding against curvature.
const SEPARATION: f64 = 1e-8;

/// Its state is a state and a vector, [`interleaved`].
#[derive(Clone)]
pub struct Neighbours {
    steppers: [Box<dyn Stepper>; 2],
}

impl Neighbours {
    pub fn new(stepper: Box<dyn Stepper>) -> Self {
        Self { steppers: [stepper.clone(), stepper] }
    }

    /// Gives each stepper its state.
    fn share(&mut self, joint: &[f64], give: fn(&mut dyn Stepper, &[f64])) {
        let dimension = joint.len() / 2;
        for (stepper, separation) in self.steppers.iter_mut().zip([0.0, SEPARATION]) {
            let entry = |[of_state, of_vector]: [usize; 2]| joint[of_state] + separation * joint[of_vector];
            give(&mut **stepper, &(0..dimension).map(|i| entry(places(i, dimension))).collect::<Vec<_>>());
        }
    }
}

impl Stepper for Neighbours {
    fn start(&mut self, joint: &[f64]) {
        self.share(joint, |stepper, y| stepper.start(y));
    }

    fn set_state(&mut self, joint: &[f64]) {
        self.share(joint, |stepper, y| stepper.set_state(y));
    }

    fn set_step_factor(&mut self, ticks: f64) {
        self.steppers.iter_mut().for_each(|stepper| stepper.set_step_factor(ticks));
    }

    fn compile(&mut self) {
        self.steppers.iter_mut().for_each(|stepper| stepper.compile());
    }

    fn fill(&mut self, output: &mut OutputBuffer) -> Result<(), StepFailure> {
        let [mut y, mut neighbour] = [0; 2].map(|_| vec![0.0; output.dimension / 2]);
        // Neither may pause, or the other would be a step ahead.
        let reached = self.steppers[0].step(&mut y)?;
        self.steppers[1].step(&mut neighbour)?;
        let vector: Vec<f64> = neighbour.iter().zip(&y).map(|(there, here)| (there - here) / SEPARATION).collect();
        let [state, tick, evaluations] = output.free(1);
        state.copy_from_slice(&interleaved(&y, &vector));
        (tick[0], evaluations[0]) = (reached.tick, reached.evaluations);
        output.advance(1);
        Ok(())
    }

    fn dense_output(&self, _: Step, _: &[f64]) -> Option<Vec<Vec<f64>>> {
        None
    }
}
