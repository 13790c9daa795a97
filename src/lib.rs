//! Compares time integrators for Hamiltonian systems. A setup is the same string as in a link to the page.
//!
//! ```
//! let report = driftlab::simulate("problem=kepler&e=0.5&methods=cgp2,rk4&h=2pi/400&periods=100")?;
//! assert!(report.runs[0].max_energy_error < report.runs[1].max_energy_error);
//! # Ok::<(), driftlab::SetupError>(())
//! ```
// Drawing and the studies are reached only through the page, and from tests.
#![cfg_attr(any(not(feature = "web"), first_view), allow(dead_code))]

#[cfg(test)]
mod any_system_tests;
mod compare;
mod compile;
mod draw;
mod explain;
mod formula;
mod judge;
mod live;
mod measure;
mod method;
mod modified;
mod notation;
mod numeric;
mod platform;
mod problem;
mod report;
mod run;
mod setup;
mod step;
mod study;
mod survey;
#[cfg(test)]
mod testing;
mod text;
mod trajectory;
#[cfg(feature = "web")]
mod web;

pub use judge::Verdict;
pub use report::{Properties, Report, RunReport, Samples};
pub use setup::SetupError;
pub use trajectory::Status;

/// Runs every method of a setup to its end.
pub fn simulate(setup: &str) -> Result<Report, SetupError> {
    run_to_end(setup, None)
}

/// As [`simulate`], with [`Samples`] at `n + 1` evenly spread steps of each run, or at every step of a shorter one.
pub fn simulate_with_samples(setup: &str, n: usize) -> Result<Report, SetupError> {
    run_to_end(setup, Some(n as f64))
}

fn run_to_end(setup: &str, samples: Option<f64>) -> Result<Report, SetupError> {
    let mut simulation =
        platform::resumable::finish(report::simulation::Simulation::prepared(setup::Setup::parse(setup)?, samples))?;
    simulation.advance(f64::INFINITY);
    Ok(simulation.report())
}
