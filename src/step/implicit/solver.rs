//! What surrounds the loop of steps: the start, and the choice between iteration and Newton's method.

use super::branch::Equations;
use super::fallback::{self, Solved, Unfinished};
use super::fixed_point::{FixedPoint, SELECTION_INTERVAL};
use super::metered::{Metered, evaluate_at};
use super::newton::Newton;
use super::scheme::Scheme;
use crate::method::general_linear::GeneralLinear;
use crate::method::tableau::{Matrix, matrix};
use crate::numeric::extended::Extended;
use crate::numeric::real::{Pair, lane_sum, set_lane};
use crate::problem::system::System;
use crate::step::block::OutputBuffer;
use crate::step::dense_output::{Hermite, Polynomial, Step};
use crate::step::explicit::{Slopes, Weights};
use crate::step::machine::Machine;
use crate::step::machine::memory::{EVALUATIONS, Memory, Row};
use crate::step::machine::plain::Plain;
use crate::step::machine::runner::Runner;
use crate::step::{Options, ReversalState, StepFailure, Stepper};
use std::rc::Rc;

/// With more unknowns, even the quick check of a root is slow enough that the caller should get a chance to yield.
const MOST_QUICK_UNKNOWNS: usize = 32;

/// A sweep that shrinks distances to this fraction contracts so strongly that the stage equations have no fold nearby.
const STRONG_CONTRACTION: f64 = 0.15;

#[derive(Clone)]
pub struct Solver {
    runner: Runner<FixedPoint>,
    starter: Option<Rc<GeneralLinear>>,
    /// They are present exactly when the velocities are eliminated.
    inverse_masses: Option<Vec<f64>>,
    h: f64,
    /// Checkpoints share it.
    pub polynomial: Option<Rc<Polynomial>>,
    newton: Newton,
    /// The step up to which the iteration is not tried.
    newton_until: f64,
    /// Whether the next step's root awaits its check.
    is_in_doubt: bool,
    unfinished: Unfinished,
    work_since_pause: f64,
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
        let (routine, memory) = FixedPoint::new(scheme, &**system, options);
        Self {
            runner: Runner::new(routine, memory, system),
            starter: starter.cloned().map(Rc::new),
            inverse_masses,
            h,
            polynomial: None,
            newton: Newton::default(),
            newton_until: 0.0,
            is_in_doubt: false,
            unfinished: Unfinished::default(),
            work_since_pause: 0.0,
        }
    }

    fn number(&self, cell: Row<f64>) -> f64 {
        self.runner.memory[cell][0]
    }

    /// Number `k` of a coordinate's inputs, offsets or stages.
    fn entry(&self, rows: &[Row<Pair>], k: usize, coordinate: usize) -> f64 {
        self.runner.memory[rows[k / 2]][coordinate].to_array()[k % 2]
    }

    fn set_input(&mut self, k: usize, coordinate: usize, value: Extended) {
        let Runner { routine, memory, .. } = &mut self.runner;
        set_lane(&mut memory[routine.sums[k / 2].values], 2 * coordinate + k % 2, value.high);
        set_lane(&mut memory[routine.sums[k / 2].compensation], 2 * coordinate + k % 2, value.low);
    }

    /// Input `k` of the method, from a vector that is laid out like a state.
    fn set_inputs(&mut self, k: usize, input: &[f64]) {
        let (dof, h) = (self.runner.system.dimension() / 2, self.h * self.number(self.runner.routine.ticks));
        for (i, &value) in input.iter().enumerate() {
            match &self.inverse_masses {
                None => self.set_input(k, i, value.into()),
                Some(_) if i < dof => self.set_input(2 * k, i, value.into()),
                Some(inverse) => self.set_input(2 * k + 1, i - dof, Extended::product(value, h * inverse[i - dof])),
            }
        }
    }

    /// The inverse of [`Self::set_inputs`], for a step of −h: a clock then counts its ticks the other way.
    fn reversed_input(&self, k: usize) -> Vec<f64> {
        let (Runner { routine, system, .. }, dof) = (&self.runner, self.runner.system.dimension() / 2);
        let (inputs, h) = (&routine.inputs, self.h * self.number(routine.ticks));
        let value = |i: usize| match &self.inverse_masses {
            None if i == system.dimension() => -self.entry(inputs, k, i),
            None => self.entry(inputs, k, i),
            Some(_) if i < dof => self.entry(inputs, 2 * k, i),
            Some(inverse) => self.entry(inputs, 2 * k + 1, i - dof) / (h * inverse[i - dof]),
        };
        (0..system.dimension() + usize::from(system.has_clock())).map(value).collect()
    }

    /// A value for each coordinate of each implicit stage, one stage after another.
    fn by_stage(&self, value: &dyn Fn(usize, usize) -> f64) -> Vec<f64> {
        let FixedPoint { scheme, coordinates, .. } = &*self.runner.routine;
        (0..scheme.implicit_stages() * coordinates).map(|row| value(row / coordinates, row % coordinates)).collect()
    }

    /// A stage of the last step, by the method's own numbering. It is known only if that step was not compiled.
    /// An explicit first stage is the step's start, and is not kept.
    pub fn stage_value(&self, stage: usize) -> Option<Vec<f64>> {
        let routine = &self.runner.routine;
        let stage = stage.checked_sub(usize::from(routine.scheme.fsal.is_some()))?;
        Some((0..routine.coordinates).map(|i| self.entry(&routine.stages, stage, i)).collect())
    }

    /// One step by the iteration alone, with no check of its root. Returns whether the iteration converged.
    pub fn unchecked_step(&mut self, y: &mut [f64]) -> bool {
        let Runner { routine, memory, .. } = &mut self.runner;
        routine.predictor.use_continuation(memory);
        memory[routine.root_check_step][0] = f64::INFINITY;
        let (ticks, evaluations, dimension) = (&mut [0.0], &mut [0.0], y.len());
        let (until, end) = (f64::INFINITY, f64::INFINITY);
        let mut output = OutputBuffer { tick: 0.0, until, end, dimension, taken: 0, states: y, ticks, evaluations };
        self.runner.run(&mut output, 1);
        output.taken == 1
    }

    /// Writes the weighted slopes L of the last step for one coordinate. There must be an even number of stages.
    pub fn last_slopes(&self, coordinate: usize, out: &mut [f64]) {
        let Runner { routine, memory, .. } = &self.runner;
        for (pair, slopes) in out.as_chunks_mut().0.iter_mut().enumerate() {
            *slopes = routine.predictor.newest_slopes(memory, pair, coordinate).to_array();
        }
    }

    /// A stage's weight w. A stage past the end is a copy of the last one, which fills its SIMD pair.
    fn weight(&self, stage: usize) -> f64 {
        let FixedPoint { scheme, ticks, .. } = &*self.runner.routine;
        let h = self.h * self.number(*ticks);
        scheme.weights[stage.min(scheme.a.len() - 1)] * if scheme.second_order { h * h } else { h }
    }

    fn scale_tables(&mut self, ticks: f64) {
        let routine = self.runner.routine.clone();
        self.runner.memory[routine.ticks][0] = ticks;
        for (i, inverse) in self.inverse_masses.iter().flatten().enumerate() {
            self.runner.memory[routine.to_momentum][i] = 1.0 / (self.h * ticks * inverse);
        }
        for pair in 0..routine.weights.len {
            self.runner.memory[routine.weights][pair] = [self.weight(2 * pair), self.weight(2 * pair + 1)].into();
        }
    }

    /// The solution, and a general linear method's further inputs.
    fn first_inputs(&mut self, y: &[f64]) -> Matrix {
        let clock = usize::from(self.runner.system.has_clock());
        let mut vectors = vec![[y, &[0.0][..clock]].concat()];
        if let Some(GeneralLinear { start_a, start_weights, .. }) = self.starter.as_deref() {
            let mut memory = Memory::new(y.len());
            let (slopes, start) = (Slopes::new(start_a, &mut memory, &*self.runner.system), memory.table(y.len()));
            memory[start].copy_from_slice(y);
            let m = &Plain::new(&*self.runner.system, &mut memory);
            slopes.evaluate(m, start, self.h, 0);
            self.runner.memory[EVALUATIONS][0] += start_a.len() as f64;
            for weights in start_weights.iter().map(|row| Weights::new(row)) {
                vectors.push((0..y.len() + clock).map(|entry| slopes.increment(m, self.h, &weights, entry)).collect());
            }
        }
        vectors
    }

    /// Evaluates an explicit first stage, which later steps get from the step before.
    fn evaluate_first_slope(&mut self) {
        let FixedPoint { scheme, inputs, coordinates, fsal, entries, .. } = &*self.runner.routine;
        if scheme.fsal.is_none() {
            return;
        }
        let first_stage =
            |i| scheme.first_stage.iter().enumerate().map(|(k, weight)| weight * self.entry(inputs, k, i)).sum();
        let x: Vec<f64> = (0..*coordinates).map(first_stage).collect();
        let (mut slopes, weight) = (vec![0.0; *entries], self.weight(scheme.a.len() - 1));
        evaluate_at(&*self.runner.system, &x, &mut slopes);
        self.runner.memory[EVALUATIONS][0] += 1.0;
        for (fsal, slope) in self.runner.memory[*fsal].iter_mut().zip(&slopes) {
            *fsal = Pair::splat(weight * slope);
        }
    }

    fn equations(&self) -> Equations {
        let FixedPoint { scheme, inputs, fsal, .. } = &*self.runner.routine;
        let (stages, second_order) = (scheme.implicit_stages(), scheme.second_order);
        let from_inputs = |velocities: bool| {
            self.by_stage(&|stage, i| {
                let weights = scheme.u[stage].iter().enumerate();
                let chosen = weights.filter(|(k, _)| (second_order && k % 2 == 1) == velocities);
                chosen.map(|(k, weight)| weight * self.entry(inputs, k, i)).sum()
            })
        };
        let columns = scheme.fsal.as_ref();
        Equations {
            start: from_inputs(false),
            drift_term: from_inputs(true),
            fsal: self.by_stage(&|stage, i| columns.map_or(0.0, |[of, _]| of[stage] * self.entry(&[*fsal], 1, i))),
            a: matrix(stages, stages, &|i, j| scheme.a[i][j] * self.weight(j)),
            second_order,
        }
    }

    fn metered(&self) -> Metered {
        Metered::new(&self.runner.system, self.work_since_pause)
    }

    /// Goes on with the fallback's work. Its result is the stages, if they are the method's own root.
    fn resume(&mut self) -> Result<Option<Vec<f64>>, StepFailure> {
        let Solved { stages, evaluations, newton, work_since_pause } = self.unfinished.resume()?;
        self.runner.memory[EVALUATIONS][0] += evaluations;
        (self.newton, self.work_since_pause) = (newton, work_since_pause);
        Ok(stages)
    }

    /// Whether the iteration's root for the next step is the one connected to h = 0.
    fn iteration_is_on_branch(&mut self) -> Result<bool, StepFailure> {
        if self.unfinished.is_idle() {
            let (routine, m) = self.runner.plain();
            routine.guess(&m);
            routine.iterate(&m);
            let x = self.by_stage(&|stage, i| self.entry(&self.runner.routine.stages, stage, i));
            let (routine, m) = self.runner.plain();
            let tolerance = routine.options.stage_tolerance;
            if contracts_on_the_way(routine, &m) {
                return Ok(true);
            }
            self.unfinished.begin(fallback::checked(
                self.equations(),
                self.metered(),
                x,
                tolerance,
                self.newton.clone(),
            ));
        }
        Ok(self.resume()?.is_some())
    }

    fn newton_step(&mut self, output: &mut OutputBuffer) -> Result<(), StepFailure> {
        if self.unfinished.is_idle() {
            let (routine, m) = self.runner.plain();
            routine.guess(&m);
            let FixedPoint { inputs, offsets, .. } = &*self.runner.routine;
            let x = self.by_stage(&|_, i| self.entry(inputs, 0, i));
            let base = self.by_stage(&|stage, i| self.entry(inputs, 0, i) + self.entry(offsets, stage, i));
            self.unfinished.begin(fallback::by_newton(self.equations(), self.metered(), base, x, self.newton.clone()));
        }
        let x = self.resume()?.ok_or(StepFailure::Stages)?;
        let (routine, m) = self.runner.plain();
        let (width, scheme) = (routine.coordinates, &routine.scheme);
        for (pair, &row) in routine.stages.iter().enumerate() {
            let stages = [2 * pair, (2 * pair + 1).min(scheme.implicit_stages() - 1)];
            m.each(width, |i| m.set(row, i, stages.map(|stage| x[stage * width + i]).into()));
        }
        routine.evaluate(&m);
        routine.update(&m);
        m.increase(EVALUATIONS, scheme.a.len() as f64);
        // On a stiff problem the update cancels digits that the last stage has kept.
        if scheme.ends_on_a_stage() && !scheme.has_explicit_final_stages() {
            (0..width).for_each(|i| self.set_input(0, i, x[x.len() - width + i].into()));
        }
        self.runner.run_plainly(output, 1, |routine, m| routine.finish(m));
        Ok(())
    }
}

/// Whether a sweep contracts strongly all along the straight way from the solution to the stages, so that no
/// fold lies between them. It is far cheaper than following the branch. It spoils the stages and the slopes.
fn contracts_on_the_way(routine: &FixedPoint, m: &Plain) -> bool {
    const PIECES: u32 = 4;
    let count = routine.coordinates;
    let piece = |row: usize| {
        (m.get(routine.stages[row / count], row % count) - routine.solution(m, row % count)) / f64::from(PIECES)
    };
    let mut rows: Vec<_> = (0..routine.stages.len() * count).map(|row| (piece(row), Pair::ZERO)).collect();
    let length = lane_sum(rows.iter().fold(Pair::ZERO, |sum, (piece, _)| sum + piece.abs()));
    (0..=PIECES).all(|point| {
        routine.evaluate(m);
        let mut change = Pair::ZERO;
        for (row, (piece, image)) in rows.iter_mut().enumerate() {
            let (pair, i) = (row / count, row % count);
            let new = routine.stage(m, pair, i);
            change += (new - std::mem::replace(image, new)).abs();
            m.set(routine.stages[pair], i, m.get(routine.stages[pair], i) - *piece);
        }
        point == 0 || lane_sum(change) < STRONG_CONTRACTION * length
    })
}

impl Stepper for Solver {
    fn start(&mut self, y: &[f64]) {
        (self.newton_until, self.newton) = (0.0, Newton::default());
        (self.is_in_doubt, self.unfinished, self.work_since_pause) = (false, Unfinished::default(), 0.0);
        let Runner { routine, memory, .. } = &mut self.runner;
        (memory[routine.steps][0], memory[routine.root_check_step][0], memory[EVALUATIONS][0]) = (0.0, -1.0, 0.0);
        routine.predictor.forget(memory);
        self.scale_tables(1.0);
        for (k, input) in self.first_inputs(y).iter().enumerate() {
            self.set_inputs(k, input);
        }
        self.evaluate_first_slope();
    }

    fn set_state(&mut self, y: &[f64]) {
        self.set_inputs(0, y);
        self.evaluate_first_slope();
    }

    fn set_step_factor(&mut self, ticks: f64) {
        let Runner { routine, memory, .. } = &mut self.runner;
        let ratio = ticks / memory[routine.ticks][0];
        let velocity_ratio = if routine.scheme.second_order { ratio } else { 1.0 };
        memory[routine.inputs[0]].iter_mut().for_each(|inputs| *inputs *= Pair::from_array([1.0, velocity_ratio]));
        memory[routine.fsal].iter_mut().for_each(|slopes| *slopes *= Pair::splat(ratio * velocity_ratio));
        self.scale_tables(ticks);
    }

    fn compile(&mut self) {
        self.runner.compile();
    }

    fn fill(&mut self, output: &mut OutputBuffer) -> Result<(), StepFailure> {
        let routine = self.runner.routine.clone();
        // The step that has failed once, and is being tried from the plain guess.
        let mut retried = None;
        while output.wants_step() {
            let steps = self.number(routine.steps);
            if steps < self.newton_until {
                self.newton_step(output)?;
            } else if self.is_in_doubt {
                let is_on_branch = self.iteration_is_on_branch()?;
                self.is_in_doubt = false;
                if !is_on_branch {
                    self.newton_until = steps + SELECTION_INTERVAL;
                    routine.predictor.use_constant(&mut self.runner.memory);
                    continue;
                }
                self.runner.run(output, 1);
            } else {
                self.runner.run(output, usize::MAX);
                let steps = self.number(routine.steps);
                self.is_in_doubt = output.wants_step() && self.number(routine.root_check_step) == steps;
                if output.wants_step() && !self.is_in_doubt {
                    if retried.replace(steps) == Some(steps) {
                        self.newton_until = steps + SELECTION_INTERVAL;
                    }
                    routine.predictor.use_constant(&mut self.runner.memory);
                }
                continue;
            }
            if routine.scheme.implicit_stages() * routine.coordinates > MOST_QUICK_UNKNOWNS {
                break;
            }
        }
        Ok(())
    }

    fn save_reversal(&self, reversal: &mut ReversalState) {
        let count = self.starter.as_ref().map_or(1, |method| method.v.len());
        reversal.extra_inputs = (1..count).map(|k| self.reversed_input(k)).collect();
    }

    fn restore_reversal(&mut self, reversal: &ReversalState) {
        for (index, input) in reversal.extra_inputs.iter().enumerate() {
            self.set_inputs(index + 1, input);
        }
        self.evaluate_first_slope();
    }

    fn dense_output(&self, step: Step, thetas: &[f64]) -> Option<Vec<Vec<f64>>> {
        match &self.polynomial {
            Some(polynomial) => polynomial.states(&self.runner.system, self.h, step, thetas),
            None => Some(Hermite::new(&*self.runner.system, self.h, step).states(thetas)),
        }
    }
}
