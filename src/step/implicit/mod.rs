//! One stepper for cGP, Gauss, the general linear methods and pasted implicit tableaus, so all get the same care.
//!
//! # From the paper's cGP(2) to the loop that runs
//!
//! Section 2.1.2 of the paper has two equations for U¹, the value in the middle of a step, and U², the value at its
//! end. Here its mass matrix M is the identity and F does not depend on t, so with Fʲ = F(Uʲ) they are
//!
//! ```text
//! U¹ = ½U⁰ + ½U² + h/8 (F⁰ − F²)
//! U² = U⁰ + h/6 (F⁰ + 4F¹ + F²).
//! ```
//!
//! The paper puts the first into the second, and iterates U² ← G²(U²). The code solves the same equations, after
//! four changes of form. Those leave the solution as it is, though the iterates on the way to it differ.
//!
//! 1. **A tableau.** Putting the second equation into the first gives U¹ = U⁰ + h (5/24 F⁰ + 1/3 F¹ − 1/24 F²). That
//!    is a Runge–Kutta method, Lobatto IIIA, with the stages U⁰, U¹ and U². `method::galerkin` computes this tableau.
//! 2. **F⁰ is known.** It is the F² of the step before ("first same as last", `fsal` in the code), so only U¹ and U²
//!    are unknown. [`Scheme`] moves its column, (5/24, 1/6), out of the matrix.
//! 3. **Weighted slopes.** [`Scheme`] then takes Lʲ = h bⱼ Fʲ for the slopes, with b = (1/6, 2/3, 1/6). The
//!    coefficients become short binary fractions, which are free of rounding:
//!
//!    ```text
//!    U¹ = U⁰ + 5/4 L⁰ + 1/2 L¹ − 1/4 L²
//!    U² = U⁰ +     L⁰ +     L¹ +     L².
//!    ```
//!
//! 4. **Positions alone.** If q′ = v and v′ = a(q), the stage velocities are substituted too. The unknowns are then
//!    the two stage positions, and each sweep shrinks their error by O(h²) in place of O(h). With Lʲ = h² bⱼ a(Qʲ),
//!
//!    ```text
//!    Q¹ = q + ½hv + 3/8 L⁰ + 1/8 L¹ − 1/8 L²
//!    Q² = q +  hv +     L⁰ + 1/2 L¹,           hv ← hv + L⁰ + L¹ + L².
//!    ```
//!
//! One step is `FixedPoint::step`, in `fixed_point.rs`. `guess` extrapolates L¹ and L² from earlier steps, and
//! works out the terms in U⁰ and L⁰. `iterate` sweeps: it evaluates F at U¹ and U² together, in the two lanes of a SIMD
//! pair, and recomputes both from the equations of point 3 or 4, until they repeat to the bit or stall at round-off.
//! `update` adds the step's
//! increment to U⁰ as a compensated sum, and keeps L² as the next L⁰. The test at the end of this file holds that loop
//! to the paper's iteration, written as printed.
//!
//! # The other files
//!
//! `solver` starts the loop, and takes over where the iteration does not contract. Its `fallback` then uses `newton`, and `branch`
//! tells the method's own root from spurious ones. `metered` counts their work, and pauses it.
//! `predictor` makes the guess, and `tile` multiplies two slopes into two stages.
//! `collocation` takes the long Gauss steps of the reference solution.

mod branch;
pub mod collocation;
mod fallback;
mod fixed_point;
mod metered;
mod newton;
mod predictor;
mod scheme;
mod solver;
mod tile;

use super::dense_output::Polynomial;
use super::{Options, StepFailure, Stepper};
use crate::method::general_linear::GeneralLinear;
use crate::method::tableau::Tableau;
use crate::problem::system::{Structure, System, Unstructured};
use scheme::Scheme;
use solver::Solver;
use std::rc::Rc;

/// Stages that are only drawn need not be solved to the last bit.
const DENSE_OUTPUT_TOLERANCE: f64 = 1e-12;

/// `degree` is that of the method's collocation or Galerkin polynomial, which serves as its dense output, if it has one.
pub fn runge_kutta(
    tableau: &Tableau,
    degree: Option<usize>,
    system: &Rc<dyn System>,
    h: f64,
    options: Options,
) -> Box<dyn Stepper> {
    let masses = inverse_masses(system);
    let mut solver = Solver::new(Scheme::runge_kutta(tableau, masses.is_some()), None, system, masses, h, options);
    solver.polynomial = degree.map(|degree| Rc::new(Polynomial::new(tableau, degree)));
    Box::new(solver)
}

pub fn general_linear(method: &GeneralLinear, system: &Rc<dyn System>, h: f64, options: Options) -> Box<dyn Stepper> {
    let masses = inverse_masses(system);
    Box::new(Solver::new(Scheme::general_linear(method, masses.is_some()), Some(method), system, masses, h, options))
}

fn inverse_masses(system: &Rc<dyn System>) -> Option<Vec<f64>> {
    let Structure::Mechanical { inverse_masses } = system.structure() else { return None };
    Some(inverse_masses)
}

/// Solves single steps for their whole stage values, momenta included.
pub struct StageSolver(Solver);

impl StageSolver {
    pub fn new(tableau: &Tableau, system: &Rc<dyn System>, h: f64) -> Self {
        let system: Rc<dyn System> = Rc::new(Unstructured(system.clone()));
        let options = Options { stage_tolerance: DENSE_OUTPUT_TOLERANCE, ..Options::default() };
        Self(Solver::new(Scheme::runge_kutta(tableau, false), None, &system, None, h, options))
    }

    /// The values of some stages in a step of length `step_factor` · h from `y`. Stages are numbered as in the tableau.
    pub fn stage_values(
        &mut self,
        y: &[f64],
        step_factor: f64,
        stages: &[usize],
    ) -> Result<Vec<Vec<f64>>, StepFailure> {
        self.0.start(y);
        self.0.set_step_factor(step_factor);
        self.0.step_from(0.0, f64::INFINITY, &mut y.to_vec())?;
        Ok(stages.iter().map(|&stage| self.0.stage_value(stage).unwrap_or_else(|| y.to_vec())).collect())
    }
}

#[cfg(test)]
mod tests {
    use crate::method::galerkin::cgp;
    use crate::numeric::distance_squared;
    use crate::problem::Problem;
    use crate::step::{Options, stepper};
    use crate::testing::problem;

    /// One step of cGP(2), as section 2.1.2 of the paper prints it.
    fn step_as_printed(problem: &Problem, u0: &[f64], h: f64) -> Vec<f64> {
        let (f, entries) = (|u: &[f64]| problem.field(u), || 0..u0.len());
        let f0 = f(u0);
        let g1 = |u2: &[f64]| -> Vec<f64> {
            let f2 = f(u2);
            entries().map(|i| 0.5 * u0[i] + 0.5 * u2[i] + h / 8.0 * (f0[i] - f2[i])).collect()
        };
        let g2 = |u2: &[f64]| -> Vec<f64> {
            let (f1, f2) = (f(&g1(u2)), f(u2));
            entries().map(|i| u0[i] + h / 6.0 * (f0[i] + 4.0 * f1[i] + f2[i])).collect()
        };
        // At these steps sixty iterations converge to the last bit.
        (0..60).fold(u0.to_vec(), |u2, _| g2(&u2))
    }

    /// The first problem is solved for its positions alone, and the second for its whole state.
    #[test]
    fn the_solver_takes_the_steps_of_the_papers_iteration() {
        for (problem, h) in [(problem("kepler&e=0.5"), 0.05), (problem("double-pendulum"), 0.02)] {
            let mut solver = stepper(&cgp(2), &problem.system, h, Options::default());
            let (mut solved, mut printed) = (problem.start.clone(), problem.start.clone());
            solver.start(&problem.start);
            for step in 0..50 {
                solver.step(&mut solved).unwrap();
                printed = step_as_printed(&problem, &printed, h);
                assert!(distance_squared(&solved, &printed).sqrt() < 1e-13, "{} at step {step}", problem.spec.id);
            }
        }
    }

    #[test]
    fn the_scheme_has_the_coefficients_that_the_derivation_gives() {
        let crate::method::Coefficients::RungeKutta(tableau) = cgp(2).coefficients else { panic!("not a tableau") };
        let scheme = super::Scheme::runge_kutta(&tableau, false);
        let [of_first_slope, _] = scheme.fsal.unwrap();
        assert_eq!(scheme.a, [[0.5, -0.25], [1.0, 1.0]]);
        assert!(distance_squared(&of_first_slope, &[1.25, 1.0]).sqrt() < 1e-15);

        let scheme = super::Scheme::runge_kutta(&tableau, true);
        let [of_first_slope, _] = scheme.fsal.unwrap();
        assert_eq!(
            (scheme.u, scheme.a),
            (vec![vec![1.0, 0.5], vec![1.0, 1.0]], vec![vec![0.125, -0.125], vec![0.5, 0.0]])
        );
        assert!(distance_squared(&of_first_slope, &[0.375, 1.0]).sqrt() < 1e-15);
    }
}
