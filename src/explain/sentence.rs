//! One sentence of the headline, about methods whose outcomes are alike.

use super::amount::{
    at_time, between_times, bound, by_time, energy_bound, energy_change, energy_noun, fraction_bound, is_small, range,
};
use super::{MOST_NAMED, briefly_listed, failure};
use crate::judge::Verdict;
use crate::judge::fate::Fate;
use crate::judge::outcome::{End, EnergyChange, EnergyOutcome, LARGE, Outcome, PathOutcome, has_blown_up};
use crate::numeric::extremes;
use crate::problem::{EnergyKind, FixedLength};
use crate::run::Run;
use crate::setup::Setup;
use crate::text::{readable, readable_to};
use crate::trajectory::failure::Failure;

/// An error that has fallen back to this fraction of its largest was a passing one, as at a close encounter.
const PASSING: f64 = 0.01;

pub struct Member<'a> {
    pub name: String,
    pub run: &'a Run,
    pub outcome: Outcome,
}

/// The time or the distance that the clause on the path gives.
pub fn figure(path: PathOutcome) -> f64 {
    match path {
        PathOutcome::Unmeasured { until } => until.unwrap_or(f64::MAX),
        PathOutcome::Left { t: figure, .. }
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
pub struct Group<'a> {
    pub setup: &'a Setup,
    pub members: &'a [&'a Member<'a>],
}

impl Group<'_> {
    fn verb(&self, one: &'static str, many: &'static str) -> &'static str {
        if self.members.len() == 1 { one } else { many }
    }

    /// The least and the largest of a figure, among the members that have it.
    fn span(&self, figure: &dyn Fn(&Outcome) -> Option<f64>) -> [f64; 2] {
        extremes(&self.members.iter().filter_map(|member| figure(&member.outcome)).collect::<Vec<_>>())
    }

    pub fn sentence(&self) -> String {
        let names: Vec<String> = self.members.iter().map(|member| member.name.clone()).collect();
        let who = match names.len() {
            count if count > MOST_NAMED && count == self.setup.methods.len() => format!("All {count} methods"),
            _ => briefly_listed(&names),
        };
        let Outcome { end, path, fate, energy, length, .. } = &self.members[0].outcome;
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

        let before = match self.members[0]
            .outcome
            .energy
            .and_then(|energy| energy.first_change)
            .filter(|_| !failure.is_of_motion())
        {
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
                let in_momenta = |outcome: &Outcome| {
                    if let Some(PathOutcome::Left { in_momenta, .. }) = outcome.path { in_momenta } else { None }
                };
                let earlier = match self.members.iter().all(|member| in_momenta(&member.outcome).is_some()) {
                    true => format!(" (in the momenta {})", between_times(self.setup, self.span(&in_momenta))),
                    false => String::new(),
                };
                (format!("{has} left the true path {}{earlier}", between_times(self.setup, span)), false)
            }
            PathOutcome::Off { .. } => {
                let percent = if span[0] == largest {
                    format!("up to {}", bound(100.0 * largest))
                } else {
                    range(span.map(|end| 100.0 * end))
                };
                (format!("{has} strayed from the true path by {percent}\u{a0}% of the motion’s size"), false)
            }
            PathOutcome::OffInMomenta { .. } => {
                (format!("{has} strayed from the true path by up to {}, counting the momenta", bound(largest)), false)
            }
            PathOutcome::Back { .. } => {
                (format!("{is} back near the true path, after an error of up to {}", bound(largest)), true)
            }
            PathOutcome::On { .. } => (format!("{is} on the true path (error at most {})", bound(largest)), true),
            PathOutcome::Unmeasured { until: None } => {
                (format!("{is} on the true path, as closely as the reference can tell"), true)
            }
            PathOutcome::Unmeasured { until: Some(_) } => (
                format!(
                    "{is} on the true path until t = {}, beyond which the reference cannot tell",
                    readable(span[0])
                ),
                true,
            ),
        }
    }
}
