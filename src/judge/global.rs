//! The verdict on the global error. It is never called bounded, because a phase error that is hidden now still grows.

use super::invariant::SIZEABLE;
use super::series::{ENOUGH_PERIODS, ErrorSeries, LEAST_GROWTH_EXPONENT};
use super::{Cause, Judgement, Verdict, early_end};
use crate::measure::history::Bin;
use crate::run::Run;

/// Beyond this fraction of the motion's size an error levels off, and no longer shows its law.
const SATURATING: f64 = 0.5;
/// An error with no clean exponent still counts as growing if it has doubled since this fraction of the run.
const EARLY_FRACTION: f64 = 1.0 / 16.0;
/// For this many periods the error is still in its first rise, which says nothing of its growth.
const FIRST_RISE_PERIODS: f64 = 2.0;
/// While the time doubles, t⁴ grows by this factor. No method's error follows a higher power.
const FASTEST_POWER_GROWTH: f64 = 16.0;
/// An exponential also grows by this factor in each half of that time, which a single jump does not.
const GROWTH_IN_EACH_HALF: f64 = 1.5;

/// The history holds squared errors, so sizes are squared before they are compared with it.
pub fn judged(run: &Run) -> Judgement {
    let (squares, size) = (ErrorSeries::of(&run.global.history, run), size(run));
    let unsaturated = squares.below((SATURATING * size).powi(2));
    let exponent =
        unsaturated.exponent().map(|of_square| 0.5 * of_square).filter(|&power| power > LEAST_GROWTH_EXPONENT);
    if let Some(t) = run.global.departure.left_at {
        let cause = if is_lost_to_chaos(run, t) { Cause::Chaos } else { Cause::LeftPath };
        return Judgement::lost(t, cause, exponent);
    }
    let early = (EARLY_FRACTION * squares.end()).max(FIRST_RISE_PERIODS * squares.period);
    let has_doubled = squares.peak().sqrt() > 2.0 * squares.peak_by(early).sqrt();
    // The floor is generous. An error under it that follows a clean power of t is more likely the method's own.
    let floor = if exponent.is_some() { run.global.least_floor() } else { run.global.floor(run.relative_floor()) };
    match early_end(run) {
        Some(t) => Judgement::lost(t, Cause::Ended, exponent),
        None if squares.bins.is_empty() => Judgement::of(Verdict::Undecided, None),
        None if squares.peak().sqrt() <= floor => Judgement::of(Verdict::RoundOff, None),
        None if is_exponential(&unsaturated) => Judgement::of(Verdict::Exponential, None),
        None if squares.periods() >= ENOUGH_PERIODS && (exponent.is_some() || has_doubled) => {
            Judgement::of(Verdict::Growing, exponent)
        }
        None => Judgement::of(Verdict::Undecided, None),
    }
}

/// Whether the motion, and not the method, has magnified the error. That takes time, and a method's own instability
/// spoils the energy first.
fn is_lost_to_chaos(run: &Run, left_at: f64) -> bool {
    let unsaturated = ErrorSeries::of(&run.global.history, run).below((SATURATING * size(run)).powi(2));
    let has_kept_energy = run.energy.as_ref().is_none_or(|energy| {
        let until_then = energy.history.bins.iter().take_while(|bin| bin.tick <= unsaturated.end());
        !unsaturated.bins.is_empty()
            && until_then.map(Bin::peak).fold(0.0, f64::max) < SIZEABLE * energy.motion_energy()
    });
    // The reference starts from round-off, so an exponential shows in the run's own error long before it does there.
    let is_magnified = run
        .global
        .reference()
        .is_some_and(|reference| reference.is_sensitive || (run.energy.is_some() && is_exponential(&unsaturated)));
    has_kept_energy && is_magnified && left_at > FIRST_RISE_PERIODS * run.trajectory.survey.period()
}

/// A motion that does not repeat, or that a drive may pump up, is as large as the way that it has gone.
pub fn size(run: &Run) -> f64 {
    let (problem, scales) = (run.trajectory.problem(), run.trajectory.survey.scales());
    let reached = run.global.true_state().filter(|_| scales.period.is_none() || problem.layout.has_time);
    scales.size.max(reached.map_or(0.0, |y| problem.layout.squared_distance(&y, &problem.start).sqrt()))
}

/// Whether the error has grown faster than any power over the second half of the time.
fn is_exponential(squares: &ErrorSeries) -> bool {
    let [half, later, last] = [0.5, 0.75, 1.0].map(|fraction| squares.peak_by(fraction * squares.end()).sqrt());
    squares.periods() >= FIRST_RISE_PERIODS
        && last > FASTEST_POWER_GROWTH * half
        && later > GROWTH_IN_EACH_HALF * half
        && last > GROWTH_IN_EACH_HALF * later
}
