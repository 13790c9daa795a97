//! Says what an error does, from its history alone: never from what the method is known to do. See docs/verdicts.md.

pub mod chaos;
pub mod close_encounter;
mod drift;
pub mod fate;
mod global;
mod invariant;
pub mod outcome;
pub mod reversibility;
pub mod series;
#[cfg(test)]
mod tests;

use crate::measure::energy::EnergyError;
use crate::measure::history::History;
use crate::problem::{EnergyKind, Problem};
use crate::run::Run;
use invariant::{Invariant, SIZEABLE};
use serde::{Deserialize, Serialize};
use series::ErrorSeries;

/// Another invariant has no estimate of its own rounding, so it is allowed this many times that of the energy.
const INVARIANT_FLOOR_FACTOR: f64 = 10.0;

/// A run that is this many times as far from the start as the true motion ever gets has escaped.
const ESCAPED: f64 = 10.0;

/// What an error does over a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The run is too short to tell.
    Undecided,
    /// Rounding alone explains the error.
    RoundOff,
    /// It oscillates, and no drift can be found under the oscillation.
    Bounded,
    /// It grows like a power of t, or drifts.
    Growing,
    /// It grows like eᶜᵗ.
    Exponential,
    /// The run no longer resembles the solution: it has escaped, stopped, or left the true path altogether.
    Lost,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The run ended early, and has a reason of its own.
    Ended,
    /// It gained about as much energy as the motion has.
    Gained,
    /// It lost most of the motion's energy.
    Drained,
    /// It has run far away from a true motion that is bounded.
    Escaped,
    /// Its global error grew to the size of the motion.
    LeftPath,
    /// It did so because the motion magnifies any error exponentially.
    Chaos,
    /// It went on after the true motion had reached infinity.
    Outlived,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loss {
    pub t: f64,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Judgement {
    pub verdict: Verdict,
    /// Of t, where the error follows one power. For a lost run it is that of the way there.
    pub exponent: Option<f64>,
    /// Present exactly when the verdict is [`Verdict::Lost`].
    pub loss: Option<Loss>,
}

impl Judgement {
    fn of(verdict: Verdict, exponent: Option<f64>) -> Self {
        Self { verdict, exponent, loss: None }
    }

    fn lost(t: f64, cause: Cause, exponent: Option<f64>) -> Self {
        Self { verdict: Verdict::Lost, exponent, loss: Some(Loss { t, cause }) }
    }
}

/// When the run ended, if it ended early.
fn early_end(run: &Run) -> Option<f64> {
    run.trajectory.failure.as_ref().map(|_| run.trajectory.time())
}

/// It is `None` if the system has no energy.
pub fn energy(run: &Run) -> Option<Judgement> {
    let energy = run.energy.as_ref()?;
    let invariant = Invariant {
        series: ErrorSeries::of(&energy.history, run),
        scale: energy.motion_energy(),
        orientation: run.trajectory.survey.scales().orientation,
        // A drive may pump the motion up far beyond this energy, and the error that comes with that is no beat.
        largest_beat: largest_beat(run, run.trajectory.survey.scales().energy),
        floor: energy.absolute_floor(),
        is_round_off: energy.is_round_off(),
    };
    Some(match (outlived(run, energy), early_end(run)) {
        (Some(t), None) => Judgement::lost(t, Cause::Outlived, None),
        (Some(t), Some(_)) => Judgement::lost(t, Cause::Ended, None),
        (None, early_end) => match invariant.judged(early_end) {
            Judgement { verdict: Verdict::Undecided | Verdict::Bounded | Verdict::Growing, .. } if has_escaped(run) => {
                Judgement::lost(run.trajectory.time(), Cause::Escaped, None)
            }
            // The error of a balance adds up in the work, while friction keeps the motion itself on its path.
            Judgement { loss: Some(Loss { cause: Cause::Gained | Cause::Drained, .. }), exponent, .. }
                if run.trajectory.problem().energy_kind() == Some(EnergyKind::Balance) =>
            {
                Judgement::of(Verdict::Growing, exponent)
            }
            judgement => judgement,
        },
    })
}

/// When the true motion reached infinity, if the run is past that. Such a motion has no energy to measure errors by.
/// Near a separatrix the pilot run can be wrong, so the run itself must have blown up too.
fn outlived(run: &Run, energy: &EnergyError) -> Option<f64> {
    let problem = run.trajectory.problem();
    let end = run.trajectory.survey.scales().blow_up.filter(|&end| run.trajectory.time() > end)?;
    (energy.history.largest_magnitude() > problem.energy_sensitivity(&problem.start)).then_some(end)
}

/// Near the rim of a well a small gain of energy is enough to leave it. An angle that goes round has not escaped, and
/// a motion with several frequencies may go further than the pilot run saw.
fn has_escaped(Run { trajectory, .. }: &Run) -> bool {
    let (problem, survey) = (trajectory.problem(), &trajectory.survey);
    let distance = problem.layout.squared_distance(&trajectory.state, &problem.start).sqrt();
    !may_beat(problem)
        && survey.scales().extent.is_some_and(|extent| extent > 0.0 && distance > ESCAPED * extent)
        && survey.section().is_ok_and(|section| section.circle.is_none())
}

/// A motion in a plane, or one with an exact period, has no second frequency to beat against.
fn may_beat(problem: &Problem) -> bool {
    problem.start.len() > 2 && problem.period().is_none()
}

fn largest_beat(run: &Run, scale: f64) -> f64 {
    if may_beat(run.trajectory.problem()) { SIZEABLE * scale } else { 0.0 }
}

/// The verdict on another invariant, whose changes are measured relative to its size.
pub fn invariant(run: &Run, history: &History) -> Judgement {
    let floor = INVARIANT_FLOOR_FACTOR * run.relative_floor();
    Invariant {
        series: ErrorSeries::of(history, run),
        scale: 1.0,
        orientation: 1.0,
        largest_beat: largest_beat(run, 1.0),
        floor,
        is_round_off: history.largest_magnitude() <= floor,
    }
    .judged(early_end(run))
}

/// `None` where it is not measured.
pub fn global(run: &Run) -> Option<Judgement> {
    run.global.is_measured().then(|| global::judged(run))
}

/// When and why the run was lost. The energy's account comes first, as a wrong energy explains a wrong place.
pub fn loss(run: &Run) -> Option<Loss> {
    energy(run).and_then(|judgement| judgement.loss).or_else(|| global(run)?.loss)
}

/// Whether the reference or the run has shown that the motion magnifies errors exponentially.
pub fn shows_chaos(run: &Run) -> bool {
    run.global.reference().is_some_and(|reference| reference.is_sensitive)
        || global(run).and_then(|judgement| judgement.loss).is_some_and(|loss| loss.cause == Cause::Chaos)
}
