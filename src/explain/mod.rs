//! Every sentence about a run. The folders below give enums and numbers, and this one turns them into English.

pub mod amount;
mod chaos;
pub mod curves;
pub mod failure;
pub mod headline;
#[cfg(test)]
mod headline_tests;
mod reversal;
pub mod section;
mod sentence;
pub mod verdict;
pub mod warnings;

use crate::compare::Comparison;

/// A sentence names this many methods at most, and counts the rest.
const MOST_NAMED: usize = 3;

/// “a, b and c”.
pub fn listed(items: &[String]) -> String {
    match items {
        [before @ .., last] if !before.is_empty() => format!("{} and {last}", before.join(", ")),
        _ => items.concat(),
    }
}

/// The same for a sentence that has to stay short: “a and 4 more”.
fn briefly_listed(names: &[String]) -> String {
    if names.len() > MOST_NAMED { format!("{} and {} more", names[0], names.len() - 1) } else { listed(names) }
}

/// The time that a comparison has reached, with its unit and its direction.
pub fn clock(comparison: &Comparison) -> String {
    let t = comparison.setup.time_text(comparison.problem_time());
    match (comparison.has_reversed(), comparison.is_finished()) {
        (false, _) => t,
        (true, false) => format!("{t}, going back"),
        (true, true) => format!("{t}, back"),
    }
}
