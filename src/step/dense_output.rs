//! The solution between two steps.

use super::StepFailure;
use super::implicit::StageSolver;
use crate::method::tableau::Tableau;
use crate::numeric::polynomial::lagrange;
use crate::problem::system::System;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// A step that was taken.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub from: &'a [f64],
    pub to: &'a [f64],
    pub ticks: f64,
}

/// The cubic with the values and slopes of both ends of a step.
pub struct Hermite<'a> {
    step: Step<'a>,
    duration: f64,
    slopes: [Vec<f64>; 2],
}

impl<'a> Hermite<'a> {
    pub fn new(system: &dyn System, h: f64, step: Step<'a>) -> Self {
        let slopes = [step.from, step.to].map(|y| {
            let mut slope = vec![0.0; y.len()];
            system.field(y, &mut slope);
            slope
        });
        Self { step, duration: step.ticks * h, slopes }
    }

    /// One entry of the state, at the fraction `s` of the step.
    pub fn entry(&self, entry: usize, s: f64) -> f64 {
        let (from, change) = (self.step.from[entry], self.step.to[entry] - self.step.from[entry]);
        let [first_excess, last_excess] = self.slopes.each_ref().map(|slope| self.duration * slope[entry] - change);
        from + s * change + s * (1.0 - s) * ((1.0 - s) * first_excess - s * last_excess)
    }

    pub fn states(&self, thetas: &[f64]) -> Vec<Vec<f64>> {
        thetas.iter().map(|&theta| (0..self.step.from.len()).map(|entry| self.entry(entry, theta)).collect()).collect()
    }
}

/// A method's own polynomial. The fast steppers keep no stage values, so the step is solved again.
pub struct Polynomial {
    tableau: Tableau,
    degree: usize,
    /// Built when it is first needed, which in most runs is never.
    solver: RefCell<Option<StageSolver>>,
    /// A picture needs many steps solved, so once one has taken long enough to pause, no more are tried.
    is_too_slow: Cell<bool>,
}

impl Polynomial {
    pub fn new(tableau: &Tableau, degree: usize) -> Self {
        Self { tableau: tableau.clone(), degree, solver: RefCell::default(), is_too_slow: Cell::new(false) }
    }

    /// `system` and `h` are the same in every call. `None` if the stage equations cannot be solved quickly.
    pub fn states(&self, system: &Rc<dyn System>, h: f64, step: Step, thetas: &[f64]) -> Option<Vec<Vec<f64>>> {
        let Self { tableau, degree, solver, is_too_slow } = self;
        if is_too_slow.get() {
            return None;
        }
        // With the step's start, these stages determine the polynomial.
        let stages: Vec<usize> = (1..=*degree).map(|i| (i * tableau.stages()).div_ceil(*degree) - 1).collect();
        let all_nodes = tableau.nodes();
        let nodes: Vec<f64> = std::iter::once(0.0).chain(stages.iter().map(|&stage| all_nodes[stage])).collect();
        let mut solver = solver.borrow_mut();
        let solver = solver.get_or_insert_with(|| StageSolver::new(tableau, system, h));
        let solved = solver.stage_values(step.from, step.ticks, &stages);
        let mut values = solved.inspect_err(|&why| is_too_slow.set(why == StepFailure::Paused)).ok()?;
        values.insert(0, step.from.to_vec());
        let interpolated = |&theta: &f64| {
            let weights: Vec<f64> = (0..values.len()).map(|j| lagrange(&nodes, j, theta)).collect();
            let entry = |entry: usize| weights.iter().zip(&values).map(|(w, value)| w * value[entry]).sum();
            (0..step.from.len()).map(entry).collect()
        };
        Some(thetas.iter().map(interpolated).collect())
    }
}
