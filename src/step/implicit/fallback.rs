//! What the solver does where the iteration fails or is in doubt: Newton's method, and the check of a root.
//!
//! One such step can take long, so it pauses, and is given up in the end.

use super::branch::Equations;
use super::metered::Metered;
use super::newton::{MOST_UNKNOWNS, Newton};
use crate::platform::resumable::Resumable;
use crate::step::StepFailure;

/// A step that has paused this often has taken about half a second. No run could afford many, so it counts as hopeless.
const MOST_PAUSES: u32 = 100;

pub struct Solved {
    /// One stage after another. It is `None` if the method's own root was not found.
    pub stages: Option<Vec<f64>>,
    /// Those of Newton's method. A check that only confirms a root costs none.
    pub evaluations: f64,
    pub newton: Newton,
    pub work_since_pause: f64,
}

/// The work on a step that has paused, and how often it has.
#[derive(Default)]
pub struct Unfinished(Option<(Resumable<'static, Solved>, u32)>);

/// A checkpoint begins that work again, and gets the same result.
impl Clone for Unfinished {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl Unfinished {
    pub fn is_idle(&self) -> bool {
        self.0.is_none()
    }

    pub fn begin(&mut self, work: impl Future<Output = Solved> + 'static) {
        self.0 = Some((Resumable::new(work), 0));
    }

    pub fn resume(&mut self) -> Result<Solved, StepFailure> {
        let (mut work, pauses) =
            self.0.take().filter(|(_, pauses)| *pauses < MOST_PAUSES).ok_or(StepFailure::Stages)?;
        let solved = work.resume();
        self.0 = solved.is_none().then_some((work, pauses + 1));
        solved.ok_or(StepFailure::Paused)
    }
}

/// Keeps the stages that the iteration has found, if they are the root that is connected to h = 0.
pub async fn checked(equations: Equations, g: Metered, x: Vec<f64>, tolerance: f64, newton: Newton) -> Solved {
    g.pause_if_due().await;
    let is_on_branch =
        equations.are_linear(&g, &x) || equations.follow(&g).await.is_some_and(|root| root.is(&x, tolerance));
    Solved { stages: is_on_branch.then_some(x), evaluations: 0.0, newton, work_since_pause: g.work_since_pause.get() }
}

/// Solves X = base + A g(X) from the guess `x`. If that gives another root, it starts again from the method's own.
pub async fn by_newton(
    equations: Equations,
    g: Metered,
    base: Vec<f64>,
    mut x: Vec<f64>,
    mut newton: Newton,
) -> Solved {
    let mut evaluations = 0.0;
    let is_solved = 'solving: {
        if x.len() > MOST_UNKNOWNS {
            break 'solving false;
        }
        let has_converged = newton.solve(&g, &equations.a, &base, &mut x).await;
        evaluations = g.evaluations.get();
        if has_converged && equations.are_linear(&g, &x) {
            break 'solving true;
        }
        let Some(root) = equations.follow(&g).await else { break 'solving false };
        if has_converged && root.is(&x, 0.0) {
            break 'solving true;
        }
        (x, newton) = (root.stages.clone(), Newton::default());
        let has_converged = newton.solve(&g, &equations.a, &base, &mut x).await;
        evaluations = g.evaluations.get();
        has_converged && root.is(&x, 0.0)
    };
    Solved { stages: is_solved.then_some(x), evaluations, newton, work_since_pause: g.work_since_pause.get() }
}
