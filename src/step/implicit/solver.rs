//! What surrounds the hot loop: the start, the choice between iteration and Newton, and the way back to (q, p).

use super::newton::Newton;
use super::predictor::Predictor;
use super::scheme::Scheme;
use super::sweep::{Field, Shape, State, Table};
use crate::method::general_linear::GeneralLinear;
use crate::method::tableau::{Matrix, matrix};
use crate::numeric::extended::Extended;
use crate::numeric::real::{Pair, lane, set_lane};
use crate::problem::system::System;
use crate::step::explicit::Slopes;
use crate::step::{Options, Stepper, Taken, Unsolved};
use std::rc::Rc;

/// Steps between reviews of the guess, and between attempts to do without Newton's method.
const REVIEW_INTERVAL: u64 = 16;

/// The part of the stepper that is the same for all sizes.
pub struct Solver {
    pub system: Rc<dyn System>,
    scheme: Scheme,
    starter: Option<GeneralLinear>,
    /// Present in the second-order form.
    inverse_masses: Option<Vec<f64>>,
    h: f64,
    stretch: f64,
    options: Options,
    /// What turns each hv back into a momentum. Empty in the first-order form.
    to_momentum: Vec<f64>,
    predictor: Predictor,
    newton: Newton,
    /// The step up to which the iteration is not tried.
    newton_until: u64,
    implicit_stages: usize,
    steps: u64,
    evaluations: u64,
}

impl Solver {
    pub fn new(
        scheme: Scheme,
        starter: Option<&GeneralLinear>,
        system: &Rc<dyn System>,
        inverse_masses: Option<Vec<f64>>,
        h: f64,
        options: Options,
    ) -> Self {
        let implicit_stages = scheme.a.len() - 2 * usize::from(scheme.has_explicit_tail());
        let coordinates = inverse_masses.as_ref().map_or(2 * system.dof(), Vec::len);
        let nodes = scheme.nodes.get(..implicit_stages).unwrap_or_default();
        Self {
            system: system.clone(),
            predictor: Predictor::new(coordinates, implicit_stages.div_ceil(2), nodes, &scheme.weights),
            scheme,
            starter: starter.cloned(),
            inverse_masses,
            h,
            stretch: 1.0,
            options,
            to_momentum: vec![],
            newton: Newton::default(),
            newton_until: 0,
            implicit_stages,
            steps: 0,
            evaluations: 0,
        }
    }

    /// The numbers of a [`Shape`].
    pub fn counts(&self) -> [usize; 5] {
        let coordinates = self.inverse_masses.as_ref().map_or(2 * self.system.dof(), Vec::len);
        let (carried, tail) = (self.scheme.carried.is_some(), self.scheme.has_explicit_tail());
        [coordinates, self.scheme.v.len().div_ceil(2), self.implicit_stages.div_ceil(2), carried.into(), tail.into()]
    }

    fn weight(&self, stage: usize) -> f64 {
        let h = self.h * self.stretch;
        self.scheme.weights.get(stage).map_or(0.0, |b| b * if self.inverse_masses.is_some() { h * h } else { h })
    }

    fn set_stretch(&mut self, stretch: f64) {
        self.stretch = stretch;
        self.to_momentum.clear();
        self.to_momentum.extend(self.inverse_masses.iter().flatten().map(|inverse| 1.0 / (self.h * stretch * inverse)));
    }

    /// Each coordinate's inputs, and its carried slope.
    fn begin(&mut self, y: &[f64]) -> Vec<(Vec<Extended>, f64)> {
        (self.steps, self.evaluations, self.newton_until, self.newton) = (0, 0, 0, Newton::default());
        self.predictor.forget();
        self.set_stretch(1.0);
        let mut vectors = vec![y.to_vec()];
        if let Some(GeneralLinear { start_a, start_weights, .. }) = &self.starter {
            let mut slopes = Slopes::new(start_a, &self.system);
            slopes.evaluate(y, self.h, 0);
            self.evaluations += start_a.len() as u64;
            vectors.extend(matrix(start_weights.len(), y.len(), &|k, entry| {
                self.h * slopes.combined(&start_weights[k], entry)
            }));
        }
        let inputs_of = |i: usize| -> Vec<Extended> {
            let Some(inverse_masses) = &self.inverse_masses else {
                return vectors.iter().map(|y| y[i].into()).collect();
            };
            let pair = |y: &Vec<f64>| [y[i].into(), Extended::product(y[y.len() / 2 + i], self.h * inverse_masses[i])];
            vectors.iter().flat_map(pair).collect()
        };
        let inputs: Vec<Vec<Extended>> = (0..self.counts()[0]).map(inputs_of).collect();
        let mut slopes = vec![0.0; inputs.len()];
        if self.scheme.carried.is_some() {
            let first =
                |u: &Vec<Extended>| self.scheme.first_stage.iter().zip(u).map(|(weight, u)| weight * u.high).sum();
            single(&*self.system, &inputs.iter().map(first).collect::<Vec<f64>>(), &mut slopes);
            self.evaluations += 1;
        }
        let weight = self.weight(self.scheme.a.len() - 1);
        inputs.into_iter().zip(slopes).map(|(inputs, slope)| (inputs, weight * slope)).collect()
    }

    /// The stages by Newton's method, one after another. `base` is laid out likewise.
    fn newton_stages(&mut self, solution: &[f64], base: &[f64]) -> Result<Vec<f64>, Unsolved> {
        let stages = self.implicit_stages;
        let a: Matrix = matrix(stages, stages, &|i, j| self.scheme.a[i][j] * self.weight(j));
        let mut x = solution.repeat(stages);
        let mut g = |x: &[f64], out: &mut [f64]| {
            self.evaluations += 1;
            single(&*self.system, x, out);
        };
        self.newton.solve(&mut g, &a, base, &mut x)?;
        Ok(x)
    }
}

/// g at one point.
fn single(system: &dyn System, x: &[f64], out: &mut [f64]) {
    let mut values = vec![Pair::ZERO; x.len()];
    system.paired(&x.iter().map(|&x| Pair::splat(x)).collect::<Vec<_>>(), &mut values);
    out.iter_mut().zip(values).for_each(|(out, value)| *out = value.to_array()[0]);
}

pub struct Implicit<F, Z: Shape> {
    solver: Solver,
    field: F,
    table: Table<Z>,
    state: State<Z>,
}

impl<F: Field, Z: Shape> Implicit<F, Z> {
    pub fn new(solver: Solver, field: F, shape: Z) -> Self {
        Self { table: Table::new(&solver.scheme, shape), state: State::new(shape), solver, field }
    }

    /// From the last step, by the method's own numbering.
    pub fn stage_value(&self, stage: usize) -> Vec<f64> {
        let stage = stage - usize::from(self.table.shape.carries());
        self.state.stages[stage / 2].iter().map(|pair| pair.to_array()[stage % 2]).collect()
    }

    fn set_weights(&mut self) {
        for (pair, weights) in self.table.weights.iter_mut().chain([&mut self.table.tail_weights]).enumerate() {
            *weights = Pair::from_array([self.solver.weight(2 * pair), self.solver.weight(2 * pair + 1)]);
        }
    }

    /// Steps by fixed-point iteration for as long as that works, and returns how many.
    #[inline(never)]
    fn iterated_steps(&mut self, states: &mut [f64], evaluations: &mut [u64]) -> usize {
        let Self { solver, field, table, state } = self;
        let (tolerance, compensated) = (solver.options.stage_tolerance, solver.options.compensated);
        let (width, stages, tail) =
            (state.coordinates.len(), solver.implicit_stages as u64, 2 * u64::from(table.shape.has_tail()));
        for (taken, (y, count)) in
            states.chunks_exact_mut(width + solver.to_momentum.len()).zip(&mut *evaluations).enumerate()
        {
            state.guess(table, &solver.predictor);
            let (sweeps, converged) = state.iterate(table, field, tolerance);
            solver.evaluations += u64::from(sweeps) * stages;
            if !converged {
                return taken;
            }
            state.update(table, field, &mut solver.predictor, compensated);
            solver.evaluations += tail;
            solver.steps += 1;
            // A loose tolerance keeps the plain guess, as a plain program would: a good one would hide the drift.
            if sweeps > 1
                && tolerance == 0.0
                && (solver.steps < REVIEW_INTERVAL || solver.steps.is_multiple_of(REVIEW_INTERVAL))
            {
                solver.predictor.review();
            }
            write_state(state, &solver.to_momentum, y);
            *count = solver.evaluations;
        }
        evaluations.len()
    }

    #[cold]
    fn newton_step(&mut self, y: &mut [f64]) -> Result<(), Unsolved> {
        let Self { solver, field, table, state } = self;
        state.guess(table, &solver.predictor);
        let (width, stages) = (state.coordinates.len(), solver.implicit_stages);
        let solution: Vec<f64> = state.coordinates.iter().map(|coordinate| lane(&coordinate.inputs, 0)).collect();
        let base = |row: usize| solution[row % width] + lane(&state.coordinates[row % width].offsets, row / width);
        let x = solver.newton_stages(&solution, &(0..stages * width).map(base).collect::<Vec<_>>())?;
        for (pair, values) in state.stages.iter_mut().enumerate() {
            let both = |i: usize| {
                Pair::from_array([2 * pair, (2 * pair + 1).min(stages - 1)].map(|stage| x[stage * width + i]))
            };
            values.iter_mut().enumerate().for_each(|(i, value)| *value = both(i));
        }
        state.evaluate(table, field);
        state.update(table, field, &mut solver.predictor, solver.options.compensated);
        // On a stiff problem the update cancels digits that the last stage has kept.
        if solver.scheme.ends_on_a_stage() && !table.shape.has_tail() {
            for (coordinate, &last) in state.coordinates.iter_mut().zip(&x[x.len() - width..]) {
                set_lane(&mut coordinate.inputs, 0, last);
                set_lane(&mut coordinate.lost, 0, 0.0);
            }
        }
        solver.evaluations += solver.scheme.a.len() as u64;
        solver.steps += 1;
        write_state(state, &solver.to_momentum, y);
        Ok(())
    }
}

#[inline(always)]
fn write_state<Z: Shape>(state: &State<Z>, to_momentum: &[f64], y: &mut [f64]) {
    let (q, p) = y.split_at_mut(state.coordinates.len());
    for (i, (coordinate, q)) in state.coordinates.iter().zip(q).enumerate() {
        let [position, scaled_velocity] = coordinate.inputs[0].to_array();
        *q = position;
        if let (Some(p), Some(factor)) = (p.get_mut(i), to_momentum.get(i)) {
            *p = scaled_velocity * factor;
        }
    }
}

impl<F: Field, Z: Shape> Stepper for Implicit<F, Z> {
    fn start(&mut self, y: &[f64]) {
        for (coordinate, (inputs, slope)) in self.state.coordinates.iter_mut().zip(self.solver.begin(y)) {
            for (k, input) in inputs.iter().enumerate() {
                set_lane(&mut coordinate.inputs, k, input.high);
                set_lane(&mut coordinate.lost, k, if self.solver.options.compensated { input.low } else { 0.0 });
            }
            coordinate.carried = Pair::splat(slope);
        }
        self.set_weights();
    }

    fn stretch(&mut self, factor: f64) {
        let ratio = factor / self.solver.stretch;
        let velocity_ratio = if self.solver.inverse_masses.is_some() { ratio } else { 1.0 };
        for coordinate in self.state.coordinates.iter_mut() {
            coordinate.inputs[0] *= Pair::from_array([1.0, velocity_ratio]);
            coordinate.carried *= Pair::splat(ratio * velocity_ratio);
        }
        self.solver.set_stretch(factor);
        self.set_weights();
    }

    fn fill(&mut self, states: &mut [f64], evaluations: &mut [u64]) -> Taken {
        let (dimension, mut taken) = (2 * self.solver.system.dof(), 0);
        // The step that has failed once, and is being tried from the plain guess.
        let mut retried = None;
        while taken < evaluations.len() {
            if self.solver.steps >= self.solver.newton_until {
                taken += self.iterated_steps(&mut states[taken * dimension..], &mut evaluations[taken..]);
                if taken < evaluations.len() && retried.replace(taken) == Some(taken) {
                    self.solver.newton_until = self.solver.steps + REVIEW_INTERVAL;
                }
                if taken < evaluations.len() {
                    self.solver.predictor.hold();
                }
                continue;
            }
            if let Err(unsolved) = self.newton_step(&mut states[taken * dimension..][..dimension]) {
                return (taken, Err(unsolved));
            }
            evaluations[taken] = self.solver.evaluations;
            taken += 1;
            if self.solver.newton.laboured {
                break;
            }
        }
        (taken, Ok(()))
    }
}
