//! A short run of Dormand and Prince's method that keeps its steps. It stands in for the true motion.

use crate::method::classical::dopri5;
use crate::platform::resumable::pause;
use crate::problem::Problem;
use crate::step::block::Block;
use crate::step::dense_output::{Hermite, Step};
use crate::step::integrator::Integrator;
use crate::step::{Options, controlled_stepper};

/// The first step, as a fraction of the run or of the problem's time scale. It is short enough to be accepted.
const FIRST_STEP: f64 = 1e-3;
/// The run is extended by this many steps at a time.
const STEPS_AT_ONCE: usize = 100;

#[derive(Clone)]
pub struct Sample {
    pub t: f64,
    /// The whole state, with t and E if the problem has them.
    pub state: Vec<f64>,
}

pub struct PilotRun {
    integrator: Integrator,
    h: f64,
    has_ended: bool,
    /// The start, and then every step.
    pub samples: Vec<Sample>,
}

impl PilotRun {
    /// A run toward the time `length` that has not yet taken a step.
    pub fn new(problem: &Problem, length: f64, tolerance: f64) -> Self {
        let (method, h) = (dopri5(), FIRST_STEP * length.min(problem.time_scale()));
        let stepper = controlled_stepper(&method, problem, h, Options { tolerance, ..Options::default() }, None);
        let integrator = Integrator::new(stepper, &method, &problem.start, length / h);
        Self { integrator, h, has_ended: false, samples: vec![Sample { t: 0.0, state: problem.start.clone() }] }
    }

    /// Makes the steps fast, which pays for more than some hundreds of them.
    pub fn compiled(self) -> Self {
        Self { integrator: self.integrator.compiled(), ..self }
    }

    /// Goes on until it has taken this many steps in all, has reached its end, or cannot take a step.
    pub async fn extend_to(&mut self, steps: usize) {
        let mut block = Block::new(self.samples[0].state.len());
        while !self.has_ended && self.samples.len() <= steps {
            let stepped = self.integrator.advance(&mut block, STEPS_AT_ONCE, f64::INFINITY);
            self.has_ended = stepped.is_err() || self.integrator.progress() >= 1.0;
            let sample = |i: usize| Sample { t: block.ticks[i] * self.h, state: block.state(i).to_vec() };
            self.samples.extend((0..block.count).map(sample));
            pause().await;
        }
    }

    /// The samples up to the time `t`. If the run went further, the last of them is interpolated at `t`.
    pub fn until(&self, problem: &Problem, t: f64) -> Vec<Sample> {
        let count = self.samples.partition_point(|sample| sample.t < t).max(1);
        let last = self.samples.get(count).map(|after| {
            let before = &self.samples[count - 1];
            Sample { t, state: interpolated(problem, before, after, (t - before.t) / (after.t - before.t)) }
        });
        self.samples[..count].iter().cloned().chain(last).collect()
    }
}

/// The state at the fraction θ of the way between two neighbouring samples, on their cubic Hermite interpolant.
pub fn interpolated(problem: &Problem, from: &Sample, to: &Sample, theta: f64) -> Vec<f64> {
    let step = Step { from: &from.state, to: &to.state, ticks: to.t - from.t };
    Hermite::new(&*problem.system, 1.0, step).states(&[theta]).remove(0)
}

/// The mean over time of a value that is known at each sample, by the trapezoidal rule.
pub fn time_average(samples: &[Sample], value: &dyn Fn(usize) -> f64) -> f64 {
    let area = |i: usize| 0.5 * (value(i - 1) + value(i)) * (samples[i].t - samples[i - 1].t);
    match samples {
        [.., _, last] => (1..samples.len()).map(area).sum::<f64>() / last.t,
        _ => value(0),
    }
}
