//! What happened to an error, in the few words that follow a method's name on its curve.

use super::amount::{bound, energy_bound, energy_change};
use crate::judge::outcome::{self, EnergyChange, PathOutcome};
use crate::judge::{self, Judgement, Verdict};
use crate::measure::history::History;
use crate::run::Run;

const ROUND_OFF: &str = "stays at round-off";

/// It is `None` before the first step, and if the system has no energy.
pub fn energy(run: &Run) -> Option<String> {
    let (survey, energy) = (&run.trajectory.survey, outcome::energy(run).filter(|_| run.trajectory.steps > 0)?);
    let amount = || energy_change(survey, [energy.size; 2]).0;
    Some(match energy.change {
        _ if run.trajectory.failure.is_some() => "has stopped".into(),
        EnergyChange::RoundOff => ROUND_OFF.into(),
        EnergyChange::Gained if energy.verdict == Verdict::Exponential => "gains exponentially".into(),
        EnergyChange::Gained => format!("has gained {}", amount()),
        EnergyChange::Lost => format!("has lost {}", amount()),
        EnergyChange::Within => format!("stays within {}", energy_bound(survey, energy.size)),
    })
}

/// It is `None` until the global error has been measured.
pub fn global(run: &Run) -> Option<String> {
    let (judgement, largest) = (judge::global(run)?, run.global.largest()?);
    let has_left = matches!(outcome::path(run), Some(PathOutcome::Left { .. }));
    Some(match judgement.exponent {
        Some(exponent) if has_left => format!("has left the path, at slope {exponent:.1}"),
        None if has_left => "has left the path".into(),
        _ => growth(run, judgement, largest),
    })
}

/// For an invariant other than the energy, whose changes are in `history`.
pub fn invariant(run: &Run, history: &History) -> Option<String> {
    (!history.bins.is_empty()).then(|| growth(run, judge::invariant(run, history), history.largest_magnitude()))
}

fn growth(run: &Run, judgement: Judgement, largest: f64) -> String {
    match (judgement.verdict, judgement.exponent) {
        _ if run.trajectory.failure.is_some() => "has stopped".into(),
        (Verdict::RoundOff, _) => ROUND_OFF.into(),
        (Verdict::Exponential, _) => "grows exponentially".into(),
        (Verdict::Growing, Some(exponent)) => format!("grows with slope {exponent:.2}"),
        (Verdict::Bounded, _) => format!("stays within {}", bound(largest)),
        _ => format!("is off by up to {}", bound(largest)),
    }
}
