//! No setup does more than a bounded amount of work before its caller gets the chance to yield.

use super::Comparison;
use crate::numeric::seeded_uniform;
use crate::platform::resumable::Resumable;
use crate::platform::work::counted;
use crate::setup::Setup;
use crate::step::StepFailure;
use crate::step::block::Block;
use crate::testing::setup;

/// A browser does about this many operations in 30 ms. The largest factorisation has half as many.
const MOST_WORK: f64 = 2.5e7;
/// A trajectory asks for more steps at once than this only while they are quick.
const STEPS_AT_ONCE: usize = 4;

/// The most work in one slice of the preparation or of some steps, and the first failure.
fn largest_slice(setup: Setup, slices: usize) -> (f64, Option<StepFailure>) {
    let (mut preparation, mut largest) = (Resumable::new(Comparison::prepared(setup)), 0.0);
    let setup = loop {
        let (comparison, work) = counted(|| preparation.resume());
        largest = work.max(largest);
        if let Some(comparison) = comparison {
            break comparison.setup;
        }
    };
    let mut integrator = setup.survey.integrator(&setup.methods[0].method, setup.h, setup.length, setup.options);
    let mut block = Block::new(setup.problem.start.len());
    for _ in 0..slices {
        let (result, work) = counted(|| integrator.advance(&mut block, STEPS_AT_ONCE, f64::INFINITY));
        largest = work.max(largest);
        if let Some(failure) = result.err().filter(|&failure| failure != StepFailure::Paused) {
            return (largest, Some(failure));
        }
    }
    (largest, None)
}

#[test]
fn the_work_between_pauses_is_bounded_for_any_problem_method_and_step() {
    let (problems, methods) = (crate::problem::CATALOGUE, crate::method::catalogue());
    let modifiers = ["", "", ":sundman", ":reversible", ":naive", ":projected", "&jitter=0.5"];
    let mut most = 0.0;
    for case in 0..250 {
        let draw = |which: u64| 0.5 * (seeded_uniform(which, case) + 1.0);
        let among = |which: u64, count: usize| (draw(which) * count as f64) as usize;
        let (problem, method) = (problems[among(1, problems.len())].id, &methods[among(2, methods.len())].id);
        let h = setup(&format!("problem={problem}")).h * 1000f64.powf(draw(3));
        let text =
            format!("problem={problem}&h={h}&t={}&methods={method}{}", 50.0 * h, modifiers[among(4, modifiers.len())]);
        let Ok(drawn) = Setup::parse(&text) else { continue };
        let (work, _) = largest_slice(drawn, 6);
        assert!(work < MOST_WORK, "{text}: {work:e}");
        most = work.max(most);
    }
    assert!(most > 0.05 * MOST_WORK, "no case was slow enough to pause");
}

#[test]
fn a_hopeless_step_is_given_up() {
    let (work, failure) = largest_slice(setup("problem=solar-system&methods=cgp8-exact&h=20000&t=2e6"), 150);
    assert!(work < MOST_WORK && failure == Some(StepFailure::Stages), "{work:e}, {failure:?}");
    let escaped = crate::testing::first_run("problem=henon-heiles&q0=0,0&p0=0.7,0.3&methods=cgp2&h=0.01&t=1000");
    assert!(escaped.t < 10.0 && escaped.reason.is_some_and(|reason| reason.contains("infinity")));
}

#[test]
fn a_checkpoint_taken_during_a_pause_goes_on_to_the_same_bits() {
    for modifier in ["", ":reversible", ":projected", "&jitter=0.2"] {
        let setup = setup(&format!("problem=fput&h=0.3&t=6&methods=irk8{modifier}"));
        let start = Comparison::new(setup).runs.remove(0).trajectory;
        let (mut straight, mut sliced) = (start.clone(), start);
        straight.advance(f64::INFINITY, f64::INFINITY, &mut |_| {});
        let mut pauses = 0;
        while !sliced.advance(f64::INFINITY, f64::NEG_INFINITY, &mut |_| {}) {
            // A clone begins its step again, so only some of the pauses may be used for one.
            pauses += 1;
            if pauses % 5 == 1 {
                sliced = sliced.clone();
            }
        }
        assert!(pauses > 1 && straight.steps > 10, "{modifier}: {pauses}");
        assert_eq!((sliced.state, sliced.evaluations), (straight.state, straight.evaluations), "{modifier}");
    }
}
