//! What has happened in a comparison, in a few sentences of measured facts, with the most important first.
//!
//! Methods with the same kind of outcome share a sentence. Those that stopped or blew up come first, then those that
//! have broken a constraint or left the true path, and then the rest by what became of their energy. A verdict of drift is added only where
//! it is sure.

use super::amount::{
    at_time, between_times, bound, by_time, energy_bound, energy_change, energy_noun, fraction_bound, is_small,
};
use super::{MOST_NAMED, briefly_listed, failure};
use crate::compare::Comparison;
use crate::judge::Verdict;
use crate::judge::fate::Fate;
use crate::judge::outcome::{End, EnergyChange, EnergyOutcome, LARGE, Outcome, PathOutcome, has_blown_up};
use crate::numeric::extremes;
use crate::numeric::order::sorted;
use crate::problem::{EnergyKind, FixedLength};
use crate::run::Run;
use crate::setup::methods::MethodChoice;
use crate::setup::{Fix, Setup};
use crate::survey::well::EnergyBase;
use crate::text::{readable, readable_to};
use crate::trajectory::failure::Failure;
use serde::Serialize;
use std::mem::discriminant;

/// More sentences about methods than this would not be read. The table has the others.
const MOST_SENTENCES: usize = 4;
/// Methods share a figure only if theirs are within this factor. Otherwise the better would be tarred with the worse.
const ALIKE: f64 = 3.0;
/// Bounds on the energy below this fraction, and errors on the true path, are alike within this wider factor.
const NEGLIGIBLE_ENERGY: f64 = 1e-3;
const ALIKE_IF_SMALL: f64 = 10.0;
/// An error that has fallen back to this fraction of its largest was a passing one, as at a close encounter.
const PASSING: f64 = 0.01;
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
}

pub fn headline(comparison: &Comparison) -> Headline {
    let offer = offer(comparison);
    let mut sentences = match super::reversal::sentences(comparison) {
        Some((lead, rest)) => vec![lead, rest],
        None => sentences(comparison, offer.is_some()),
    };
    sentences.extend(super::chaos::sentence(comparison));
    sentences.extend(offer.as_ref().map(|_| "The close approach calls for variable steps.".into()));
    Headline { lead: sentences.remove(0), rest: sentences.join(" ").trim().into(), offer }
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

struct Member<'a> {
    name: String,
    run: &'a Run,
    outcome: Outcome,
}

impl Member<'_> {
    /// Lower ranks are more important.
    fn rank(&self) -> u32 {
        let Outcome { end, path, fate, energy, length } = &self.outcome;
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
        Outcome { path: Some(PathOutcome::Left { t }), .. } => t,
        Outcome { path, .. } => -path.map_or(0.0, figure),
    });
    let groups = sorted(worst_first, |group| group[0].rank().into());
    let (told, untold) = groups.split_at(groups.len().min(MOST_SENTENCES));
    let mut sentences: Vec<String> = told.iter().map(|members| Group { setup, members }.sentence()).collect();
    let is_sensitive = runs.iter().any(|run| run.global.reference().is_some_and(|reference| reference.is_sensitive));
    let astray = || {
        let outcomes = members.iter().map(|member| &member.outcome);
        outcomes.filter(|outcome| matches!(outcome.path, Some(PathOutcome::Left { .. } | PathOutcome::Off { .. })))
    };
    let is_chaos =
        is_sensitive && astray().any(|outcome| outcome.energy.is_none_or(|energy| energy.size < LARGE * energy.scale));
    let is_phase_error = |outcome: &Outcome| {
        (outcome.end.is_none() && outcome.fate.is_none() && outcome.length.is_none())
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
        EnergyBase::AboveBottom(_) => "The energy is counted from the bottom of the well.",
        EnergyBase::Binding(_) => "The energy is counted from that of bodies far apart.",
    })
}

/// The time or the distance that the clause on the path gives.
fn figure(path: PathOutcome) -> f64 {
    match path {
        PathOutcome::Unmeasured { until } => until.unwrap_or(f64::MAX),
        PathOutcome::Left { t: figure }
        | PathOutcome::Off { fraction: figure }
        | PathOutcome::OffInMomenta { distance: figure }
        | PathOutcome::Back { distance: figure }
        | PathOutcome::On { distance: figure } => figure,
    }
}

fn past_tense(change: EnergyChange) -> &'static str {
    if change == EnergyChange::Gained { "gained" } else { "lost" }
}

/// A name that begins with an ordinary word gets a capital. One such as irk4 or cGP(2) keeps its case.
fn capitalised(name: &str) -> String {
    let is_word = name.split(' ').next().is_some_and(|word| word.bytes().all(|letter| letter.is_ascii_lowercase()));
    if is_word && !name.is_empty() { name[..1].to_uppercase() + &name[1..] } else { name.into() }
}

/// Methods that share a sentence.
struct Group<'a> {
    setup: &'a Setup,
    members: &'a [&'a Member<'a>],
}

impl Group<'_> {
    fn verb(&self, one: &'static str, many: &'static str) -> &'static str {
        if self.members.len() == 1 { one } else { many }
    }

    /// The least and the largest of a figure, among the members that have it.
    fn span(&self, figure: &dyn Fn(&Outcome) -> Option<f64>) -> [f64; 2] {
        extremes(&self.members.iter().filter_map(|member| figure(&member.outcome)).collect::<Vec<_>>())
    }

    fn sentence(&self) -> String {
        let names: Vec<String> = self.members.iter().map(|member| member.name.clone()).collect();
        let who = match names.len() {
            count if count > MOST_NAMED && count == self.setup.methods.len() => format!("All {count} methods"),
            _ => briefly_listed(&names),
        };
        let Outcome { end, path, fate, energy, length } = &self.members[0].outcome;
        let predicate = match end {
            Some(End::Infinity { t }) => {
                format!("cannot go past t = {}, where the true motion reaches infinity", readable_to(*t, 3))
            }
            Some(End::Unstable { is_decay, .. }) => self.instability(*is_decay),
            Some(End::Stopped { failure, .. }) => self.stop(failure),
            None => match (energy.map(|energy| self.energy(energy)), path.map(|path| self.path(path))) {
                (Some((energy, is_good)), Some((path, is_on))) => {
                    format!("{energy}, {} {path}", if is_good == is_on { "and" } else { "but" })
                }
                (Some((clause, _)), None) | (None, Some((clause, _))) => clause,
                (None, None) => format!(
                    "{} no measured error, as this system has no invariant and the reference is off",
                    self.verb("has", "have")
                ),
            },
        };
        match length.zip(self.setup.problem.spec.fixed_length.as_ref()).filter(|_| end.is_none()) {
            Some((ratio, FixedLength { of, .. })) => {
                let (verb, percent) = (if ratio < 1.0 { "shrunk" } else { "stretched" }, readable_to(100.0 * ratio, 3));
                format!("{} has {verb} {of} to {percent}\u{a0}% of its length. It {predicate}.", capitalised(&who))
            }
            None => format!(
                "{} {predicate}.{}",
                capitalised(&who),
                fate.filter(|_| end.is_none()).map_or("", |fate| self.fate(fate))
            ),
        }
    }

    fn fate(&self, fate: Fate) -> &'static str {
        match fate {
            Fate::Escaped => self.verb(" It has escaped.", " They have escaped."),
            Fate::OverTheTop => self.verb(" It has gone over the top.", " They have gone over the top."),
            Fate::Trapped => self.verb(" It no longer goes over the top.", " They no longer go over the top."),
        }
    }

    fn some_energy(&self) -> &'static str {
        if self.setup.problem.energy_kind() == Some(EnergyKind::Invariant) { "on the invariant" } else { "energy" }
    }

    fn instability(&self, is_decay: bool) -> String {
        let [rates, limits] = [0, 1].map(|place| {
            let [low, high] = self
                .span(&|outcome| match outcome.end {
                    Some(End::Unstable { h_rate, limit, .. }) => Some([h_rate, limit][place]),
                    _ => None,
                })
                .map(|end| readable_to(end, 3));
            if low == high { low } else { format!("{low} to {high}") }
        });
        let (has, its_limit) = (self.verb("has", "have"), self.verb("its stability limit", "their stability limits"));
        let fastest = if is_decay { "decay has h|λ|" } else { "oscillation has hω" };
        format!("{has} blown up: the fastest {fastest} = {rates}, which is past {its_limit} of {limits}")
    }

    /// A large change of energy comes before the failure, as its cause. At a true singularity it is only a symptom.
    fn stop(&self, failure: &Failure) -> String {
        let [first, last] =
            self.span(&|outcome| if let Some(End::Stopped { t, .. }) = outcome.end { Some(t) } else { None });
        let when = if first == last { at_time(self.setup, last) } else { by_time(self.setup, last) };
        let is_of_motion = matches!(failure, Failure::Singular { is_avoidable: false, .. } | Failure::MotionTooLarge);
        let before =
            match self.members[0].outcome.energy.and_then(|energy| energy.first_change).filter(|_| !is_of_motion) {
                Some(change) => format!("{} {}, and then ", past_tense(change), self.some_energy()),
                None => String::new(),
            };
        let is_overflow = matches!(failure, Failure::NotFinite | Failure::StateTooLarge);
        match is_overflow && self.members.iter().all(|member| has_blown_up(member.run)) {
            true => format!("{before}blew up {when}"),
            false => format!("{before}stopped {when}: {}", failure::cause(failure, self.verb("it", "each"))),
        }
    }

    /// The clause, and whether it is good news.
    fn energy(&self, first: EnergyOutcome) -> (String, bool) {
        let (survey, sizes) = (&self.setup.survey, self.span(&|outcome| Some(outcome.energy?.size)));
        let (noun, has, keeps) = (energy_noun(&survey.problem), self.verb("has", "have"), self.verb("keeps", "keep"));
        let all_have = |holds: &dyn Fn(EnergyOutcome) -> bool| {
            self.members.iter().all(|member| member.outcome.energy.is_some_and(holds))
        };
        let verdict = if all_have(&|own| own.verdict == first.verdict) { first.verdict } else { Verdict::Undecided };
        let is_large = sizes[1] > LARGE * first.scale;
        match first.change {
            EnergyChange::RoundOff => (format!("{keeps} the {noun} to round-off"), true),
            EnergyChange::Within => {
                let drift = match verdict {
                    Verdict::Bounded => " with no drift",
                    Verdict::Growing | Verdict::Exponential => " so far, with a growing error",
                    _ if all_have(&|own| own.is_rising) => " so far, with a growing error",
                    _ => " so far",
                };
                let bound = match survey.problem.layout.has_time {
                    true => fraction_bound(sizes[1] / first.scale, " of the motion’s energy", "the motion’s energy"),
                    false => energy_bound(survey, sizes[1]),
                };
                let [_, last] = self.span(&|outcome| Some(outcome.energy?.last));
                match is_large {
                    true if verdict != Verdict::Bounded && last < PASSING * sizes[1] => (
                        format!(
                            "{has} had passing {noun} errors of up to {bound}, and now of {}",
                            energy_bound(survey, last)
                        ),
                        false,
                    ),
                    true => (format!("{has} {noun} errors of up to {bound}{drift}"), false),
                    false => (format!("{keeps} the {noun} within {bound}{drift}"), true),
                }
            }
            change => {
                let (size, of_what) = energy_change(survey, sizes);
                let is_small = is_small(survey, sizes[1]);
                let manner = match verdict {
                    Verdict::Growing => " by drift",
                    Verdict::Exponential => " at an exponential rate",
                    _ => "",
                };
                let (verb, only) = (past_tense(change), if is_small { "only " } else { "" });
                let began = match first.first_change.filter(|&earlier| earlier != change) {
                    Some(earlier) => format!("{} {} at first and {has} then", past_tense(earlier), self.some_energy()),
                    None => has.into(),
                };
                (format!("{began} {verb} {only}{size}{of_what}{manner}"), is_small)
            }
        }
    }

    /// The clause, and whether it is good news.
    fn path(&self, first: PathOutcome) -> (String, bool) {
        let (has, is) = (self.verb("has", "have"), self.verb("is", "are"));
        let span @ [_, largest] = self.span(&|outcome| outcome.path.map(figure));
        match first {
            PathOutcome::Left { .. } => {
                (format!("{has} left the true path {}", between_times(self.setup, span)), false)
            }
            PathOutcome::Off { .. } => {
                let size = fraction_bound(largest, " of the motion’s size", "the motion’s size");
                (format!("{has} strayed from the true path by up to {size}"), false)
            }
            PathOutcome::OffInMomenta { .. } => (
                format!("{has} strayed from the true path, chiefly in the momenta (by up to {})", bound(largest)),
                false,
            ),
            PathOutcome::Back { .. } => {
                (format!("{is} on the true path, after an early error of up to {}", bound(largest)), true)
            }
            PathOutcome::On { .. } => (format!("{is} on the true path (error at most {})", bound(largest)), true),
            PathOutcome::Unmeasured { until: None } => {
                (format!("{is} on the true path, as closely as the reference can tell"), true)
            }
            PathOutcome::Unmeasured { until: Some(_) } => {
                (format!("{is} on the true path until t = {}, where the reference ends", readable(span[0])), true)
            }
        }
    }
}
