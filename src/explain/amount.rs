//! Amounts of energy, distances and times, as a headline or a chart's label gives them: to two figures.

use crate::problem::{EnergyKind, Problem};
use crate::setup::Setup;
use crate::survey::Survey;
use crate::text::{readable, rounded, rounded_up};

const FIGURES: usize = 2;
/// From this multiple of the base on, a change is given as so many times the energy, and not as a percentage.
const MANY_TIMES: f64 = 2.0;
/// A change below this fraction of the motion's energy is said to be small.
const SMALL: f64 = 1e-4;
/// Times within this factor of each other are given as one.
const CLOSE_TIMES: f64 = 1.2;

/// “3”, or “3 to 28” if the two ends differ.
pub fn range([low, high]: [f64; 2]) -> String {
    let [low, high] = [low, high].map(|end| readable(rounded(end, FIGURES)));
    if low == high { low } else { format!("{low} to {high}") }
}

/// An upper bound, rounded up so that it stays one.
pub fn bound(value: f64) -> String {
    readable(rounded_up(value, FIGURES))
}

/// “by t = 230” or “within 12 periods”. The time is rounded up, but not past the end of the run.
pub fn by_time(setup: &Setup, t: f64) -> String {
    let unit = setup.display_period().unwrap_or(1.0);
    let text = setup.time_text((rounded_up(t / unit, FIGURES) * unit).min(setup.length.max(t)));
    if setup.display_period().is_some() { format!("within {text}") } else { format!("by t = {text}") }
}

/// The same for the first and the last of several times: “between t = 80 and 240”, unless they are close.
pub fn between_times(setup: &Setup, [first, last]: [f64; 2]) -> String {
    if last <= CLOSE_TIMES * first {
        return by_time(setup, last);
    }
    let unit = setup.display_period().unwrap_or(1.0);
    let [first, last] = [first, last].map(|t| rounded(t / unit, FIGURES + 1));
    let variable = if setup.display_period().is_some() { "" } else { "t = " };
    format!("between {variable}{} and {}", readable(first), setup.time_text(last * unit))
}

pub fn energy_noun(problem: &Problem) -> &'static str {
    match problem.energy_kind() {
        Some(EnergyKind::Extended) => "extended energy",
        Some(EnergyKind::Balance) => "energy balance",
        Some(EnergyKind::Invariant) => "invariant",
        Some(EnergyKind::Energy) | None => "energy",
    }
}

pub fn is_small(survey: &Survey, size: f64) -> bool {
    size < SMALL * survey.energy_scale()
}

/// “at t = 2.5” or “after 0.4 periods”.
pub fn at_time(setup: &Setup, t: f64) -> String {
    format!("{} {}", if setup.display_period().is_some() { "after" } else { "at t =" }, setup.time_text(t))
}

/// The size of a gain or a loss, and the words that can follow it: “28 %” and “ of the energy”.
pub fn energy_change(survey: &Survey, sizes: [f64; 2]) -> (String, String) {
    let noun = energy_noun(&survey.problem);
    match survey.energy_base().map(|base| sizes.map(|size| size / base.size())) {
        None => (range(sizes), format!(" units of the {noun}")),
        Some(fractions) if fractions[1] < MANY_TIMES => {
            (format!("{}\u{a0}%", range(fractions.map(|x| 100.0 * x))), " of the energy".into())
        }
        Some(multiples) => (format!("{} times the energy", range(multiples)), String::new()),
    }
}

/// A bound on a fraction of some whole: “0.002 %”, or “5 times” the whole.
pub fn fraction_bound(fraction: f64, of_whole: &str, whole: &str) -> String {
    match fraction < MANY_TIMES {
        true => format!("{}\u{a0}%{of_whole}", bound(100.0 * fraction)),
        false => format!("{} times {whole}", bound(fraction)),
    }
}

/// A bound on the energy error. It is an absolute figure where there is no base.
pub fn energy_bound(survey: &Survey, size: f64) -> String {
    survey.energy_base().map_or_else(|| bound(size), |base| fraction_bound(size / base.size(), "", "the energy"))
}
