//! The runs of one setup, kept abreast of each other.

pub mod equal_cost;
#[cfg(test)]
mod pause_tests;
pub mod working_step;

use crate::judge::close_encounter::VariableStepTrial;
use crate::method::modifier::Modifier;
use crate::platform::clock;
use crate::platform::resumable::{finish, pause};
use crate::run::{Run, reference_of};
use crate::setup::Setup;

/// The runs first advance by this many steps between looks at the clock.
const FIRST_STRIDE: f64 = 16.0;

/// Runs that share a reference solution stay within this much work of each other, so that its cache serves them all.
const SECONDS_ABREAST: f64 = 0.005;

pub struct Comparison {
    pub setup: Setup,
    pub runs: Vec<Run>,
    /// Every run has got this far. With `reverse` it counts on through the way back, to twice the length.
    pub time: f64,
    /// How much time all runs cover before the clock is checked. It adapts, and no result depends on it.
    stride: f64,
    /// For each method, what variable steps would do for it. That outlasts a return to a checkpoint.
    pub trials: Vec<VariableStepTrial>,
}

impl Comparison {
    pub fn new(setup: Setup) -> Self {
        finish(Self::prepared(setup))
    }

    /// Pilot runs and compiling can take a second on the largest systems, so they pause between their parts.
    pub async fn prepared(setup: Setup) -> Self {
        let has_variable_steps = setup.methods.iter().any(|choice| choice.method.is_step_controlled());
        setup.survey.prepare(has_variable_steps.then_some(setup.length)).await;
        pause().await;
        let (reference, mut runs) = (reference_of(&setup), vec![]);
        for choice in &setup.methods {
            pause().await;
            if choice.method.modifier == Some(Modifier::Sundman) {
                setup.survey.step_size_function().rescaled(setup.step_of(choice));
                pause().await;
            }
            runs.push(Run::sharing(&setup, choice, reference.as_ref()));
        }
        let trials = setup.methods.iter().map(|choice| VariableStepTrial::new(&setup, choice)).collect();
        Self { runs, time: 0.0, stride: FIRST_STRIDE * setup.h, trials, setup }
    }

    /// Goes on from a checkpoint of its runs.
    pub fn resume(&mut self, time: f64, runs: Vec<Run>) {
        (self.time, self.runs, self.stride) = (time, runs, FIRST_STRIDE * self.setup.h);
    }

    pub fn shortest_step(&self) -> f64 {
        self.runs.iter().map(|run| run.trajectory.h).fold(f64::INFINITY, f64::min)
    }

    pub fn is_finished(&self) -> bool {
        self.runs.iter().all(|run| run.is_over(&self.setup))
    }

    pub fn has_reversed(&self) -> bool {
        self.runs.iter().any(|run| run.reverse.is_some())
    }

    /// The problem's own time, which falls again on the way back.
    pub fn problem_time(&self) -> f64 {
        self.time.min(2.0 * self.setup.length - self.time)
    }

    pub fn progress(&self) -> f64 {
        self.runs.iter().map(|run| run.progress(&self.setup)).sum::<f64>() / self.runs.len() as f64
    }

    /// Works toward the end of all runs until the clock passes `deadline`. Returns whether they have ended.
    pub fn finish(&mut self, deadline: f64) -> bool {
        if self.runs.iter().filter(|run| run.global.reference().is_some()).count() < 2 {
            return self.advance_each(f64::INFINITY, f64::INFINITY, deadline);
        }
        loop {
            self.advance(f64::INFINITY, SECONDS_ABREAST);
            if self.is_finished() || clock::seconds() > deadline {
                return self.is_finished();
            }
        }
    }

    /// Takes one run after another to the time `out`, and then to the clock `back`. Returns whether all got there.
    fn advance_each(&mut self, out: f64, back: f64, deadline: f64) -> bool {
        let mut each = self.runs.iter_mut().zip(&self.setup.methods);
        each.all(|(run, choice)| run.advance(out, deadline) && run.go_back(&self.setup, &choice.method, back, deadline))
    }

    /// Works toward the time `until` for about `budget` seconds.
    pub fn advance(&mut self, until: f64, budget: f64) {
        let (length, duration, mut now) = (self.setup.length, self.setup.duration(), clock::seconds());
        let deadline = now + budget;
        let shortest_step = self.shortest_step();
        while !self.is_finished() && (self.time < until || until >= duration) {
            let (began, goal) = (now, until.min(self.time + self.stride));
            // A run may end a little after the length: its step count is rounded, and its steps may be unequal.
            let [out, back] = [length, duration].map(|end| if goal >= end { f64::INFINITY } else { goal });
            if !self.advance_each(out, back, deadline + budget) {
                self.stride = (0.25 * self.stride).max(shortest_step);
                return;
            }
            let is_home = self.has_reversed() && self.is_finished();
            (self.time, now) = (if is_home { duration } else { goal.min(duration) }, clock::seconds());
            if now - began > budget / 3.0 {
                self.stride = (0.5 * self.stride).max(shortest_step);
            } else if now - began < budget / 8.0 && goal < until {
                self.stride *= 2.0;
            }
            if now + (now - began) > deadline {
                return;
            }
        }
    }
}
