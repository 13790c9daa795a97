//! One method's steps, up to the end of the run or to the last step that is valid.
//!
//! A trajectory shows its steps to observers a block at a time, and keeps none of them.

pub mod failure;
mod stopwatch;
pub mod warmup;

use crate::method::Method;
use crate::numeric::subtract_from_each;
use crate::platform::clock;
use crate::problem::Problem;
use crate::problem::work::Work;
use crate::step::block::Block;
use crate::step::dense_output::Step;
use crate::step::integrator::Integrator;
use crate::step::{Options, StepFailure, Stepper};
use crate::survey::Survey;
use failure::{Failure, first_invalid_step, is_hopeless, suspicious_jump, why_no_step};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;
use stopwatch::Stopwatch;

/// Blocks shrink until they take about this many seconds, so that a costly method cannot hold up a frame.
const BLOCK_SECONDS: f64 = 0.001;

/// A trial step may take this many seconds, which a user who has pressed a button does not notice.
const TRIAL_SECONDS: f64 = 0.01;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    Finished,
    /// The state left the finite numbers, or the domain of H.
    Diverged,
    /// The stage equations could not be solved.
    Unsolved,
}

/// A clone is a checkpoint.
#[derive(Clone)]
pub struct Trajectory {
    pub survey: Rc<Survey>,
    /// Negative on the way back.
    pub h: f64,
    integrator: Integrator,
    block_steps: usize,
    start_energy: f64,
    /// It is present where the energy has to be found from the work of the force.
    work: Option<Work>,
    suspicious_jump: f64,
    /// The last good step: its state, its tick and H − H₀.
    pub state: Vec<f64>,
    pub tick: f64,
    pub energy_change: f64,
    pub steps: u64,
    pub evaluations: u64,
    /// Shared with its clones, which run the same code.
    stopwatch: Rc<RefCell<Stopwatch>>,
    /// `None` while it runs.
    pub status: Option<Status>,
    /// Why it ended early.
    pub failure: Option<Failure>,
}

/// A block of consecutive steps. Observers see only good ones, and at least one at a time.
pub struct Steps<'a> {
    /// As it stood before the first of them.
    pub trajectory: &'a Trajectory,
    /// One after another.
    pub states: &'a [f64],
    pub ticks: &'a [f64],
    /// H − H₀ at each step, which also shows an invalid one. It is zero if the system has no energy.
    pub energy_changes: &'a [f64],
}

impl<'a> Steps<'a> {
    fn new(trajectory: &'a Trajectory, block: &'a Block, energy_changes: &'a [f64]) -> Self {
        let count = energy_changes.len();
        Self {
            trajectory,
            states: &block.states[..count * block.dimension],
            ticks: &block.ticks[..count],
            energy_changes,
        }
    }

    pub fn count(&self) -> usize {
        self.ticks.len()
    }

    pub fn state(&self, index: usize) -> &'a [f64] {
        let dimension = self.trajectory.state.len();
        &self.states[index * dimension..][..dimension]
    }

    /// The step that ends on this state.
    pub fn step(&self, index: usize) -> Step<'a> {
        let (from, tick) = match index.checked_sub(1) {
            Some(before) => (self.state(before), self.ticks[before]),
            None => (&self.trajectory.state[..], self.trajectory.tick),
        };
        Step { from, to: self.state(index), ticks: self.ticks[index] - tick }
    }
}

impl Trajectory {
    pub fn new(method: &Method, survey: &Rc<Survey>, h: f64, length: f64, options: Options) -> Self {
        let (problem, mut start_energy) = (&survey.problem, [0.0]);
        problem.system.energy().inspect(|energy| energy.at_each(&problem.start, &mut start_energy));
        Self {
            survey: survey.clone(),
            h,
            integrator: survey.integrator(method, h, length, options).compiled(),
            block_steps: 1,
            start_energy: start_energy[0],
            work: problem.system.has_unknown_potential().then(|| Work::new(&problem.system)),
            suspicious_jump: suspicious_jump(survey),
            state: problem.start.clone(),
            tick: 0.0,
            energy_change: 0.0,
            steps: 0,
            evaluations: 0,
            stopwatch: Rc::default(),
            status: None,
            failure: None,
        }
    }

    /// The way back from its end, with −h. The arguments are those that it was made with.
    pub fn reversed(&self, method: &Method, length: f64, options: Options) -> Self {
        let stepper = self.survey.stepper(method, -self.h, length, options);
        Self {
            h: -self.h,
            integrator: self.integrator.reversed(stepper, method, &self.state).compiled(),
            tick: 0.0,
            steps: 0,
            evaluations: 0,
            stopwatch: Rc::default(),
            status: None,
            ..self.clone()
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.survey.problem
    }

    pub fn stepper(&self) -> &dyn Stepper {
        self.integrator.stepper()
    }

    /// Whether its steps follow the problem's step rule.
    pub fn is_step_controlled(&self) -> bool {
        self.integrator.is_step_controlled
    }

    pub fn time(&self) -> f64 {
        self.tick * self.h
    }

    /// When its next step ends. Only a trial can tell, where steps vary. A step that takes too long is assumed to be h.
    pub fn next_time(&self) -> f64 {
        let mut trial = self.clone();
        trial.advance(self.tick.next_up(), clock::seconds() + TRIAL_SECONDS, &mut |_| ());
        if trial.tick > self.tick { trial.time() } else { self.time() + self.h }
    }

    /// From 0 to 1. One that failed has nothing left to do.
    pub fn progress(&self) -> f64 {
        if self.status.is_some() { 1.0 } else { self.integrator.progress() }
    }

    /// What its steps so far cost in warm code, as well as that is known.
    pub fn seconds(&self) -> f64 {
        self.evaluations as f64 * self.stopwatch.borrow().seconds_an_evaluation()
    }

    /// Whether enough has been timed for [`Self::seconds`] to be compared with another's.
    pub fn is_timed_warm(&self) -> bool {
        self.stopwatch.borrow().is_settled()
    }

    /// Goes back to a checkpoint, and keeps the size of block that it has found.
    pub fn return_to(&mut self, checkpoint: &Self) {
        *self = Self { block_steps: self.block_steps, ..checkpoint.clone() };
    }

    fn is_behind(&self, tick: f64) -> bool {
        self.status.is_none() && self.tick < tick
    }

    /// Works toward the tick `until`, and stops when the clock passes `deadline`. Returns whether it got there.
    pub fn advance(&mut self, until: f64, deadline: f64, observe: &mut dyn FnMut(&Steps)) -> bool {
        if !self.is_behind(until) {
            return true;
        }
        let mut block = Block::new(self.state.len());
        let mut now = clock::seconds();
        while self.is_behind(until) {
            let began = now;
            let stepped = self.integrator.advance(&mut block, self.block_steps, until);
            // The few steps of a frame in slow play would time the clock and the caches.
            if block.count > 0 && (block.count == self.block_steps || until.is_infinite()) {
                let evaluations = block.evaluations[block.count - 1] as u64 - self.evaluations;
                self.stopwatch.borrow_mut().record(clock::seconds() - began, evaluations);
            }
            (self.status, self.failure) = match (self.pass(&block, observe), stepped) {
                (Err(failure), _) => (Some(Status::Diverged), Some(failure)),
                (Ok(()), Err(StepFailure::Paused)) if !is_hopeless(self) => (None, None),
                (Ok(()), Err(cause)) => (Some(Status::Unsolved), Some(why_no_step(self, cause))),
                (Ok(()), Ok(())) => ((self.integrator.progress() >= 1.0).then_some(Status::Finished), None),
            };
            now = clock::seconds();
            if now - began > 2.0 * BLOCK_SECONDS {
                self.block_steps = self.block_steps.div_ceil(2);
            } else if now - began < 0.5 * BLOCK_SECONDS && block.count == self.block_steps {
                self.block_steps = (2 * self.block_steps).min(block.room());
            }
            if now > deadline {
                break;
            }
        }
        !self.is_behind(until)
    }

    /// Shows the block's good steps, and moves to the last of them. Says what is wrong with the next, if there is one.
    fn pass(&mut self, block: &Block, observe: &mut dyn FnMut(&Steps)) -> Result<(), Failure> {
        let mut changes = vec![0.0; block.count];
        self.problem().system.energy().inspect(|energy| energy.at_each(&block.states, &mut changes));
        subtract_from_each(&mut changes, self.start_energy);
        if let Some(work) = &mut self.work {
            for (index, change) in changes.iter_mut().enumerate() {
                let from = index.checked_sub(1).map_or(&self.state[..], |before| block.state(before));
                *change = work.energy_change(&self.survey.problem.start, from, block.state(index));
            }
        }
        let fault = first_invalid_step(&Steps::new(self, block, &changes), self.suspicious_jump);
        let good = fault.as_ref().map_or(block.count, |(index, _)| *index);
        if let Some(last) = good.checked_sub(1) {
            observe(&Steps::new(self, block, &changes[..good]));
            self.state.copy_from_slice(block.state(last));
            (self.tick, self.energy_change) = (block.ticks[last], changes[last]);
            (self.steps, self.evaluations) = (self.steps + good as u64, block.evaluations[last] as u64);
        }
        fault.map_or(Ok(()), |(_, failure)| Err(failure))
    }
}
