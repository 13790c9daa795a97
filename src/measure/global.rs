//! The global error: the distance from the exact solution, or from a reference that stands in for it.

use super::Observer;
use super::departure::Departure;
use super::history::History;
use super::reference::{Reference, ReferenceEnd};
use crate::numeric::{EPSILON, norm};
use crate::problem::system::Exact;
use crate::survey::Survey;
use crate::trajectory::Steps;
use std::cell::RefCell;
use std::rc::Rc;

/// The state and the true solution are each off by up to two of their last bits.
const STATE_ROUNDINGS: f64 = 4.0;
/// The energy's floor is an upper bound on a random walk. The frequency is off by about this fraction of it on average.
const PHASE_PER_ENERGY_FLOOR: f64 = 0.1;

#[derive(Clone)]
enum Truth {
    /// Checkpoints share it, as it is a function of the time alone.
    ClosedForm(Rc<RefCell<Box<dyn Exact>>>),
    Reference(Box<Reference>),
    Unknown,
}

#[derive(Clone)]
pub struct GlobalError {
    survey: Rc<Survey>,
    h: f64,
    truth: Truth,
    /// The tick of the last step.
    tick: f64,
    /// The history of the squared error.
    pub history: History,
    pub departure: Departure,
}

impl Observer for GlobalError {
    fn observe(&mut self, steps: &Steps) {
        let (ticks, count) = (steps.ticks, steps.count());
        let (survey, h, departure) = (&*self.survey, self.h, &mut self.departure);
        let squares = match &mut self.truth {
            Truth::ClosedForm(exact) => {
                let mut squares = vec![0.0; count];
                exact.borrow_mut().squared_errors(ticks, steps.states, &mut squares);
                let mut truth = steps.trajectory.state.clone();
                for (index, &square) in squares.iter().enumerate() {
                    if square > departure.least_squared_error {
                        exact.borrow_mut().state(ticks[index], &mut truth);
                        departure.watch(survey, ticks[index] * h, &truth, steps.state(index));
                    }
                }
                squares
            }
            Truth::Reference(reference) => {
                let mut squares = Vec::with_capacity(count);
                for (tick, state) in ticks.iter().zip(steps.states.chunks_exact(steps.trajectory.state.len())) {
                    let Some(square) = reference.squared_error(tick * h, state) else { break };
                    if square >= departure.least_squared_error {
                        departure.watch(survey, tick * h, reference.path(), state);
                    }
                    squares.extend(reference.ended.is_none().then_some(square));
                }
                squares
            }
            Truth::Unknown => vec![],
        };
        self.history.record(&ticks[..squares.len()], &squares);
        self.tick = ticks[count - 1];
    }
}

impl GlobalError {
    /// The reference, if there is one, serves where there is no closed form.
    pub fn new(survey: &Rc<Survey>, h: f64, reference: Option<&Reference>) -> Self {
        let truth = match (survey.problem.exact(h), reference) {
            (Some(exact), _) => Truth::ClosedForm(Rc::new(RefCell::new(exact))),
            (None, Some(reference)) => Truth::Reference(Box::new(reference.clone())),
            (None, None) => Truth::Unknown,
        };
        Self {
            survey: survey.clone(),
            h,
            truth,
            tick: 0.0,
            history: History::default(),
            departure: Departure::new(survey),
        }
    }

    /// The exact or reference solution at the last step.
    pub fn true_state(&self) -> Option<Vec<f64>> {
        match &self.truth {
            Truth::ClosedForm(exact) => {
                let mut state = vec![0.0; self.survey.problem.start.len()];
                exact.borrow_mut().state(self.tick, &mut state);
                Some(state)
            }
            Truth::Reference(reference) => reference.state().map(<[f64]>::to_vec),
            Truth::Unknown => None,
        }
    }

    /// The time at which the reference stopped being trusted, and why.
    pub fn reference_end(&self) -> Option<(f64, ReferenceEnd)> {
        self.reference()?.ended
    }

    /// The reference solution, if the error is measured against one.
    pub fn reference(&self) -> Option<&Reference> {
        if let Truth::Reference(reference) = &self.truth { Some(reference) } else { None }
    }

    pub fn is_measured(&self) -> bool {
        !matches!(self.truth, Truth::Unknown)
    }

    /// `None` until a step has been measured.
    pub fn largest(&self) -> Option<f64> {
        (!self.history.bins.is_empty()).then(|| self.history.highest().sqrt())
    }

    pub fn curve(&self) -> Vec<[f64; 2]> {
        self.history.peaks(self.h, &f64::sqrt)
    }

    /// What rounding does to any run by now: the state's last bits, and a frequency that is off in its own.
    pub fn least_floor(&self) -> f64 {
        let (size, speed) = self.size_and_speed();
        STATE_ROUNDINGS * EPSILON * (size + speed * self.tick * self.h)
    }

    /// About the most that rounding alone does to it by now: a frequency that is off in its last bits, as the energy
    /// is, shifts the phase in proportion to t.
    pub fn floor(&self, relative_floor: f64) -> f64 {
        let ((size, speed), time) = (self.size_and_speed(), self.tick * self.h);
        STATE_ROUNDINGS * EPSILON * size + PHASE_PER_ENERGY_FLOOR * relative_floor * speed * time
    }

    /// The size and the speed of the state at the start. A driven motion may start at rest, and gather its speed later.
    fn size_and_speed(&self) -> (f64, f64) {
        let problem = &self.survey.problem;
        let speed = norm(&problem.layout.physical(&problem.field(&problem.start)));
        (norm(&problem.layout.physical(&problem.state_scales())), speed.max(self.survey.driven_energy().sqrt()))
    }
}
