//! What every stepper promises: checkpoints, and the solution between steps.

use super::block::Block;
use super::dense_output::Step;
use super::integrator::Integrator;
use super::jitter::Jitter;
use super::modifier_tests::every_modified_method;
use super::{Options, Stepper};
use crate::method::{Method, catalogue, named};
use crate::numeric::distance_squared;
use crate::problem::Problem;
use crate::survey::Survey;
use crate::testing::problem;

/// The bits of the state, tick and evaluations of each of the next steps, taken `at_once` at a time.
fn bits(integrator: &mut Integrator, dimension: usize, steps: usize, at_once: usize) -> Vec<Vec<u64>> {
    let (mut block, mut rows) = (Block::new(dimension), vec![]);
    while rows.len() < steps && integrator.progress() < 1.0 {
        let result = integrator.advance(&mut block, at_once.min(steps - rows.len()), f64::INFINITY);
        for i in 0..block.count {
            let numbers = block.state(i).iter().chain([&block.ticks[i]]);
            rows.push(numbers.map(|x| x.to_bits()).chain([block.evaluations[i] as u64]).collect());
        }
        if result.is_err_and(|why| why != super::StepFailure::Paused) {
            break;
        }
    }
    rows
}

#[test]
fn a_checkpoint_goes_on_to_the_same_bits() {
    // The stiff spring needs Newton's method, and the pendulum's long steps have their roots checked.
    for (text, h) in [("kepler", 0.002), ("double-pendulum", 0.002), ("oscillator&k=1e8", 0.1), ("pendulum&q0=1", 1.5)]
    {
        let problem = problem(text);
        let (dimension, survey) = (problem.start.len(), Survey::new(&problem));
        for (entry, jitter) in catalogue().iter().flat_map(|entry| [(entry, 0.0), (entry, 0.5)]) {
            let method = (entry.build)();
            if method.objection(&problem, jitter > 0.0).is_some() {
                continue;
            }
            let mut original = survey.integrator(&method, h, 1e3, Options { jitter, ..Options::default() });
            let mut unbroken = original.clone();
            let before = bits(&mut original, dimension, 37, 37);
            let mut checkpoint = original.clone();
            let after = bits(&mut original, dimension, 60, 60);
            let case = format!("{} on {text} with jitter {jitter}", entry.id);
            assert!(after.len() == 60 || h >= 0.1, "{case}");
            assert_eq!(bits(&mut checkpoint, dimension, 60, 7), after, "{case}");
            if before.len() == 37 {
                assert_eq!(bits(&mut unbroken, dimension, 97, 97), [before, after].concat(), "{case}");
            }
        }
    }
}

#[test]
fn a_modified_methods_checkpoint_goes_on_to_the_same_bits() {
    for text in ["kepler&e=0.9", "double-pendulum"] {
        let problem = problem(text);
        let (dimension, survey) = (problem.start.len(), Survey::new(&problem));
        for (id, method) in every_modified_method() {
            if method.objection(&problem, false).is_some() {
                continue;
            }
            let mut original = survey.integrator(&method, 0.002, 100.0, Options::default());
            let unbroken = bits(&mut original.clone(), dimension, 97, 97);
            let before = bits(&mut original, dimension, 37, 37);
            let after = bits(&mut original.clone(), dimension, 60, 7);
            assert_eq!(unbroken.len(), 97, "{id} on {text}");
            assert_eq!([before, after].concat(), unbroken, "{id} on {text}");
        }
    }
}

/// A first step of about h: its end, its ticks, and the solution at the given fractions θ of it.
fn first_step(
    method: &Method,
    problem: &Problem,
    h: f64,
    jitter: f64,
    thetas: &[f64],
) -> (Vec<f64>, f64, Vec<Vec<f64>>) {
    let mut stepper =
        Survey::new(problem).stepper(method, h, h, Options { jitter, tolerance: 0.1, ..Options::default() });
    let mut end = problem.start.clone();
    stepper.start(&problem.start);
    let ticks = stepper.step(&mut end).unwrap().tick;
    let between = stepper.dense_output(Step { from: &problem.start, to: &end, ticks }, thetas).unwrap();
    (end, ticks, between)
}

#[test]
fn the_solution_between_steps_meets_both_ends() {
    let problem = problem("kepler");
    for (entry, jitter) in catalogue().iter().flat_map(|entry| [(entry, 0.0), (entry, 0.5)]) {
        let (end, _, between) = first_step(&(entry.build)(), &problem, 0.03, jitter, &[0.0, 1.0]);
        let misses = [distance_squared(&between[0], &problem.start), distance_squared(&between[1], &end)];
        assert!(misses.iter().all(|miss| miss.sqrt() < 1e-10), "{}: {misses:?}", entry.id);
    }
}

/// Within one step, a polynomial of degree k is off by O(hᵏ⁺¹), unless the method's own error is larger.
#[test]
fn the_solution_between_steps_has_its_order() {
    const SHARE: f64 = 0.3;
    // From rest, the leading error of SABA2 would vanish.
    let problem = problem("oscillator&p0=0.7");
    for entry in catalogue() {
        let method = (entry.build)();
        let expected = method.degree.unwrap_or(3).min(method.card.order) + 1;
        let error = |h: f64| {
            let ((_, ticks, between), mut exact) = (first_step(&method, &problem, h, 0.0, &[SHARE]), [0.0; 2]);
            problem.exact(h).unwrap().state(SHARE * ticks, &mut exact);
            distance_squared(&between[0], &exact).sqrt()
        };
        // High orders need long steps to stay clear of round-off.
        let h = if expected > 5 { 1.6 } else { 0.1 };
        let order = (error(h) / error(0.5 * h)).log2();
        assert!((order - expected as f64).abs() < 0.3, "{}: {order}, not {expected}", entry.id);
    }
}

#[test]
fn a_step_rule_can_wrap_an_adaptive_stepper() {
    let (problem, options) = (problem("oscillator"), Options { jitter: 0.5, ..Options::default() });
    let mut stepper =
        Jitter::new(Survey::new(&problem).stepper(&named("dopri5").unwrap(), 0.01, 1.0, options), options);
    let (mut y, mut tick, mut exact) = (problem.start.clone(), 0.0, [0.0; 2]);
    stepper.start(&y);
    while tick < 100.0 {
        tick = stepper.step_from(tick, 100.0, &mut y).unwrap().tick;
    }
    problem.exact(0.01).unwrap().state(100.0, &mut exact);
    assert!(tick == 100.0 && distance_squared(&y, &exact).sqrt() < 1e-10, "{tick}: {y:?}");
}

#[test]
fn a_splitting_that_drifts_first_evaluates_the_force_only_for_its_kicks() {
    let run =
        crate::testing::first_run("problem=oscillator&methods=custom&tableau=drifts=[1/2,1/2];kicks=[1]&h=0.5&t=1");
    // Two steps of q += p/4, p −= q/2, q += p/4 from (1, 0), after one evaluation at the start.
    assert_eq!((run.evaluations, run.final_state), (3, vec![0.53125, -0.875]));
}

/// The figures are those of SciPy 1.17's `solve_ivp(method="DOP853", rtol=tol, atol=tol)`, over whole periods.
#[test]
fn dop853_costs_and_errs_about_as_scipys_does() {
    for (text, periods, tol, evaluations, error) in [
        ("kepler&e=0.5", 10, 1e-6, 2198.0, 7.21e-3),
        ("kepler&e=0.5", 10, 1e-12, 8210.0, 6.28e-9),
        ("kepler&e=0.9", 10, 1e-9, 9194.0, 3.10e-4),
        ("arenstorf", 1, 1e-9, 2174.0, 1.09e-5),
        ("pendulum", 10, 1e-6, 2114.0, 3.30e-4),
    ] {
        let run = crate::testing::first_run(&format!("problem={text}&methods=dop853&tol={tol}&periods={periods}"));
        let ours = distance_squared(&run.final_state, &problem(text).start).sqrt();
        assert!((run.evaluations as f64 / evaluations - 1.0).abs() < 0.15, "{text} at {tol}: {run:?}");
        assert!((0.4..2.5).contains(&(ours / error)), "{text} at {tol}: {ours:e}");
    }
}

#[test]
fn dop853_rests_at_an_equilibrium() {
    let run = crate::testing::first_run("problem=pendulum&q0=0&methods=dop853");
    assert_eq!((run.status, run.final_state), (crate::Status::Finished, vec![0.0; 2]));
}
