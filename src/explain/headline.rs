//! What has happened in a comparison, in a few sentences of measured facts, with the most important first.
//!
//! Methods with the same kind of outcome share a sentence. Those that stopped or blew up come first, then those that
//! have broken a constraint or left the true path, and then the rest by what became of their energy. A verdict of drift is added only where
//! it is sure.

use super::sentence::{Group, Member, figure};
use crate::compare::Comparison;
use crate::judge::outcome::{End, EnergyChange, EnergyOutcome, LARGE, Outcome, PathOutcome};
use crate::judge::{self, Verdict};
use crate::numeric::order::sorted;
use crate::problem::EnergyKind;
use crate::setup::methods::MethodChoice;
use crate::setup::{Fix, Setup};
use crate::survey::well::EnergyBase;
use serde::Serialize;
use std::mem::discriminant;

/// More sentences about methods than this would not be read. The table has the others.
const MOST_SENTENCES: usize = 4;
/// Methods share a figure only if theirs are within this factor. Otherwise the better would be tarred with the worse.
const ALIKE: f64 = 3.0;
/// Bounds on the energy below this fraction, and errors on the true path, are alike within this wider factor.
const NEGLIGIBLE_ENERGY: f64 = 1e-3;
const ALIKE_IF_SMALL: f64 = 10.0;
/// The table's errors are relative to |H₀|. If the base of a percentage differs by this fraction, the headline names it.
const OTHER_BASE: f64 = 0.05;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Headline {
    /// The most important sentence. It stands alone where there is little room.
    pub lead: String,
    pub rest: String,
    /// Variable steps, for the runs that were lost to a close approach.
    pub(crate) offer: Option<Fix>,
    /// Whether a run has failed that a shorter step might save.
    #[serde(rename = "needsShorterStep")]
    pub needs_shorter_step: bool,
}

pub fn headline(comparison: &Comparison) -> Headline {
    let offer = offer(comparison);
    let mut sentences = match super::reversal::sentences(comparison) {
        Some((lead, rest)) => vec![lead, rest],
        None => sentences(comparison, offer.is_some()),
    };
    sentences.extend(super::chaos::sentence(comparison));
    sentences.extend(offer.as_ref().map(|_| "The close approach calls for variable steps.".into()));
    let mut outcomes = comparison.runs.iter().zip(&comparison.trials).map(|(run, trial)| Outcome::of(run, trial));
    let needs_shorter_step = outcomes.any(|outcome| outcome.needs_shorter_step);
    Headline { needs_shorter_step, lead: sentences.remove(0), rest: sentences.join(" ").trim().into(), offer }
}

/// Gives variable steps to each method that needs them, unless it already runs beside such a twin.
fn offer(Comparison { setup, runs, trials, .. }: &Comparison) -> Option<Fix> {
    let has_twin = |lost: &MethodChoice| {
        setup.methods.iter().any(|other| other.method.is_step_controlled() && other.plain_id() == lost.plain_id())
    };
    let (mut items, mut is_changed) = (vec![], false);
    for ((choice, run), trial) in setup.methods.iter().zip(runs).zip(trials) {
        let remedy = if has_twin(choice) { None } else { trial.remedy(run) };
        is_changed |= remedy.is_some();
        let item = remedy.unwrap_or(choice).text();
        if !items.contains(&item) {
            items.push(item);
        }
    }
    is_changed.then(|| Fix { label: "Use variable steps".into(), key: "methods", value: items.join(",") })
}

impl Member<'_> {
    /// Lower ranks are more important.
    fn rank(&self) -> u32 {
        let Outcome { end, path, fate, energy, length, .. } = &self.outcome;
        let of_energy = match (end, energy) {
            (None, Some(energy)) => energy.change as u32,
            (Some(_), Some(energy)) => energy.first_change.unwrap_or(EnergyChange::Within) as u32,
            (_, None) => 0,
        };
        let of_path = match (end, path) {
            (Some(End::Infinity { .. }), _) => return 0,
            (Some(End::Unstable { is_decay, .. }), _) => return 1 + u32::from(*is_decay),
            (Some(End::Stopped { .. }), _) => 1,
            (None, _) if length.is_some() || fate.is_some() => 2,
            (None, Some(PathOutcome::Left { .. })) => 3,
            (None, Some(PathOutcome::Off { .. })) => 4,
            (None, Some(PathOutcome::OffInMomenta { .. })) => 5,
            (None, Some(PathOutcome::Back { .. })) => 6,
            (None, Some(PathOutcome::On { .. })) => 7,
            (None, Some(PathOutcome::Unmeasured { .. })) => 8,
            (None, None) => 9,
        };
        10 * of_path + of_energy
    }

    fn shares_sentence(&self, other: &Self) -> bool {
        let failure = |member: &Self| match &member.outcome.end {
            Some(End::Stopped { failure, .. }) => Some(failure.clone()),
            _ => None,
        };
        let are_within = |factor: f64, a: f64, b: f64| a.max(b) <= factor * a.min(b);
        let negligible = NEGLIGIBLE_ENERGY * self.run.trajectory.survey.energy_scale();
        let has_like_energy = self.outcome.energy.zip(other.outcome.energy).is_none_or(|(own, other)| {
            let is_bound = own.change == EnergyChange::Within;
            let is_settled = |energy: EnergyOutcome| energy.verdict == Verdict::Bounded || !energy.is_rising;
            own.first_change == other.first_change
                && (!is_bound || is_settled(own) == is_settled(other))
                && are_within(
                    if is_bound && own.size.max(other.size) < negligible { ALIKE_IF_SMALL } else { ALIKE },
                    own.size,
                    other.size,
                )
        });
        let is_round_off = self.outcome.energy.is_some_and(|own| own.change == EnergyChange::RoundOff);
        let has_like_path = self.outcome.path.zip(other.outcome.path).is_none_or(|(own, other)| {
            discriminant(&own) == discriminant(&other)
                && are_within(
                    if matches!(own, PathOutcome::On { .. }) { ALIKE_IF_SMALL } else { ALIKE },
                    figure(own),
                    figure(other),
                )
        });
        self.rank() == other.rank()
            && failure(self) == failure(other)
            && (self.outcome.end.is_some() || self.outcome.fate == other.outcome.fate)
            && (self.outcome.end.is_some() || self.outcome.length.or(other.outcome.length).is_none())
            && (self.outcome.end.is_some() || ((has_like_energy || is_round_off) && has_like_path))
    }
}

/// A close approach explains a loss better than chaos does, even where the motion is chaotic.
fn sentences(comparison: &Comparison, has_close_approach: bool) -> Vec<String> {
    let Comparison { setup, runs, trials, .. } = comparison;
    if runs.iter().all(|run| run.trajectory.steps == 0 && run.trajectory.failure.is_none()) {
        return vec!["All methods are at the start.".into()];
    }
    let member = |(run, trial)| Member { outcome: Outcome::of(run, trial), name: trial.choice.label(), run };
    let members: Vec<Member> = runs.iter().zip(trials).map(member).collect();
    let mut groups: Vec<Vec<&Member>> = vec![];
    for member in &members {
        match groups.iter_mut().find(|group| group.iter().all(|other| other.shares_sentence(member))) {
            Some(group) => group.push(member),
            None => groups.push(vec![member]),
        }
    }
    let worst_first = sorted(groups, |group| match group[0].outcome {
        Outcome { energy: Some(energy), .. } => -energy.size,
        Outcome { path: Some(PathOutcome::Left { t, .. }), .. } => t,
        Outcome { path, .. } => -path.map_or(0.0, figure),
    });
    let groups = sorted(worst_first, |group| group[0].rank().into());
    let (told, untold) = groups.split_at(groups.len().min(MOST_SENTENCES));
    let mut sentences: Vec<String> = told.iter().map(|members| Group { setup, members }.sentence()).collect();
    let is_sensitive = runs.iter().any(judge::shows_chaos);
    let astray = || {
        let outcomes = members.iter().map(|member| &member.outcome);
        outcomes.filter(|outcome| {
            matches!(
                outcome.path,
                Some(PathOutcome::Left { .. } | PathOutcome::Off { .. } | PathOutcome::OffInMomenta { .. })
            )
        })
    };
    let is_chaos =
        is_sensitive && astray().any(|outcome| outcome.energy.is_none_or(|energy| energy.size < LARGE * energy.scale));
    let is_phase_error = |outcome: &Outcome| {
        (outcome.end.is_none() && outcome.fate.is_none() && outcome.length.is_none())
            && matches!(outcome.path, Some(PathOutcome::Left { .. }))
            && outcome
                .energy
                .is_some_and(|energy| energy.change >= EnergyChange::Within && energy.size < LARGE * energy.scale)
    };
    // Beside a method that has ruined the energy, one that is only out of phase would otherwise read as no better.
    let needs_contrast = !is_sensitive
        && setup.problem.energy_kind() == Some(EnergyKind::Energy)
        && setup.survey.scales().period.is_some()
        && astray().any(is_phase_error)
        && members.iter().any(|member| member.outcome.energy.is_some_and(|energy| energy.first_change.is_some()));
    let has_percentage = members.iter().any(|member| {
        member.outcome.end.is_none()
            && member.outcome.energy.is_some_and(|energy| energy.change != EnergyChange::RoundOff)
    });
    let base = note_on_base(setup);
    let remarks = [
        (!untold.is_empty(), "The table has the others."),
        (
            is_chaos && !has_close_approach,
            "The motion is chaotic or unstable, so in time every method must leave the true path.",
        ),
        (needs_contrast, "A method that keeps the energy leaves the path by an error in phase, and not in size."),
        (has_percentage && base.is_some(), base.unwrap_or_default()),
    ];
    sentences.extend(remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark.to_string()));
    sentences
}

fn note_on_base(Setup { survey, problem, .. }: &Setup) -> Option<&'static str> {
    let differs =
        |base: &EnergyBase| problem.energy_unit().is_none_or(|unit| (unit / base.size() - 1.0).abs() > OTHER_BASE);
    Some(match survey.energy_base().filter(differs)? {
        EnergyBase::AboveBottom(_) => "The energy is counted from the bottom of the well, and in the table from zero.",
        EnergyBase::Binding(_) => "The energy is counted from that of bodies far apart, and in the table from zero.",
    })
}
