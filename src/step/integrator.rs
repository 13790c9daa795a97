//! Carries one method from the start to the end of a run, a block of steps at a time.
//!
//! Time is counted in ticks of h: t = tick · h. With equal steps a tick is the step's number, so t is never a running sum.

use super::adaptive::Adaptive;
use super::{Options, Stepper, Unsolved, stepper};
use crate::method::classical::dopri5;
use crate::method::{Method, Rule};
use crate::numeric::extended::nearest_whole;
use crate::numeric::seeded_uniform;
use crate::problem::Problem;

/// Consecutive steps. It is small enough to stay in the cache between stepping and measuring.
pub struct Block {
    pub dimension: usize,
    pub count: usize,
    pub states: Vec<f64>,
    pub ticks: Vec<f64>,
    /// Counted from the start of the run.
    pub evaluations: Vec<u64>,
}

impl Block {
    pub fn new(dimension: usize) -> Self {
        let room = 8192 / dimension;
        Self {
            dimension,
            count: 0,
            states: vec![0.0; room * dimension],
            ticks: vec![0.0; room],
            evaluations: vec![0; room],
        }
    }

    /// A cheap look ahead: up to 300 adaptive steps toward `length`. Where one fails, the steps before it serve.
    pub fn scouted(problem: &Problem, length: f64) -> Self {
        let (mut block, options) = (Self::new(problem.start.len()), Options { tolerance: 1e-6, ..Options::default() });
        _ = Integrator::new(&dopri5(), problem, length / 1000.0, length, options).advance(
            &mut block,
            300,
            f64::INFINITY,
        );
        block
    }

    pub fn room(&self) -> usize {
        self.ticks.len()
    }

    pub fn state(&self, index: usize) -> &[f64] {
        &self.states[index * self.dimension..][..self.dimension]
    }
}

enum Engine {
    Stepper(Box<dyn Stepper>),
    Adaptive(Box<Adaptive>),
}

pub struct Integrator {
    engine: Engine,
    options: Options,
    tick: f64,
    steps: u64,
    /// The number of steps, or for an adaptive method the last tick.
    end: f64,
}

impl Integrator {
    pub fn new(method: &Method, problem: &Problem, h: f64, length: f64, options: Options) -> Self {
        let (engine, end) = if let Rule::Adaptive { tableau, embedded } = &method.rule {
            (Engine::Adaptive(Box::new(Adaptive::new(tableau, embedded, problem, h, options))), length / h)
        } else {
            let mut stepper = stepper(method, &problem.system, h, options);
            stepper.start(&problem.start);
            (Engine::Stepper(stepper), (length / h).round())
        };
        Self { engine, options, tick: 0.0, steps: 0, end }
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        match self.engine {
            Engine::Stepper(_) => self.steps as f64 / self.end,
            Engine::Adaptive(_) => self.tick / self.end,
        }
    }

    /// Fills the block with up to `most` steps, and stops early once it reaches the tick `until`.
    pub fn advance(&mut self, block: &mut Block, most: usize, until: f64) -> Result<(), Unsolved> {
        block.count = 0;
        let most = most.min(block.room());
        if let Engine::Stepper(stepper) = &mut self.engine
            && self.options.jitter == 0.0
        {
            let count = most.min((until.min(self.end) - self.tick).ceil() as usize);
            let (taken, result) = stepper.fill(&mut block.states, &mut block.evaluations[..count]);
            for (tick, offset) in block.ticks[..taken].iter_mut().zip(1i32..) {
                *tick = self.tick + f64::from(offset);
            }
            (block.count, self.steps, self.tick) = (taken, self.steps + taken as u64, self.tick + taken as f64);
            return result;
        }
        while block.count < most && self.tick < until && self.progress() < 1.0 {
            self.unequal_step(block)?;
        }
        Ok(())
    }

    fn unequal_step(&mut self, block: &mut Block) -> Result<(), Unsolved> {
        let index = block.count;
        let state = &mut block.states[index * block.dimension..][..block.dimension];
        match &mut self.engine {
            Engine::Stepper(stepper) => {
                // On this grid the ticks add up without rounding.
                let jitter = self.options.jitter * seeded_uniform(self.options.seed, self.steps);
                let factor = 1.0 + nearest_whole(jitter * 65536.0) / 65536.0;
                stepper.stretch(factor);
                stepper.fill(state, &mut block.evaluations[index..=index]).1?;
                self.tick += factor;
            }
            Engine::Adaptive(adaptive) => {
                self.tick = adaptive.step(self.tick, self.end)?;
                state.copy_from_slice(&adaptive.y);
                block.evaluations[index] = adaptive.evaluations;
            }
        }
        block.ticks[index] = self.tick;
        block.count += 1;
        self.steps += 1;
        Ok(())
    }
}
