//! Headlines against what happened.

use super::headline::headline;
use crate::compare::Comparison;

fn told(setup: &str) -> String {
    let mut comparison = Comparison::new(crate::testing::setup(setup));
    comparison.finish(f64::INFINITY);
    let headline = headline(&comparison);
    format!("{} {}", headline.lead, headline.rest).replace('\u{a0}', " ").trim().into()
}

/// Each setup comes with pieces that its headline must have, in this order.
#[test]
fn the_headline_gives_measured_facts_with_the_most_important_first() {
    let cases: &[(&str, &[&str])] = &[
        (
            "problem=oscillator&methods=rk4,irk2,cgp1&h=0.2&t=500",
            &[
                "irk2 and cGP(1) keep the energy to round-off, but have left the true path by t = ",
                "RK4 has lost 0.22 % of the energy by drift",
                "is on the true path (error at most 0.0067)",
            ],
        ),
        ("problem=arenstorf&methods=rk4&reference=on", &["RK4", "the true path"]),
        (
            "problem=pendulum&q0=1.57&methods=symplectic-euler&h=0.1&t=1000",
            &["keeps the energy within 4.6 % with no drift", "bottom of the well"],
        ),
        (
            "problem=fput&methods=verlet&h=0.05",
            &["Verlet has blown up", "hω = 2.5, which is past its stability limit of 2."],
        ),
        ("problem=oscillator&h=3&methods=verlet,rk4&t=1000", &["Verlet and RK4 have blown up", "limits of 2 to 2.83"]),
        ("e=0.5&methods=implicit-euler&h=0.01&periods=20", &["Implicit Euler lost energy, and then stopped after"]),
        (
            "problem=custom&hamiltonian=p^2/2+9.81*q&q0=10&methods=euler,verlet&h=0.01&t=2",
            &["Euler has gained 0.96 units of the energy", "Verlet keeps the energy to round-off"],
        ),
        (
            "problem=henon-heiles&q0=0,-0.25&p0=0.42081,0&methods=verlet&h=0.1&t=1000&reference=on",
            &["has left the true path", "chaotic"],
        ),
        (
            "problem=custom&hamiltonian=p^2/2+(1-exp(-q))^2&q0=0&p0=1.4&methods=euler&h=0.1&t=1000",
            &["Euler has gained", "has escaped"],
        ),
        ("e=0.3&h=2pi/24&methods=cgp2,irk4,glm4,rk4", &["RK4 has lost 26 % of the energy by drift"]),
        (
            "problem=oscillator&t=200&methods=euler,irk4",
            &["Euler has gained", "at an exponential rate", "irk4 keeps the energy to round-off"],
        ),
        (
            "problem=solar-system&methods=verlet,rk4&h=200&t=2e6&reference=on",
            &["RK4 lost energy at first and has then gained", "Verlet keeps the energy within 0.2"],
        ),
        ("e=0.0167&methods=rk4&h=2pi/12", &["RK4 lost energy at first and has then gained"]),
        ("problem=henon-heiles&methods=euler&h=0.05&t=200", &["Euler gained energy, and then blew up"]),
        ("problem=arenstorf&methods=rk4&h=0.003&periods=1&reference=on", &["has strayed from the true path"]),
        ("problem=pythagorean&methods=dopri5&tol=1e-10&t=40&reference=on", &["the true path", "chaotic"]),
        ("problem=pythagorean&methods=dopri5&tol=1e-6&t=20&reference=on", &["has strayed"]),
        ("problem=pythagorean&methods=dopri5&tol=1e-12&t=20&reference=on", &["as closely as the reference can tell"]),
        ("problem=pendulum&methods=rk4&h=0.5&t=1000&q0=0&p0=2.1", &["RK4 has lost", "It no longer goes over the top."]),
        ("problem=pendulum&methods=euler&h=0.1&t=100&q0=2", &["It has gone over the top"]),
        ("e=0.5&methods=rk4&h=2pi/16&periods=100", &["It has escaped."]),
        (
            "problem=charged-particle&methods=boris,rk4&reference=on",
            &["RK4 has lost", "has left", "Boris keeps", "has strayed"],
        ),
        ("e=0.3&h=2pi/24&methods=cgp2,rk4&periods=400", &["RK4", "cGP(2) keeps", "an error in phase"]),
        (
            "problem=damped-pendulum&c=0.25&a=0&q0=2&methods=implicit-euler&h=0.1&t=50&reference=on",
            &["% of the motion’s size"],
        ),
        ("problem=damped-pendulum&a=0.7&methods=euler&h=0.05&t=250&reference=on", &["has strayed"]),
        (
            "problem=custom&hamiltonian=p^2/2+9.81*q&q0=0&p0=10&methods=euler&h=0.1&t=2&reference=on",
            &["has strayed from the true path by up to 20 % of"],
        ),
        (
            "problem=custom&equations=x'=-y-z;y'=x+0.2*y;z'=0.2+z*(x-5.7)&methods=rk4&h=0.02&t=50&reference=on",
            &["is on the true path (error at most"],
        ),
        ("problem=oscillator&methods=heun,verlet&h=0.05&t=20", &["Heun has gained", "Verlet keeps the energy within"]),
        (
            "problem=custom&hamiltonian=p^2/2+(1+0.3*cos(2*t))*q^2/2&methods=verlet&t=100&reference=on",
            &["Verlet keeps the extended energy within 0.0", "is on the true path"],
        ),
        (
            "problem=custom&equations=y'=-50(y-cos(t))&y0=0&methods=euler,implicit-euler&h=0.05&t=5",
            &["Euler has blown up", "Implicit Euler is back near the true path, after an error of up to 0.2"],
        ),
        ("problem=figure-eight&methods=heun&h=0.01&t=30", &["Heun keeps", "so far, with a growing error"]),
        (
            "problem=spherical-pendulum&p0=0,0,0&methods=verlet,rk4&h=0.2&t=60",
            &["RK4 has shrunk the rod to 7", "RATTLE"],
        ),
        ("problem=rigid-body&methods=rk4&h=1", &["RK4 has shrunk the angular momentum to 88.6 % of its length"]),
        ("problem=damped-pendulum&methods=rk4", &["RK4 keeps the energy balance within"]),
        ("problem=pythagorean&methods=verlet&t=10", &["passing energy errors", "now of 0.00"]),
        ("problem=custom&equations=x''+0.2x'+x=0&methods=implicit-euler&h=0.1&t=60", &["has strayed"]),
        (
            "problem=fput&methods=verlet&h=0.03&t=200&reference=on",
            &["has left the true path by t = 5", "(in the momenta by t = 0."],
        ),
        ("problem=damped-pendulum&methods=rk4&h=0.05&t=200&reference=on", &["has left the true path", "chaotic"]),
        ("problem=damped-pendulum&a=0&c=0.2&q0=2&methods=euler&h=0.1&t=60&reference=on", &["has strayed"]),
        ("problem=custom&equations=y'=-60(y-cos(t))&y0=0&methods=euler&h=0.032&t=4", &["is back near the true path"]),
        ("problem=argon&methods=verlet&h=10&t=20000", &["so far."]),
        ("problem=damped-pendulum&a=0&c=0.2&q0=2&methods=implicit-euler&h=0.1&t=60", &["errors of up to 40 %"]),
        ("problem=fput&methods=rk4&h=0.03&t=200", &["RK4 has lost 50 % of the energy."]),
        ("methods=verlet", &["with no drift, but has left the true path within "]),
        ("methods=rk4&h=2pi/1000&periods=10", &["RK4 has lost only "]),
        ("problem=driven-pendulum&methods=verlet", &["Verlet keeps the extended energy within"]),
        ("e=0.9&methods=verlet", &["has energy errors of up to 69 % with no drift"]),
        ("methods=rk4:naive&pace=r^20&periods=5", &["Naive RK4", "stopped after", "the step rule g grew so large"]),
        ("q0=1,0&p0=0,0&methods=verlet,rk4&t=5", &["stopped", "met a collision"]),
        (
            "problem=custom&hamiltonian=p^2/2-q^4/2&q0=1&p0=1&h=0.01&t=1.5",
            &["cannot go past t = 1, where the true motion reaches infinity"],
        ),
        (
            "problem=oscillator&methods=euler,verlet&h=0.5&t=1&reverse=on",
            &["There and back, Euler missed the start by 0.56. Verlet came home exactly."],
        ),
        ("problem=double-pendulum&methods=irk4&h=0.02&t=100&reverse=on", &["Though irk4 is symmetric, round-off"]),
        ("problem=oscillator&m=1e15&k=1e15&t=200&methods=implicit-euler&reverse=on", &["missed the start"]),
        ("problem=custom&hamiltonian=p^2/2+(q-1e8)^2/2&q0=1e8+1&t=200&methods=verlet&reverse=on", &["came home"]),
    ];
    let has_pieces = |text: &str, pieces: &[&str]| {
        pieces.iter().try_fold(text, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
    };
    let faults: Vec<String> = cases
        .iter()
        .map(|&(setup, pieces)| (setup, pieces, told(setup)))
        .filter(|(_, pieces, text)| !has_pieces(text, pieces))
        .map(|(setup, _, text)| format!("{setup}: {text}"))
        .collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_constant_added_to_h_changes_no_word_but_the_note_on_the_base() {
    for method in ["verlet", "rk4", "euler"] {
        let with = |constant: &str| {
            told(&format!("problem=custom&hamiltonian=p^2/2-cos(q)+{constant}&methods={method}&t=500&reference=on"))
        };
        for constant in ["cos(1)", "-1e3"] {
            assert_eq!(with(constant), with("0"), "{method} with {constant}");
        }
    }
}

/// Independent programs put Jupiter on the far side of the Sun by 100 000 days, and Yoshida's pendulum off by 5 at t = 90.
#[test]
fn a_run_leaves_the_path_when_its_positions_do() {
    let left_at = |setup: &str| {
        let mut comparison = Comparison::new(crate::testing::setup(&format!("{setup}&reference=on")));
        comparison.finish(f64::INFINITY);
        comparison.runs.iter().map(|run| run.global.departure.left_at.unwrap_or(f64::INFINITY)).collect::<Vec<_>>()
    };
    assert!(left_at("problem=solar-system&methods=rk4&h=200&t=2e5")[0] < 1.5e5);
    assert!(left_at("problem=driven-pendulum&a=1&omega=0.7&methods=yoshida4&t=300")[0] < 90.0);
    let times = left_at("problem=figure-eight&methods=verlet,rk4");
    assert!(times[0] < times[1], "{times:?}");
}

#[test]
fn an_instability_of_the_method_is_not_called_chaos() {
    for method in ["euler", "glm-p", "verlet&h=2.1"] {
        let text = told(&format!("problem=custom&hamiltonian=p^2/2+q^2/2+q^4/99&methods={method}&t=600&reference=on"));
        assert!(!text.contains("chaotic"), "{text}");
    }
    assert!(!told("problem=argon&methods=verlet&h=150&t=1e5&reference=on").contains("chaotic"));
    assert!(!told("problem=pendulum&methods=glm-p,glm-n&reference=on").contains("chaotic"));
}
