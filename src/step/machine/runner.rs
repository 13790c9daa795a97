//! A routine with its memory and its system. It steps by compiled code if it has some, and else plainly.

use super::Routine;
use super::memory::{END, EVALUATIONS, Memory, TICK, UNTIL};
use super::plain::Plain;
use crate::platform::work;
use crate::problem::system::System;
use crate::step::block::OutputBuffer;
use std::rc::Rc;

/// Beside a longer formula the loop around it costs nothing, and compiling it again for each method would take too long.
#[cfg(feature = "web")]
const MOST_OPERATIONS: usize = 8000;

/// A clone is a checkpoint, and shares all but the memory.
pub struct Runner<R> {
    pub routine: Rc<R>,
    pub system: Rc<dyn System>,
    pub memory: Memory,
    #[cfg(feature = "web")]
    compiled: Option<Rc<super::emitter::Loop>>,
}

impl<R> Clone for Runner<R> {
    fn clone(&self) -> Self {
        Self {
            routine: self.routine.clone(),
            system: self.system.clone(),
            memory: self.memory.clone(),
            #[cfg(feature = "web")]
            compiled: self.compiled.clone(),
        }
    }
}

impl<R: Routine> Runner<R> {
    /// `routine` has taken its rows from `memory`.
    pub fn new(routine: R, memory: Memory, system: &Rc<dyn System>) -> Self {
        Self {
            routine: Rc::new(routine),
            system: system.clone(),
            memory,
            #[cfg(feature = "web")]
            compiled: None,
        }
    }

    pub fn compile(&mut self) {
        #[cfg(feature = "web")]
        if self.system.operations() <= MOST_OPERATIONS {
            let compiled = super::emitter::Loop::new(&*self.system, &self.memory, &|m| self.routine.steps(m));
            self.compiled = compiled.map(Rc::new);
        }
    }

    /// The routine and the plain machine, so that a caller can run a part of a step by itself.
    pub fn plain(&mut self) -> (&R, Plain<'_>) {
        (&self.routine, Plain::new(&*self.system, &mut self.memory))
    }

    /// Takes up to `most` steps.
    pub fn run(&mut self, output: &mut OutputBuffer, most: usize) {
        #[cfg(feature = "web")]
        if let Some(compiled) = &self.compiled {
            aim(&mut self.memory, output);
            if let Some(taken) = compiled.run(&mut self.memory, output, most) {
                return output.advance(taken);
            }
        }
        self.run_plainly(output, most, |routine, m| routine.steps(m));
    }

    /// Lets `steps` write up to `most` steps.
    pub fn run_plainly(&mut self, output: &mut OutputBuffer, most: usize, steps: impl FnOnce(&R, &Plain)) {
        aim(&mut self.memory, output);
        let evaluations = self.memory[EVALUATIONS][0];
        let m = Plain::new(&*self.system, &mut self.memory).writing_to(output, most);
        steps(&self.routine, &m);
        let taken = m.taken.get();
        work::count((self.memory[EVALUATIONS][0] - evaluations) * self.system.operations() as f64);
        output.advance(taken);
    }
}

#[inline(always)]
fn aim(memory: &mut Memory, output: &OutputBuffer) {
    for (cell, tick) in [(TICK, output.tick), (UNTIL, output.until), (END, output.end)] {
        memory.scalars[cell.start] = tick;
    }
}
