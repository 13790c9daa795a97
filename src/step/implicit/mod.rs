//! One stepper for cGP, Gauss, the general linear methods and pasted implicit tableaus, so all get the same care.
//!
//! `scheme` rewrites a method's coefficients, `sweep` is the hot loop, and `solver` is everything around it.
//! This file picks the sizes for which the hot loop is compiled apart. They change its speed, never its results.

mod newton;
mod predictor;
mod scheme;
mod solver;
mod sweep;
mod tile;

use super::{Options, Stepper};
use crate::method::general_linear::GeneralLinear;
use crate::method::tableau::Tableau;
use crate::numeric::size::{Dynamic, Fixed, Size};
use crate::problem::kepler::Kepler;
use crate::problem::system::{FirstOrder, Structure, System};
use scheme::Scheme;
use solver::{Implicit, Solver};
use std::any::Any;
use std::rc::Rc;
use sweep::{Field, Shape};

pub fn runge_kutta(tableau: &Tableau, system: &Rc<dyn System>, h: f64, options: Options) -> Box<dyn Stepper> {
    let masses = inverse_masses(system);
    specialised(Solver::new(Scheme::runge_kutta(tableau, masses.is_some()), None, system, masses, h, options))
}

pub fn general_linear(method: &GeneralLinear, system: &Rc<dyn System>, h: f64, options: Options) -> Box<dyn Stepper> {
    let masses = inverse_masses(system);
    specialised(Solver::new(Scheme::general_linear(method, masses.is_some()), Some(method), system, masses, h, options))
}

fn inverse_masses(system: &Rc<dyn System>) -> Option<Vec<f64>> {
    let Structure::Mechanical { inverse_masses } = system.structure() else { return None };
    Some(inverse_masses)
}

fn specialised(solver: Solver) -> Box<dyn Stepper> {
    let system = solver.system.clone();
    let stepper = match solver.counts() {
        [_, 1, 4, 0, 0] if is_kepler(&system) => {
            return boxed(solver, Kepler, (Fixed::<2>, Fixed::<1>, Fixed::<4>, Fixed::<0>, Fixed::<0>));
        }
        _ if is_kepler(&system) => like_the_papers(solver, Kepler, Fixed::<2>),
        [coordinates, ..] => like_the_papers(solver, system.clone(), Dynamic(coordinates)),
    };
    stepper.unwrap_or_else(|solver| Box::new(of_any_size(*solver, system)))
}

fn is_kepler(system: &Rc<dyn System>) -> bool {
    (system.as_ref() as &dyn Any).is::<Kepler>()
}

/// The shapes of cGP(2), irk4 and glm4. Any other shape gets the solver back.
fn like_the_papers<F: Field, D: Size>(
    solver: Solver,
    field: F,
    coordinates: D,
) -> Result<Box<dyn Stepper>, Box<Solver>> {
    let (none, one) = (Fixed::<0>, Fixed::<1>);
    match solver.counts() {
        [_, 1, 1, 1, 0] => Ok(boxed(solver, field, (coordinates, one, one, one, none))),
        [_, 1, 1, 0, 0] => Ok(boxed(solver, field, (coordinates, one, one, none, none))),
        [_, 3, 1, 1, 1] => Ok(boxed(solver, field, (coordinates, Fixed::<3>, one, one, one))),
        _ => Err(Box::new(solver)),
    }
}

fn boxed<F: Field, Z: Shape>(solver: Solver, field: F, shape: Z) -> Box<dyn Stepper> {
    Box::new(Implicit::new(solver, field, shape))
}

type AnySize = Implicit<Rc<dyn System>, (Dynamic, Dynamic, Dynamic, Dynamic, Dynamic)>;

fn of_any_size(solver: Solver, system: Rc<dyn System>) -> AnySize {
    let shape = solver.counts().map(Dynamic).into();
    Implicit::new(solver, system, shape)
}

/// Solves single steps for their whole stage values, momenta included.
pub struct StageSolver(AnySize);

impl StageSolver {
    pub fn new(tableau: &Tableau, system: &Rc<dyn System>, h: f64) -> Self {
        let system: Rc<dyn System> = Rc::new(FirstOrder(system.clone()));
        let options = Options { stage_tolerance: 1e-12, ..Options::default() };
        Self(of_any_size(Solver::new(Scheme::runge_kutta(tableau, false), None, &system, None, h, options), system))
    }

    /// The values of some stages, none of them an explicit first one, in a step of `stretch` · h from `y`.
    pub fn stage_values(&mut self, y: &[f64], stretch: f64, stages: &[usize]) -> Option<Vec<Vec<f64>>> {
        self.0.start(y);
        self.0.stretch(stretch);
        self.0.step(&mut y.to_vec()).ok()?;
        Some(stages.iter().map(|&stage| self.0.stage_value(stage)).collect())
    }
}
