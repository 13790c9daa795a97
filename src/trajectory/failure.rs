//! Why a run ended early: a step left the finite numbers, jumped over a singularity, or could not be taken.

use super::{Steps, Trajectory};
use crate::numeric::{extremes, total_magnitude};
use crate::problem::Problem;
use crate::problem::system::Singularity;
use crate::step::StepFailure;
use crate::step::dense_output::Step;
use crate::survey::Survey;

/// Beyond this a squared error would overflow, so the state counts as infinite.
pub const LARGEST: f64 = 1e150;
/// A step that changes H by this fraction may have jumped over a singularity, so its path is searched for one.
const SUSPICIOUS_JUMP: f64 = 0.01;
/// An energy error below this fraction of the terms of H shows that the method still follows the motion.
const ACCURATE_ENERGY: f64 = 0.01;
/// A run that stops within this many steps of an event in the true motion has stopped because of it.
const NEARBY_STEPS: f64 = 4.0;
/// The pilot run's time of a blow-up is good to about this fraction.
const BLOW_UP_ACCURACY: f64 = 0.001;
/// A singularity is sought this many ticks ahead. The short distances serve an adaptive method, whose last steps are tiny.
const TICKS_AHEAD: [f64; 3] = [2.0, 1e-4, 1e-8];

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// The true motion reaches infinity at this time.
    BlowUp { t: f64 },
    /// The run met a singularity. It is avoidable if the true motion goes on past that time.
    Singular { singularity: Singularity, is_avoidable: bool },
    /// A typed step-size function has the value g, either at the last state or just ahead of it.
    BadStepSize { g: f64, is_ahead: bool },
    /// The state or its energy is infinite or NaN.
    NotFinite,
    /// The state passed [`LARGEST`] while its energy was still right, so the growth is the motion's own.
    MotionTooLarge,
    /// The state passed [`LARGEST`] through the method's error.
    StateTooLarge,
    /// The stepper could not take the step, and nothing in the motion explains that.
    Step(StepFailure),
}

impl Failure {
    /// Whether the true motion ends so too, and any method would stop there.
    pub fn is_of_motion(&self) -> bool {
        matches!(self, Self::BlowUp { .. } | Self::Singular { is_avoidable: false, .. } | Self::MotionTooLarge)
    }
}

/// The change of H within one step beyond which the step is checked for a singularity.
pub(super) fn suspicious_jump(survey: &Survey) -> f64 {
    let problem = &survey.problem;
    let size = problem.energy_unit().unwrap_or_else(|| problem.energy_sensitivity(&problem.start));
    SUSPICIOUS_JUMP * size.max(survey.driven_energy())
}

/// The index of the first step that is not valid, and what is wrong with it.
pub(super) fn first_invalid_step(steps: &Steps, suspicious_jump: f64) -> Option<(usize, Failure)> {
    let (trajectory, changes) = (steps.trajectory, steps.energy_changes);
    let [low, high] = extremes(changes);
    let is_calm = high.max(trajectory.energy_change) - low.min(trajectory.energy_change) <= suspicious_jump;
    if is_calm && total_magnitude(changes) + total_magnitude(steps.states) < LARGEST {
        return None;
    }
    let are_finite = |values: &[f64]| values.iter().all(|x| x.abs() < LARGEST);
    (0..steps.count()).find_map(|i| {
        let (Step { from, to, .. }, tick) = (steps.step(i), steps.ticks[i]);
        let crossed = || Some(singular(trajectory, tick, trajectory.problem().system.singularity_between(from, to)?));
        if !(are_finite(to) && are_finite(&changes[i..=i])) {
            let known = blow_up_near(trajectory, tick)
                .or_else(|| are_finite(to).then(crossed)?)
                .or_else(|| singularity_ahead(trajectory, tick, from));
            return Some((i, known.unwrap_or_else(|| overflow(trajectory.problem(), to, changes[i]))));
        }
        let before = if i == 0 { trajectory.energy_change } else { changes[i - 1] };
        Some((i, ((changes[i] - before).abs() > suspicious_jump).then(crossed)??))
    })
}

/// Why the stepper could not take the trajectory's next step.
pub(super) fn why_no_step(trajectory: &Trajectory, cause: StepFailure) -> Failure {
    blow_up_near(trajectory, trajectory.tick)
        .or_else(|| singularity_ahead(trajectory, trajectory.tick, &trajectory.state))
        .or_else(|| trajectory.is_step_controlled().then(|| bad_step_size(trajectory))?)
        .unwrap_or(Failure::Step(cause))
}

/// Whether both the true motion and the run have blown up. Slow steps are then not worth waiting for.
pub(super) fn is_hopeless(trajectory: &Trajectory) -> bool {
    let problem = trajectory.problem();
    blow_up_near(trajectory, trajectory.tick).is_some()
        && trajectory.energy_change.abs() > problem.energy_sensitivity(&problem.start)
}

/// A run that stops near the true motion's end, or after it, would stop at any step.
fn blow_up_near(Trajectory { survey, h, .. }: &Trajectory, tick: f64) -> Option<Failure> {
    let is_near = |end: &f64| tick > 0.0 && (tick + NEARBY_STEPS) * h >= (1.0 - BLOW_UP_ACCURACY) * end;
    survey.scales().blow_up.filter(is_near).map(|t| Failure::BlowUp { t })
}

/// Stages that stray to where a typed function has no value fail like any others, so this looks a step ahead too.
fn bad_step_size(Trajectory { survey, h, state, .. }: &Trajectory) -> Option<Failure> {
    [(0.0, false), (*h, true)].into_iter().find_map(|(ahead, is_ahead)| {
        Some(Failure::BadStepSize { g: survey.problem.bad_step_size(state, ahead)?, is_ahead })
    })
}

/// A singularity that lies straight ahead of a state explains why the step from there failed.
fn singularity_ahead(trajectory: &Trajectory, tick: f64, y: &[f64]) -> Option<Failure> {
    let (problem, h) = (trajectory.problem(), trajectory.h);
    let field = problem.field(y);
    let ahead = |ticks: f64| y.iter().zip(&field).map(|(y, slope)| y + ticks * h * slope).collect::<Vec<f64>>();
    let singularity = TICKS_AHEAD.into_iter().find_map(|ticks| problem.system.singularity_between(y, &ahead(ticks)))?;
    Some(singular(trajectory, tick, singularity))
}

/// A long step can jump a barrier that turns the true motion back, and then meet a singularity behind it.
fn singular(Trajectory { survey, h, .. }: &Trajectory, tick: f64, singularity: Singularity) -> Failure {
    let is_avoidable = (0.0..survey.scales().valid_until).contains(&((tick + NEARBY_STEPS) * h));
    Failure::Singular { singularity, is_avoidable }
}

fn overflow(problem: &Problem, y: &[f64], energy_change: f64) -> Failure {
    if !(y.iter().all(|x| x.is_finite()) && energy_change.is_finite()) {
        Failure::NotFinite
    } else if energy_change.abs() < ACCURATE_ENERGY * problem.energy_sensitivity(y) {
        Failure::MotionTooLarge
    } else {
        Failure::StateTooLarge
    }
}
