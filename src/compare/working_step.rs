//! A step at which the runs that have failed get through. It is found by trial: each candidate is run to its end.

use super::Comparison;
use crate::judge::outcome::{LARGE, Outcome};
use crate::problem::Capability;
use crate::setup::Setup;
use crate::setup::methods::MethodChoice;
use crate::text::typed;

/// A candidate may have this many steps times entries of the state, which takes some seconds.
const MOST_WORK: f64 = 4e7;
/// An adaptive method's tolerance is divided by this, which about halves its steps.
const TOLERANCE_FACTOR: f64 = 100.0;

pub struct StepSearch {
    /// For each method, whether it failed in the run that the user saw.
    has_failed: Vec<bool>,
    /// It is `None` once the search has given up.
    candidate: Option<Comparison>,
}

pub enum Progress<'a> {
    Searching,
    Found(&'a Setup),
    GaveUp,
}

fn outcomes(comparison: &Comparison) -> impl Iterator<Item = Outcome> {
    comparison.runs.iter().zip(&comparison.trials).map(|(run, trial)| Outcome::of(run, trial))
}

impl StepSearch {
    pub fn new(failed: &Comparison) -> Self {
        let has_failed: Vec<bool> = outcomes(failed).map(|outcome| outcome.needs_shorter_step).collect();
        Self { candidate: refined(&failed.setup, &has_failed), has_failed }
    }

    /// Works until the clock passes `deadline`.
    pub fn advance(&mut self, deadline: f64) -> Progress<'_> {
        let Some(candidate) = &mut self.candidate else { return Progress::GaveUp };
        if !candidate.finish(deadline) {
            return Progress::Searching;
        }
        // To survive is not enough for a method that had failed: it must also keep most of the energy.
        let still_fails = |(outcome, &had_failed): (Outcome, &bool)| {
            outcome.needs_shorter_step
                || (had_failed && outcome.energy.is_some_and(|energy| energy.last > LARGE * energy.scale))
        };
        let failing: Vec<bool> = outcomes(candidate).zip(&self.has_failed).map(still_fails).collect();
        if failing.contains(&true) {
            self.candidate = refined(&candidate.setup, &failing);
            return Progress::Searching;
        }
        self.candidate.as_ref().map_or(Progress::GaveUp, |found| Progress::Found(&found.setup))
    }
}

/// The setup with half the step for each method that fails, unless that is too much work.
fn refined(setup: &Setup, failing: &[bool]) -> Option<Comparison> {
    let mut settings = setup.settings.clone();
    let mut refine = |(choice, &fails): (&MethodChoice, &bool)| {
        match &choice.own_step {
            _ if !fails => {}
            _ if choice.method.is_adaptive() => {
                settings.set("tol", &typed(setup.options.tolerance / TOLERANCE_FACTOR, 2))
            }
            Some(_) => return format!("{}@{}", choice.id, setup.half_step_of(choice)),
            None => settings.set("h", &setup.half_step_of(choice)),
        }
        choice.text()
    };
    let methods: Vec<String> = setup.methods.iter().zip(failing).map(&mut refine).collect();
    settings.set("methods", &methods.join(","));
    let mut finer = Setup::from_settings(settings).ok()?;
    let steps: f64 = finer.methods.iter().map(|choice| finer.length / finer.step_of(choice)).sum();
    // Where the energy can tell a failure, the reference would only slow the search.
    finer.reference &= !setup.problem.has(Capability::EnergyChange);
    (finer.modified, finer.reverse, finer.survey) = (None, false, setup.survey.clone());
    (steps * setup.problem.start.len() as f64 <= MOST_WORK).then(|| Comparison::new(finer))
}

#[cfg(test)]
mod tests {
    use super::{Comparison, Progress, StepSearch, outcomes};
    use crate::testing::setup;

    fn found(text: &str) -> Option<[String; 2]> {
        let mut failed = Comparison::new(setup(text));
        failed.finish(f64::INFINITY);
        assert!(outcomes(&failed).any(|outcome| outcome.needs_shorter_step), "{text}");
        let mut search = StepSearch::new(&failed);
        loop {
            match search.advance(f64::INFINITY) {
                Progress::Searching => {}
                Progress::GaveUp => return None,
                Progress::Found(found) => {
                    return Some(["h", "methods"].map(|key| found.settings.get(key).unwrap().into()));
                }
            }
        }
    }

    #[test]
    fn the_step_is_halved_until_it_is_within_the_limit_of_stability() {
        // Verlet is stable for hω < 2, and Euler on a decay for h|λ| < 2.
        let [h, methods] = found("problem=oscillator&methods=verlet@3.6,irk4&h=0.5&t=200").unwrap();
        assert!(h == "0.5" && ["verlet@1.8,irk4", "verlet@0.9,irk4"].contains(&&*methods), "{methods}");
        assert_eq!(found("problem=custom&equations=y'=-50y&y0=1&methods=euler&h=1/10&t=5").unwrap()[0], "1/40");
    }

    #[test]
    fn the_step_that_is_found_gets_every_method_round_an_eccentric_orbit() {
        let text = "e=0.6&methods=cgp2,irk4,glm4,rk4&periods=56";
        let [h, _] = found(&format!("{text}&h=2pi/16")).unwrap();
        let report = crate::simulate(&format!("{text}&h={h}")).unwrap();
        assert!(h.starts_with("2pi/") && report.runs.iter().all(|run| run.max_energy_error < 0.25), "{h}");
    }
}
