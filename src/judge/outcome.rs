//! The measured facts about one run that a headline or a chart's label reports.

use super::close_encounter::VariableStepTrial;
use super::fate::{Fate, fate};
use super::series::{ErrorSeries, Trend};
use super::{Cause, Verdict};
use crate::method::Method;
use crate::method::amplification::decay_limit;
use crate::method::imaginary_axis::stable_intervals;
use crate::numeric::norm;
use crate::problem::EnergyKind;
use crate::run::Run;
use crate::survey::spectrum::frequency;
use crate::trajectory::Trajectory;
use crate::trajectory::failure::Failure;

/// An error in the whole state counts from this fraction of the motion's size, even where the positions do not show it.
const NOTABLE: f64 = 0.1;
/// The momenta are lost at an error of this fraction of that size. That counts if it is before this fraction of the time
/// at which the positions are.
const LOST_MOMENTA: f64 = 0.5;
const LONG_BEFORE: f64 = 0.1;
/// A length that should be fixed is reported once it has changed by this fraction, which is about a pixel in the scene.
const NOTICED_LENGTH: f64 = 0.01;
/// A change of this fraction of the energy is large: it may be the cause of what follows, and the energy is not kept.
pub const LARGE: f64 = 0.25;
/// An error that has grown by less than this factor in the second half of the time has levelled off, and is no drift.
const STILL_GROWING: f64 = 1.1;
/// One that has grown by this factor is worth a remark. A linear drift under an oscillation of its own size does so.
const RISING: f64 = 1.3;
/// A fluctuation may do so too. So the means of this many stretches must lie on a line, to this fraction of its rise.
const TREND_WINDOWS: usize = 6;
const STEADY: f64 = 0.2;
/// The energy has changed, and does not just swing, if from this fraction of the time on its error never falls below
/// the second fraction of the largest until then, and it ends on at least that fraction of the largest of all.
const LATE: f64 = 0.5;
const NEAR_PEAK: f64 = 0.5;
/// A run has blown up once it has gained this many times the motion's energy. With no energy, its size serves.
const BLOWN_UP: f64 = 100.0;

/// A method with no limit above this is unstable at any step, as Euler's is on an oscillation. Its step is then not to blame.
const LEAST_LIMIT: f64 = 1e-3;

pub struct Outcome {
    /// Why the run has ended, or has ceased to mean anything.
    pub end: Option<End>,
    /// It is `None` where the global error is not measured.
    pub path: Option<PathOutcome>,
    pub fate: Option<Fate>,
    /// It is `None` if the system has no energy.
    pub energy: Option<EnergyOutcome>,
    /// What has become of the problem's fixed length, such as a rod's, as a multiple of it. It is `None` unless that shows.
    pub length: Option<f64>,
    /// Whether it has failed through the method, and not through the motion.
    pub needs_shorter_step: bool,
}

#[derive(Clone, PartialEq)]
pub enum End {
    /// The true motion reaches infinity at this time.
    Infinity {
        t: f64,
    },
    /// It has blown up, and h times the fastest rate is past the method's stability limit. That rate is of an oscillation,
    /// or else of a decay.
    Unstable {
        h_rate: f64,
        limit: f64,
        is_decay: bool,
    },
    Stopped {
        t: f64,
        failure: Failure,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum PathOutcome {
    /// It had left the true path by this time. Its momenta may have done so long before.
    Left { t: f64, in_momenta: Option<f64> },
    /// Its positions have been off by this fraction of the motion's size, which is enough to see.
    Off { fraction: f64 },
    /// Its positions have not, but with its momenta it has been off by this much.
    OffInMomenta { distance: f64 },
    /// It is on the path, after an early error of this size that has died away.
    Back { distance: f64 },
    /// Its largest error is this.
    On { distance: f64 },
    /// The reference is not accurate enough to measure its error. It shows the true path until the time given, if not to the end.
    Unmeasured { until: Option<f64> },
}

/// From the most striking to the least.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum EnergyChange {
    Gained,
    Lost,
    Within,
    RoundOff,
}

#[derive(Clone, Copy)]
pub struct EnergyOutcome {
    pub change: EnergyChange,
    /// How much was gained or lost, or else the largest error. It is absolute.
    pub size: f64,
    /// Whether the first large change, if there was one, was a gain or a loss. A blow-up or an ejection may reverse it.
    pub first_change: Option<EnergyChange>,
    pub verdict: Verdict,
    /// The size of the error at the last step.
    pub last: f64,
    /// Whether the largest error has risen markedly in the second half of the time, whatever the verdict.
    pub is_rising: bool,
    /// The energy beside which that size is small or large. Under a drive it is what the drive has put in.
    pub scale: f64,
}

impl Outcome {
    pub fn of(run: &Run, trial: &VariableStepTrial) -> Self {
        let energy = energy(run);
        let fate = fate(run, energy.is_some_and(|energy| energy.change == EnergyChange::Lost));
        let end = end(run, trial);
        let needs_shorter_step = match &end {
            Some(End::Infinity { .. }) => false,
            Some(End::Stopped { failure, .. }) => {
                !failure.is_of_motion() && !matches!(failure, Failure::BadStepSize { .. })
            }
            Some(End::Unstable { .. }) => true,
            None => fate.is_some() || has_blown_up(run) || energy.is_some_and(|energy| energy.verdict == Verdict::Lost),
        };
        Self { needs_shorter_step, end, path: path(run), fate, energy, length: changed_length(run) }
    }
}

pub fn energy(run: &Run) -> Option<EnergyOutcome> {
    let (error, verdict) = (run.energy.as_ref()?, super::energy(run)?.verdict);
    let (series, last) = (ErrorSeries::of(&error.history, run), run.trajectory.energy_change);
    let is_driven = run.trajectory.problem().layout.has_time;
    let is_pumped = is_driven && run.trajectory.survey.scales().may_grow;
    let scale = if is_pumped { error.motion_energy() } else { run.trajectory.survey.energy_scale() };
    let large = LARGE * scale;
    let late = series.since(LATE);
    let stays_away =
        late.is_some_and(|late| late.low.max(-late.high) > NEAR_PEAK * series.peak_by(LATE * series.end()));
    // A drive or friction changes the energy itself, so an error in its balance is not told as a gain or a loss.
    let has_friction = run.trajectory.problem().energy_kind() == Some(EnergyKind::Balance);
    let is_balanced = has_friction || (is_driven && series.peak() < large);
    let has_changed = verdict != Verdict::Bounded
        && !is_balanced
        && last.abs() > large.min(NEAR_PEAK * series.peak())
        && (stays_away || verdict != Verdict::Undecided);
    let (change, size) = match verdict {
        Verdict::RoundOff => (EnergyChange::RoundOff, series.peak()),
        _ if has_changed => (if last > 0.0 { EnergyChange::Gained } else { EnergyChange::Lost }, last.abs()),
        _ => (EnergyChange::Within, series.peak()),
    };
    let first_large = series.bins.iter().find(|bin| bin.mean().abs() > large);
    let first_change = first_large.map(|bin| if bin.mean() > 0.0 { EnergyChange::Gained } else { EnergyChange::Lost });
    let has_levelled_off = has_changed && series.peak() < STILL_GROWING * series.peak_by(LATE * series.end());
    let verdict = if verdict == Verdict::Growing && has_levelled_off { Verdict::Undecided } else { verdict };
    let means: Vec<[f64; 2]> =
        series.windows(TREND_WINDOWS).iter().map(|window| [window.tick, window.mean()]).collect();
    let is_rising = series.peak() > RISING * series.peak_by(LATE * series.end()) && Trend::of(&means).is_steady(STEADY);
    Some(EnergyOutcome { change, size, first_change, verdict, is_rising, last: last.abs(), scale })
}

fn changed_length(Run { trajectory, .. }: &Run) -> Option<f64> {
    let (problem, length) = (trajectory.problem(), trajectory.problem().spec.fixed_length.as_ref()?.at);
    Some(length(&trajectory.state) / length(&problem.start)).filter(|ratio| (ratio - 1.0).abs() > NOTICED_LENGTH)
}

pub fn path(run: &Run) -> Option<PathOutcome> {
    let (distance, size) = (run.global.largest()?, super::global::size(run));
    let squares = ErrorSeries::of(&run.global.history, run);
    let late_error = squares.since(LATE).map_or(0.0, |late| late.peak().sqrt());
    // An error that shrinks only because the whole motion dies away has not recovered.
    let size_now =
        run.global.true_state().map_or(size, |y| size.min(norm(&run.trajectory.problem().layout.physical(&y))));
    let has_recovered = late_error <= NOTABLE * size_now.min(distance) && run.global.reference_end().is_none();
    let departure = &run.global.departure;
    Some(match (departure.left_at, departure.visible_fraction(&run.trajectory.survey)) {
        _ if distance > NOTABLE * size && has_recovered => PathOutcome::Back { distance },
        (Some(t), _) => PathOutcome::Left { t, in_momenta: momenta_lost_by(&squares, size, t) },
        (_, Some(fraction)) => PathOutcome::Off { fraction },
        _ if distance > NOTABLE * size => PathOutcome::OffInMomenta { distance },
        _ => match run.global.reference().filter(|reference| reference.ended.is_some()) {
            Some(reference) => PathOutcome::Unmeasured { until: reference.lost_at },
            None => PathOutcome::On { distance },
        },
    })
}

/// A stiff spring has large momenta and tiny displacements, so its motion can be lost long before the positions show it.
/// This goes back from the time at which they do, for as long as most of each doubling of time has a large error.
fn momenta_lost_by(squares: &ErrorSeries, size: f64, left_at: f64) -> Option<f64> {
    let is_mostly_lost = |&t: &f64| {
        let within = || squares.bins.iter().filter(|bin| (0.5 * t..=t).contains(&(bin.tick * squares.h)));
        2 * within().filter(|bin| bin.mean() > (LOST_MOMENTA * size).powi(2)).count() > within().count()
    };
    let halvings = std::iter::successors(Some(left_at), |t| Some(0.5 * t));
    halvings.take_while(is_mostly_lost).last().filter(|&t| t < LONG_BEFORE * left_at)
}

/// Whether the run has overflowed, or its energy or else its error has grown beyond all measure of the motion.
pub fn has_blown_up(run: &Run) -> bool {
    let is_huge = match &run.energy {
        Some(energy) => run.trajectory.energy_change.abs() > BLOWN_UP * energy.motion_energy(),
        None => run.global.largest().is_some_and(|error| error > BLOWN_UP * super::global::size(run)),
    };
    is_huge || matches!(run.trajectory.failure, Some(Failure::StateTooLarge))
}

fn end(run: &Run, trial: &VariableStepTrial) -> Option<End> {
    let (trajectory, loss) = (&run.trajectory, super::energy(run).and_then(|energy| energy.loss));
    if let Some(&Failure::BlowUp { t }) = trajectory.failure.as_ref() {
        return Some(End::Infinity { t });
    }
    if let Some(loss) = loss.filter(|loss| loss.cause == Cause::Outlived) {
        return Some(End::Infinity { t: loss.t });
    }
    // A close encounter is over too soon for an instability to grow, and a true singularity has no frequency.
    let is_singular = matches!(trajectory.failure, Some(Failure::Singular { is_avoidable: false, .. }));
    let may_be_unstable = has_blown_up(run) && !is_singular && trial.remedy(run).is_none();
    let unstable = may_be_unstable.then(|| instability(run, &trial.choice.method)).flatten();
    unstable.or_else(|| Some(End::Stopped { t: trajectory.time(), failure: trajectory.failure.clone()? }))
}

fn instability(run: &Run, method: &Method) -> Option<End> {
    let Trajectory { survey, h, .. } = &run.trajectory;
    if method.is_adaptive() || method.modifier.is_some() {
        return None;
    }
    let decay = survey.decay_rate();
    let of_decay = || {
        let general = method.coefficients.general_linear().filter(|_| decay > 0.0)?;
        Some(End::Unstable {
            h_rate: h * decay,
            limit: decay_limit(&general, h * decay).filter(|&limit| limit > LEAST_LIMIT)?,
            is_decay: true,
        })
    };
    let of_oscillation = || {
        let (intervals, h_rate) = (stable_intervals(&method.coefficients)?, h * frequency(survey.eigenvalues()));
        let &[_, limit] = intervals.first().filter(|[low, high]| *low == 0.0 && *high > LEAST_LIMIT)?;
        let is_stable = intervals.iter().any(|&[low, high]| (low..=high).contains(&h_rate));
        (!is_stable).then_some(End::Unstable { h_rate, limit, is_decay: false })
    };
    of_decay().or_else(of_oscillation)
}
