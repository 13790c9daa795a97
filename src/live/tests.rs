//! Seeking and choosing a chart change no number, and repeat few steps.

use super::Live;
use crate::Report;
use crate::draw::live::upper_chart;
use crate::measure::trail::Trail;
use crate::testing::setup;

/// So little that every frame is cut short.
const TIGHT_BUDGET: f64 = 1e-5;

fn settle(live: &mut Live) {
    while live.is_busy() {
        live.frame(0.0, TIGHT_BUDGET);
    }
}

fn seek(live: &mut Live, t: f64) {
    live.seek(t);
    settle(live);
}

fn played(text: &str, t: f64) -> Live {
    let mut live = Live::new(crate::compare::Comparison::new(setup(text)));
    seek(&mut live, t);
    live
}

/// Every figure but the seconds. Debug prints floats exactly.
fn figures(mut report: Report) -> String {
    report.runs.iter_mut().for_each(|run| run.seconds = 0.0);
    format!("{:?}", report.runs)
}

/// The figures, the upper chart and the trails.
fn shown(live: &Live) -> String {
    let curves: Vec<_> = upper_chart(live).series.into_iter().map(|series| series.points).collect();
    assert!(curves.iter().any(|curve| !curve.is_empty()));
    let trails: Vec<Vec<_>> =
        live.comparison.runs.iter().map(|run| run.observer::<Trail>().unwrap().since(0.0).collect()).collect();
    format!("{} {curves:?} {trails:?}", figures(crate::Report::of(&live.comparison)))
}

#[test]
fn seeking_back_and_on_gives_the_bits_of_simulate() {
    for text in [
        "t=300&methods=cgp2,glm4@0.1,verlet,dopri5,implicit-euler",
        "e=0.9&t=300&methods=cgp2:sundman,glm4:sundman,rk4:sundman,verlet:reversible,verlet:naive",
        "t=300&methods=dop853,rk4:projected,irk4:projected,dop853:projected",
        "t=300&methods=irk4,rk4&jitter=0.5&chart=runge-lenz",
        "e=0.9&t=300&methods=cgp2:sundman,verlet:reversible,verlet:naive,rk4:projected&chart=step",
        "t=300&methods=verlet,cgp2,rk4&modified=4",
        "problem=henon-heiles&t=300&methods=glm4,dopri5,verlet&chart=lyapunov",
        "problem=pendulum&t=300&methods=cgp3,rk4&reference=on",
        "problem=oscillator&k=1e8&h=0.1&t=300&methods=cgp2,euler",
    ] {
        let mut live = played(text, 280.0);
        for t in [170.0, 2.0, 250.0, 249.0] {
            seek(&mut live, t);
            assert!(shown(&live) == shown(&played(text, t)), "{text} at {t}");
        }
        seek(&mut live, f64::INFINITY);
        assert_eq!(figures(crate::Report::of(&live.comparison)), figures(crate::simulate(text).unwrap()), "{text}");
    }
}

#[test]
fn a_seek_repeats_only_a_small_share_of_the_steps() {
    let mut live = played("h=0.01&t=1e4&methods=verlet", f64::INFINITY);
    for t in [9999.0, 300.0, 7000.0, 1000.0, 3000.0] {
        live.seek(t);
        let from = live.comparison.runs[0].trajectory.steps;
        settle(&mut live);
        let to = live.comparison.runs[0].trajectory.steps;
        assert!(to == (100.0 * t) as u64 && 6 * (to - from) < to, "{t}: from step {from} to {to}");
    }
}

#[test]
fn a_chart_chosen_late_has_the_curve_of_one_chosen_at_the_start() {
    for (text, first, second) in [
        ("t=400&methods=cgp2,dopri5,implicit-euler", "global", "runge-lenz"),
        ("t=400&methods=irk4,rk4&jitter=0.3", "runge-lenz", "angular-momentum"),
        ("problem=henon-heiles&t=400&methods=glm4,verlet", "global", "section"),
    ] {
        let [first, second] = [first, second].map(|chart| format!("{text}&chart={chart}"));
        for t in [200.0, f64::INFINITY] {
            let mut live = played(&first, t);
            let before = (live.comparison.time, figures(crate::Report::of(&live.comparison)));
            assert!(live.restyle(setup(&second)) && live.is_busy() && !live.is_seeking());
            settle(&mut live);
            assert_eq!((live.comparison.time, figures(crate::Report::of(&live.comparison))), before);
            assert!(shown(&live) == shown(&played(&second, t)), "{second} at {t}");
            live.seek(150.0);
            assert!(
                !live.comparison.runs.iter().any(crate::run::Run::chart_is_behind),
                "the checkpoints lack the chart"
            );
            settle(&mut live);
            assert!(shown(&live) == shown(&played(&second, 150.0)), "{second}, back from {t}");
        }
    }
}

#[test]
fn a_chart_catches_up_while_the_run_plays_and_seeks() {
    let text = "t=2000&methods=cgp2,dopri5&speed=max";
    let late = format!("{text}&chart=runge-lenz");
    let mut live = played(text, 1000.0);
    live.restyle(setup(&late));
    for t in [None, Some(300.0), Some(900.0), None] {
        t.into_iter().for_each(|t| live.seek(t));
        (0..5).for_each(|_| live.frame(0.01, TIGHT_BUDGET));
    }
    seek(&mut live, f64::INFINITY);
    assert!(shown(&live) == shown(&played(&late, f64::INFINITY)));
}

#[test]
fn a_frame_of_no_time_leaves_the_run_where_it_is() {
    let mut live = played("speed=max", 5.0);
    live.frame(0.0, 1.0);
    assert_eq!(live.comparison.time, 5.0);
}

#[test]
fn only_a_setup_with_the_same_runs_is_taken_on() {
    let text = "problem=custom&hamiltonian=(p1^2+p2^2+q1^2+q2^2)/2";
    let mut live = played(text, 5.0);
    let styles = "speed=max controls=none panels=scene theme=dark autoplay=off projector=on axes=q1,p1 accuracy=1e-3";
    for style in styles.split(' ') {
        assert!(live.restyle(setup(&format!("{text}&{style}"))), "{style}");
        assert!(live.comparison.setup.text().contains(style) && live.comparison.time == 5.0, "{style}");
    }
    let before = live.comparison.setup.text();
    for change in
        "h=0.01 t=7 methods=rk4 q0=2,0 jitter=0.1&methods=rk4 sums=plain stage-tol=1e-9 reference=on".split(' ')
    {
        assert!(!live.restyle(setup(&format!("{text}&{change}"))), "{change}");
        assert_eq!(live.comparison.setup.text(), before);
    }
}

#[test]
fn a_single_step_is_one_step_however_long() {
    for method in ["cgp2", "cgp2:sundman", "verlet:reversible", "dopri5", "rk4&jitter=0.9"] {
        let mut live = played(&format!("e=0.9&h=2pi/100&methods={method}"), 0.0);
        for count in 1..=150 {
            live.single_step();
            settle(&mut live);
            assert_eq!(live.comparison.runs[0].trajectory.steps, count, "{method}");
        }
    }
}

#[test]
fn the_step_chart_spans_the_step_rule() {
    // g = r^(3/2), and r goes from 1 − e to 1 + e.
    let live = played("e=0.9&periods=3&methods=cgp2:sundman,cgp2&chart=step", f64::INFINITY);
    let ratios = upper_chart(&live).series.into_iter().map(|series| {
        let [low, high] = crate::numeric::extremes(&series.points.iter().map(|point| point[1]).collect::<Vec<_>>());
        high / low
    });
    for (ratio, expected) in ratios.zip([19.0_f64.powf(1.5), 1.0]) {
        assert!((ratio / expected - 1.0).abs() < 0.01, "{ratio}");
    }
}

#[test]
fn an_observed_formula_follows_the_exact_solution() {
    let text = "problem=oscillator&q0=1&p0=0&methods=irk8&h=0.1&t=20";
    let report = crate::simulate_with_samples(&format!("{text}&observe=q*cos(t)-p*sin(t)+t"), 10).unwrap();
    let samples = report.runs[0].samples.as_ref().unwrap();
    assert_eq!(samples.observed.as_ref().map(Vec::len), Some(11));
    assert!(samples.t.iter().zip(samples.observed.iter().flatten()).all(|(t, value)| (value - 1.0 - t).abs() < 1e-12));
    let mut live = played(&format!("{text}&observe=p"), f64::INFINITY);
    assert!(live.restyle(setup(&format!("{text}&observe=log(q)"))));
    settle(&mut live);
    let points = upper_chart(&live).series.remove(0).points;
    assert!(points.len() > 90 && points.iter().all(|[t, value]| (value.exp() - t.cos()).abs() < 1e-12));
}

#[test]
fn the_timeline_covers_the_way_back() {
    let text = "methods=rk4,verlet:reversible,dopri5,glm4124&h=2pi/100&t=60&reverse=on";
    let mut live = played(text, 120.0);
    assert!(live.comparison.is_finished());
    assert_eq!(figures(crate::Report::of(&live.comparison)), figures(crate::simulate(text).unwrap()));
    let states =
        |live: &Live| live.comparison.runs.iter().map(|run| run.current_trajectory().state.clone()).collect::<Vec<_>>();
    for clock in [100.0, 20.0, 61.0, 60.0] {
        seek(&mut live, clock);
        assert_eq!(states(&live), states(&played(text, clock)), "{clock}");
        assert_eq!(live.comparison.has_reversed(), clock > 60.0);
    }
}

#[test]
fn single_steps_go_round_the_turn() {
    let mut live =
        Live::new(crate::compare::Comparison::new(setup("problem=oscillator&methods=verlet&h=0.1&t=0.3&reverse=on")));
    for expected in ["0.1", "0.2", "0.3", "0.2, going back", "0.1, going back", "0, back"] {
        live.single_step();
        settle(&mut live);
        assert_eq!(crate::explain::clock(&live.comparison), expected);
    }
}
