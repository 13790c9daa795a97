//! Whether a run was lost to a close encounter, which variable steps would get through.

use super::Cause;
use crate::problem::Capability;
use crate::run::Run;
use crate::setup::Setup;
use crate::setup::methods::MethodChoice;
use crate::step::block::Block;
use crate::step::{MOST_PAUSES_IGNORED, Options, StepFailure};
use crate::survey::Survey;
use crate::survey::step_density::close_encounters;
use std::cell::OnceCell;

/// The trial goes on for this many periods after the closest encounter, which on an orbit ends it far from the next.
const PERIODS_AFTER: f64 = 1.5;
/// The trial's steps times the entries of the state stay below this, so that it does not hold up the page.
const MOST_WORK: usize = 200_000;
/// That limit is checked after this many steps.
const STEPS_AT_ONCE: usize = 100;
/// The trial must end with its energy error below this fraction of the motion's energy, and never be off by all of it.
const KEPT: f64 = 0.05;
/// A run that stops does so up to this many steps before the encounter that it cannot get through.
const STEPS_BEFORE_ENCOUNTER: f64 = 2.0;

/// Finds out what variable steps would do for a method. It runs once, and only after the method has been lost.
pub struct VariableStepTrial {
    pub choice: MethodChoice,
    length: f64,
    options: Options,
    remedy: OnceCell<Option<Remedy>>,
}

struct Remedy {
    /// The same method with variable steps.
    choice: MethodChoice,
    /// When the first close encounter begins.
    from: f64,
}

impl VariableStepTrial {
    pub fn new(setup: &Setup, choice: &MethodChoice) -> Self {
        Self { choice: choice.clone(), length: setup.length, options: setup.options, remedy: OnceCell::new() }
    }

    /// The method with variable steps, if its run is lost and they would help.
    pub fn remedy(&self, run: &Run) -> Option<&MethodChoice> {
        let (loss, h) = (super::loss(run).filter(|loss| loss.cause != Cause::Chaos)?, run.trajectory.h);
        let remedy = self.remedy.get_or_init(|| self.tried(&run.trajectory.survey, h)).as_ref()?;
        (remedy.from <= loss.t + STEPS_BEFORE_ENCOUNTER * h).then_some(&remedy.choice)
    }

    /// The true motion must have a close encounter, and the method with variable steps must get through it.
    fn tried(&self, survey: &Survey, h: f64) -> Option<Remedy> {
        let (problem, scales) = (&survey.problem, survey.scales());
        let may_help =
            problem.has(Capability::EnergyChange) && problem.has_quick_step_size_function() && scales.blow_up.is_none();
        let choice = self.choice.with_variable_steps().filter(|_| may_help)?;
        let [from, closest] = close_encounters(problem, &survey.step_size_function().program(), self.length)?;
        let until = (closest + PERIODS_AFTER * problem.time_scale()) / h;
        let mut trial = survey.integrator(&choice.method, h, self.length, self.options).compiled();
        let (mut block, mut work, mut state, mut error) =
            (Block::new(problem.start.len()), 0, problem.start.clone(), 0.0);
        let mut pauses = 0;
        let tick = loop {
            match trial.advance(&mut block, STEPS_AT_ONCE, until) {
                Err(StepFailure::Paused) if pauses < MOST_PAUSES_IGNORED => pauses += 1,
                result => result.ok()?,
            }
            let Some(last) = block.count.checked_sub(1) else { continue };
            for next in (0..=last).map(|index| block.state(index)) {
                error += problem.energy_change(&state, next);
                state.copy_from_slice(next);
                (error.abs() < scales.energy).then_some(())?;
            }
            work += block.count * block.dimension;
            if block.ticks[last] >= until || trial.progress() >= 1.0 || work >= MOST_WORK {
                break block.ticks[last];
            }
        };
        (tick * h > from && error.abs() < KEPT * scales.energy).then_some(Remedy { choice, from })
    }
}

#[cfg(test)]
mod tests {
    use crate::Verdict;
    use crate::compare::Comparison;
    use crate::explain::headline::headline;

    fn finished(text: &str) -> Comparison {
        let mut comparison = Comparison::new(crate::testing::setup(text));
        while !comparison.is_finished() {
            comparison.advance(f64::INFINITY, 1.0);
        }
        comparison
    }

    #[test]
    fn each_method_lost_at_a_close_approach_is_offered_steps_that_save_it() {
        let encounter = "problem=figure-eight&q0=-1,0,1,0,0,9&p0=0,-0.05,0,0.05,0,0&h=0.01&t=6";
        let typed = "problem=custom&hamiltonian=(p1^2+p2^2)/2-1/sqrt(q1^2+q2^2)&q0=2,0&p0=0,0.07&h=0.01&t=20";
        let cases = [
            ("e=0.99&periods=5", "cgp2,irk4,glm4", "cgp2:sundman,irk4:sundman,glm4:sundman"),
            ("e=0.99&periods=5", "yoshida4@0.01,dopri5", "yoshida4:reversible@0.01,dopri5"),
            (encounter, "irk4", "irk4:sundman"),
            (typed, "rk4", "rk4:sundman"),
        ];
        for (setup, methods, expected) in cases {
            let lost = finished(&format!("{setup}&methods={methods}"));
            let told = headline(&lost);
            assert_eq!(told.offer.map(|fix| fix.value).as_deref(), Some(expected), "{setup}: {}", told.lead);
            assert!(told.rest.contains("close approach"));
            let first = expected.split([',', '@']).next().unwrap();
            assert!(crate::Report::of(&lost).runs[0].warnings.iter().any(|warning| warning.contains(first)));
            let saved = crate::simulate(&format!("{setup}&methods={expected}")).unwrap();
            assert!(saved.runs.iter().all(|run| run.energy_verdict != Some(Verdict::Lost)), "{setup}");
        }
    }

    #[test]
    fn a_run_that_variable_steps_would_not_save_hears_nothing_of_them() {
        for setup in [
            "e=0&methods=euler",
            "e=0.99&periods=5&methods=euler",
            "e=0.3&methods=rk4&h=2pi/12",
            "problem=oscillator&methods=verlet&h=2.5&t=100",
            "q0=1,0&p0=0,0&t=3&methods=irk4",
            "e=0.99&periods=50&h=2pi/8&methods=verlet:naive",
        ] {
            let lost = finished(setup);
            assert!(crate::judge::loss(&lost.runs[0]).is_some(), "{setup}");
            let told = headline(&lost);
            let words = [crate::Report::of(&lost).runs[0].warnings.concat(), told.rest].concat();
            assert!(told.offer.is_none() && !words.contains("ariable steps"), "{setup}: {words}");
        }
    }

    #[test]
    fn a_method_beside_its_twin_is_left_as_it_is() {
        let told = headline(&finished("e=0.99&periods=20&methods=cgp2,cgp2:sundman"));
        assert!(told.offer.is_none() && told.lead.starts_with("cGP(2) "), "{}", told.lead);
        assert!(told.rest.contains("Sundman cGP(2)"), "{}", told.rest);
    }
}
