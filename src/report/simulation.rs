//! A comparison that nobody watches, with samples of its trajectories if they are asked for.

use super::{Report, Samples};
use crate::compare::Comparison;
use crate::measure::lyapunov::Lyapunov;
use crate::setup::charts::{LYAPUNOV, Observed};
use crate::setup::{Setup, SetupError};
use crate::trajectory::Trajectory;
use std::rc::Rc;

/// In all samples of a report together, so that they fit in a browser's memory.
const MOST_NUMBERS: usize = 20_000_000;

/// Takes a run's steps a second time, since only its end tells how many there are to spread the samples over.
struct Sampler {
    trajectory: Trajectory,
    intervals: u64,
    formula: Option<Rc<Observed>>,
    samples: Samples,
}

impl Sampler {
    fn new(start: &Trajectory, intervals: u64, formula: Option<Rc<Observed>>) -> Self {
        let observed = formula.as_ref().map(|formula| vec![formula.at(0.0, &start.state)]);
        let samples = Samples { t: vec![0.0], states: vec![start.problem().layout.physical(&start.state)], observed };
        Self { trajectory: start.clone(), intervals, formula, samples }
    }

    /// Returns whether it has got to the end of a run of so many steps.
    fn advance(&mut self, total: u64, deadline: f64) -> bool {
        let (intervals, Samples { t, states, observed }) = (self.intervals.min(total).max(1), &mut self.samples);
        self.trajectory.advance(f64::INFINITY, deadline, &mut |steps| {
            for index in 0..steps.count() {
                let due = (t.len() as u64 * total + intervals / 2) / intervals;
                if steps.trajectory.steps + index as u64 + 1 == due {
                    t.push(steps.ticks[index] * steps.trajectory.h);
                    if let (Some(observed), Some(formula)) = (observed.as_mut(), &self.formula) {
                        observed.push(formula.at(t[t.len() - 1], steps.state(index)));
                    }
                    states.push(steps.trajectory.problem().layout.physical(steps.state(index)));
                }
            }
        })
    }
}

pub struct Simulation {
    comparison: Comparison,
    samplers: Vec<Sampler>,
}

impl Simulation {
    pub async fn prepared(setup: Setup, samples: Option<f64>) -> Result<Self, SetupError> {
        let most = MOST_NUMBERS / (setup.methods.len() * (setup.problem.layout.dimension + 1));
        if let Some(count) = samples.filter(|count| count.fract() != 0.0 || !(1.0..=most as f64).contains(count)) {
            let allowed = format!("for this setup it must be a whole number from 1 to {most}");
            return Err(SetupError::value("samples", &count.to_string(), &allowed));
        }
        let mut comparison = Comparison::prepared(setup).await;
        let Comparison { setup, runs, .. } = &mut comparison;
        if setup.display.chart == LYAPUNOV.id {
            runs.iter_mut().zip(&setup.methods).for_each(|(run, choice)| run.attach(Lyapunov::of(setup, choice)));
        }
        let samplers = comparison.runs.iter().filter_map(|run| {
            Some(Sampler::new(&run.trajectory, samples? as u64, comparison.setup.display.observed.clone()))
        });
        Ok(Self { samplers: samplers.collect(), comparison })
    }

    /// Works until the clock passes `deadline`, and returns whether all is done.
    pub fn advance(&mut self, deadline: f64) -> bool {
        self.comparison.finish(deadline)
            && self
                .samplers
                .iter_mut()
                .zip(&self.comparison.runs)
                .all(|(sampler, run)| sampler.advance(run.trajectory.steps, deadline))
    }

    pub fn progress(&self) -> f64 {
        let runs = self.comparison.runs.len() as f64;
        let sampled: f64 = self.samplers.iter().map(|sampler| sampler.trajectory.progress()).sum();
        (runs * self.comparison.progress() + sampled) / (runs + self.samplers.len() as f64)
    }

    pub fn report(&self) -> Report {
        let mut report = crate::Report::of(&self.comparison);
        for (run, sampler) in report.runs.iter_mut().zip(&self.samplers) {
            run.samples = Some(sampler.samples.clone());
        }
        report
    }
}
