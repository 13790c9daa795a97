//! Update rules, from their text to their steps, properties and diagnoses.

use super::known::comparisons;
use crate::method::Coefficients;
use crate::method::imaginary_axis::stable_intervals;
use crate::problem::ProblemSpec;
use crate::problem::graph_system::GraphSystem;
use crate::problem::system::Formulas;
use crate::report::simulation::Simulation;
use crate::setup::link::Settings;
use crate::setup::own_method::key_for;
use crate::setup::{Setup, SetupError};
use crate::study::defect::symplecticity_defect;
use crate::testing::{distance, first_run, seeded, setup, survey};
use crate::{Properties, RunReport};
use proptest::collection::vec;
use proptest::prelude::*;
use std::rc::Rc;

const KEPLER: &str = "problem=kepler&e=0.3&h=0.05&t=1";
const VERLET: &str = "v += h/2*a(x)\nx += h*v\nv += h/2*a(x)";
const RK4: &str = "k1 = f(t, y)\nk2 = f(t + h/2, y + h/2*k1)\nk3 = f(t + h/2, y + h/2*k2)\nk4 = f(t + h, y + h*k3)\n\
                   y += h/6*(k1 + 2*k2 + 2*k3 + k4)";

fn link(keys: &str, key: &str, text: &str) -> String {
    let methods = if keys.contains("methods=") { "" } else { "&methods=custom" };
    format!("{keys}{methods}&{}", Settings(vec![(key.into(), text.into())]).write())
}

fn run(keys: &str, text: &str) -> RunReport {
    first_run(&link(keys, "update", text))
}

fn read(text: &str) -> Setup {
    setup(&link(KEPLER, "update", text))
}

fn refusal(text: &str) -> SetupError {
    Setup::parse(&link(KEPLER, "update", text)).err().unwrap_or_else(|| panic!("{text} was read"))
}

#[test]
fn the_recorded_cases_hold() {
    let cases: Vec<serde_json::Value> = serde_json::from_str(include_str!("../../../tests/updates.json")).unwrap();
    for case in cases {
        let text = case["text"].as_str().unwrap();
        assert_eq!(key_for(text), "update", "{text}");
        if let Some(causes) = case["cause"].as_str() {
            let message = refusal(text).message;
            assert!(causes.split('|').any(|cause| message.contains(cause)), "{message}");
            continue;
        }
        for (keys, state) in case["finalStates"].as_object().unwrap() {
            let (run, state) = (run(keys, text), serde_json::from_value::<Vec<f64>>(state.clone()).unwrap());
            assert!(distance(&run.final_state, &state) < 1e-12, "{text}");
            let properties = serde_json::to_value(run.properties).unwrap();
            for field in ["order", "symplectic", "sameAs"] {
                assert_eq!(properties[field], case[field], "{field} of {text}");
            }
        }
    }
}

#[test]
fn the_forms_of_several_languages_are_read() {
    #[rustfmt::skip]
    let cases = [
        ("verlet", "void step(double x, double v, double dt)\n{\n  double a0 = acc(x), a1;\n  x += v*dt + 0.5f*a0*dt*dt;\n  a1 = acc(x);\n  v += (a0 + a1)*dt/2;\n}"),
        ("verlet", "function [xn, vn] = step(x, v, h)\n  w = v + h/2.*a(x); % half\n  xn = x + h*w;\n  vn = w + h/2*a(xn);\nend"),
        ("verlet", "a0 = acc(x)\nwhile t < T:\n    v += dt/2*a0\n    x += dt*v\n    a0 = acc(x)\n    v += dt/2*a0\n    t += dt"),
        ("verlet", "for i in range(1, 1000):\n  x[i, :] = x[i-1] + h*v[i-1] + h**2/2*a[i-1]\n  a[i] = a(x[i])\n  v[i] = v[i-1] + h*(a[i-1] + a[i])/2"),
        ("verlet", "p -= τ/2*dV(q)\nq += τ*p/m\np -= τ/2*dV(q)"),
        ("symplectic-euler", "step(dt) {\n  this.vel += accel(this.pos) * dt // kick\n  this.pos += this.vel * dt\n}"),
        ("symplectic-euler", "b.speed = velocity\nb.place = position\nb.speed += h*F(b.place)/m\nb.place += h*b.speed"),
        ("heun", "for n = 1:N\n  k1 = f(t(n), y(:,n));\n  k2 = f(t(n+1), y(:,n) + h*k1);\n  y(:,n+1) = y(:,n) + h/2*(k1 + k2);\nend"),
        ("rk2", "function step(f, u, t, h)\n  k = f(u, t)\n  u .+ h .* f(u + 0.5h*k, t + h/2)\nend"),
        ("rk2", "def step(f, x, h, *args):\n    return x + h*f(x + h/2*f(x, *args), *args)"),
        ("yoshida4", "theta = 1/(2 - 2**(1/3))\nfor w in [theta, 1 - 2*theta, theta]:\n  v += w*h/2*a(x)\n  x += w*h*v\n  v += w*h/2*a(x)"),
        ("position-verlet", "c = [1/2 1/2]; d = [1 0];\nfor i = 1:2\n x = x + c(i)*h*v;\n v = v + d(i)*h*a(x);\nend"),
        ("position-verlet", "double c[2] = {0.5, 0.5}, d[2] = {1, 0};\nfor (int i = 0; i < 2; i++) {\n x += c[i]*h*v;\n v += d[i]*h*a(x);\n}"),
        ("rk4", "a1 = a(x); v2 = v + h/2*a1; a2 = a(x + h/2*v); v3 = v + h/2*a2; a3 = a(x + h/2*v2); v4 = v + h*a3\n\
                 a4 = a(x + h*v3)\nx += h/6*(v + 2*v2 +\n 2*v3 + v4)\nv = v + h/6*(a1 + 2*a2)\n  + h/6*(2*a3 + a4);"),
        ("heun", "dx, dv = f(x, v)\nk = f(x + h*dx, v + h*dv, t=t + h)\nx = np.add(x, h/2*(dx + k[0]))\nv += h/2*dv \\\n + h/2*k[1]"),
        ("euler", "n = counter\ny[n+1] = y[n] + h*f(y[n], verbose=False)"),
        ("euler", "s.y = state\ns['y'] += h*f(s['y'])"),
    ];
    for (id, text) in cases {
        assert_eq!(key_for(text), "update", "{text}");
        for keys in [KEPLER, "problem=driven-pendulum&h=0.1&t=2", "problem=oscillator&m=3&h=0.1&t=2"] {
            let [own, known] = [run(keys, text), first_run(&format!("{keys}&methods={id}"))];
            assert_eq!(own.properties, Properties { same_as: Some(id.into()), ..known.properties }, "{text}");
            assert!(distance(&own.final_state, &known.final_state) < 1e-13, "{keys}: {text}");
            assert!(own.evaluations.abs_diff(known.evaluations) <= 1, "{text}");
        }
        assert_eq!(read(text).notices, [""; 0], "{text}");
    }
}

#[test]
fn a_refusal_names_its_line_and_its_cause() {
    #[rustfmt::skip]
    let cases = [
        ("x += h*v\nv += h*(-G*M*x/r**3)", 2, "acceleration(x)"), ("v -= h*sin(x)\nx += h*v", 1, "acceleration(x)"),
        ("v -= h*x\nx += h*v", 1, "acceleration(x)"), ("x += h*v\nv += h*(a(x) - v/10)", 2, "acceleration(x)"),
        ("x += h*v\nif x > 1:\n  v = -v", 2, "branch"), ("y[n+1] = y[n] + h*f(y[n+1])", 1, "“n”"),
        ("for n in range(N):\n  y[n+1] = y[n] + h*f(y[n+1])", 2, "implicit"),
        ("for n in range(N):\n  x[n+1] = 2*x[n] - x[n-1] + h*h*a(x[n])", 2, "earlier step"),
        ("v += h/2*a(x)\nfor n in range(N):\n  x += h*v\n  v += h*a(x)", 1, "before the loop"),
        ("for n in range(N):\n  x += h*v\nv += h*a(x)", 3, "after the end"),
        ("v = h*a(x)\nx += h*v", 2, "never changes the velocity"), ("v += h*a(x)\nx = h*v", 2, "+="),
        ("y = (y + y + h*f(y))/3", 1, "sum to 0.6667"), ("v += h*a(x)/m\nx += h*v", 2, "masses"),
        ("v += h*f(x)\nx += h*v", 1, "vector field"), ("x[0] += h*v[0]", 1, "components"),
        ("x += h*v\nv += h*a(r)", 2, "“r” is a second name"),
        ("w = x\nfor n in range(N):\n v += h*a(w)\n x += h*v", 4, "“w” is a second name"),
        ("y[:2] += h*y[2:]", 1, "slices"),
        ("for i in range(1000):\n  y += h*f(y)", 1, "256 turns"), ("for i in range(200):\n  y += h*f(y)", 2, "100 evaluations"),
        ("for i in range(200):\n for j in range(200):\n  w = 1", 3, "20000 symbols"),
        ("def acc(x):\n  return -x", 1, "come from the problem"), ("y += h/2k", 1, "ambiguous"),
        ("y - h*f(y) = y", 1, "equation"), ("y += h*f(y)\nprint(y)", 2, "Delete"),
        ("y = y + h/2*f(y)\n + h/2*f(y)", 2, "no assignment"), ("v += h*f(x, v)\nx += h*v", 1, "pair"), ("y += h*f(y", 1, "never closed"),
    ];
    for (text, line, cause) in cases {
        let message = refusal(text).message;
        assert!(message.contains(&format!("line {line},")) && message.contains(cause), "{text}: {message}");
    }
    assert!(refusal(&format!("y += {}h", "(".repeat(5000))).message.contains("never closed"));
    assert!(refusal(&format!("y += {}h", "-".repeat(5000))).message.contains("nesting"));
    assert!(refusal(&"for i in range(1): ".repeat(500)).message.contains("nesting"));
}

#[test]
fn the_answer_to_a_question_becomes_a_line() {
    let error = refusal("v += h*pull(x)\nx += h*v");
    assert_eq!((error.position, error.fixes.len()), (Some(7), 4));
    assert_eq!(run(KEPLER, &refusal("y += h*f(x, y + h/2*f(x, y))").fixes[0].value).properties.order, 2);
    assert_eq!(error.fixes[0].label, "pull is the acceleration");
    assert_eq!(run(KEPLER, &error.fixes[0].value).properties.same_as.unwrap(), "symplectic-euler");
    assert_eq!(run(KEPLER, &error.fixes[2].value).properties.order, 0);
}

#[test]
fn what_is_wrong_or_assumed_is_said() {
    for (keys, text, remark) in [
        (KEPLER, "v += h/2*a(x)\nx += h*v", "h·a in the new velocity sum to 0.5,"),
        (KEPLER, "k = f(y)\ny += h*(k + f(y + h*k))", "sum to 2,"),
        (KEPLER, "x += h*v + h/2*a(x)\nv += h*a(x)", "line 1 a term of the position lacks a factor of h"),
        (
            KEPLER,
            "g = a(x)\nx += h*v + h*h/2*g\nv += h*g",
            "Line 3 uses a force at a stale position, from before line 2",
        ),
        (KEPLER, "b = acc(x)\nv += h*a\nx += h*v\na = b", "hands on a stale “a”"),
        (KEPLER, "g = a(x)\nfor n in range(N):\n v += h*g\n x += h*v", "hands on a stale “g”"),
        (KEPLER, "dt = 0.01\ny += dt*f(y)", "Line 1 was ignored"),
        (
            KEPLER,
            "w = 1.3512072\nfor c in [w, 1 - 2*w, w]:\n x += c*h/2*v; v += c*h*a(x); x += c*h/2*v",
            "close to order 4",
        ),
        ("problem=oscillator&m=2", "p += h*F(q)\nq += h*p", "masses of 1"),
        ("problem=driven-pendulum", "y += h*f(t, y + h/2*f(t, y))", "order from 2 to 1"),
    ] {
        let notices = setup(&link(keys, "update", text)).notices;
        assert!(notices.iter().any(|notice| notice.contains(remark)), "{text}: {notices:?}");
    }
}

#[test]
fn a_comparison_names_the_first_line_that_differs() {
    for (text, id, finding) in [
        (VERLET.into(), "verlet", "same steps"),
        (
            RK4.replace("h/2*k2", "h/2*k1"),
            "rk4",
            "line 3. It repeats an earlier evaluation, where RK4 evaluates at y + 1/2 h k₂.",
        ),
        (
            RK4.replace("h*k3", "h/2*k3"),
            "rk4",
            "line 4. It evaluates at y + 1/2 h k₃, where RK4 evaluates at y + h k₃.",
        ),
        (RK4.replace("2*k3", "k3"), "rk4", "line 5."),
        (
            VERLET.replacen("h/2", "h", 1),
            "verlet",
            "line 1. It makes the velocity v + h a₁, where Verlet has v + 1/2 h a₁.",
        ),
        ("g = a(x)\nx += h*v\nx += h*h/2*g\nv += h*a(x)".into(), "verlet", "line 4."),
        ("x += h*v + h*h/2*a(x)\nv += h*a".into(), "verlet", "line 2."),
        (VERLET.into(), "heun", "line 1."),
    ] {
        let Coefficients::Rule(rule) = &read(&text).methods[0].method.coefficients else { panic!("{text}") };
        let found = comparisons(rule).into_iter().find(|comparison| comparison.id == id).unwrap().finding;
        assert!(found.contains(finding), "{text}: {found}");
    }
}

#[test]
fn a_time_that_the_rule_gives_is_the_one_that_is_used() {
    // With q″ = t from rest, one step gains h times the time of its evaluation.
    let keys = "problem=custom&hamiltonian=p^2/2-q*t&q0=0&p0=0&h=1&t=2";
    for (text, gain) in
        [("v += h*a(x, t + h/4)\nx += h*v", 1.5), ("x += h*v\nv += h*a(x)", 3.0), ("y += h/2*f(y, t + h)", 1.5)]
    {
        assert_eq!(run(keys, text).final_state[1], gain, "{text}");
    }
}

/// x″ = −x − x′/2, as a position and a velocity and as a plain list.
const DAMPED: ProblemSpec = ProblemSpec {
    id: "damped",
    build: Some(|_| {
        let system = GraphSystem::recorded(2, |y| Formulas { energy: None, field: vec![y[1], -y[0] - 0.5 * y[1]] });
        (Rc::new(system), vec![1.0, 0.0])
    }),
    ..ProblemSpec::PLAIN
};
const LISTED: ProblemSpec = ProblemSpec { id: "listed", has_momenta: false, ..DAMPED };

#[test]
fn rules_run_on_systems_without_a_hamiltonian() {
    let run = |problem: &str, text: &str| {
        let settings = Settings::read(&link(&format!("problem={problem}&h=0.01&t=1"), "update", text)).0;
        let mut simulation = crate::platform::resumable::finish(Simulation::prepared(
            Setup::among(&[&DAMPED, &LISTED], settings)?,
            None,
        ))?;
        simulation.advance(f64::INFINITY);
        Ok::<_, SetupError>(simulation.report().runs.remove(0))
    };
    let frequency = 15f64.sqrt() / 4.0;
    let exact = (-0.25f64).exp() * (frequency.cos() + frequency.sin() / (4.0 * frequency));
    let midpoint = "w = v + h/2*a(x, v)\nx, v = x + h*w, v + h*a(x + h/2*v, w)";
    for (problem, text, order, bound) in
        [("listed", RK4, 4, 1e-9), ("damped", midpoint, 2, 1e-4), ("damped", VERLET, 1, 1e-2)]
    {
        let run = run(problem, text).unwrap();
        assert_eq!(run.properties.order, order);
        assert!((bound / 1e3..bound).contains(&(run.final_state[0] - exact).abs()), "{text}: {run:?}");
    }
    assert!(run("listed", VERLET).unwrap_err().message.contains("A rule in y and f"));
    assert!(Setup::parse(&link("problem=double-pendulum", "update", VERLET)).is_err());
}

#[test]
fn modifiers_observers_and_studies_treat_a_rule_as_the_method_that_it_equals() {
    for (id, text, modifier) in
        [("verlet", VERLET, ":reversible"), ("verlet", VERLET, ":projected"), ("rk4", RK4, ":sundman")]
    {
        for keys in [KEPLER, "problem=driven-pendulum&t=1&jitter=0.2"] {
            let own = run(&format!("{keys}&methods=custom{modifier}"), text);
            let known = first_run(&format!("{keys}&methods={id}{modifier}"));
            assert!(distance(&own.final_state, &known.final_state) < 1e-12, "{keys} {id}{modifier}");
        }
    }
    let keys = "problem=driven-pendulum&t=20&chart=lyapunov&modified=2";
    let [own, known] = [run(keys, VERLET), first_run(&format!("{keys}&methods=verlet"))];
    assert!((own.lyapunov.unwrap() - known.lyapunov.unwrap()).abs() < 1e-10);
    assert!((own.max_modified_energy_error.unwrap() / known.max_modified_energy_error.unwrap() - 1.0).abs() < 1e-6);
    let method = |text| read(text).methods.remove(0).method;
    for (text, limit) in [(VERLET, 2.0), (RK4, 8f64.sqrt())] {
        assert!((stable_intervals(&method(text).coefficients).unwrap()[0][1] - limit).abs() < 1e-9, "{text}");
    }
    let euler = method("x, v = x + h*v, v + h*a(x)");
    assert!(stable_intervals(&euler.coefficients).unwrap().is_empty());
    let defect = |method| symplecticity_defect(method, &survey("oscillator"), 0.5).unwrap();
    assert!((defect(&euler) - 0.25).abs() < 1e-13 && defect(&method(VERLET)) < 1e-14);
}

#[test]
fn a_pasted_tableau_or_splitting_is_recognised() {
    for (text, id) in [
        ("0 0; 1 0; 1/2 1/2", Some("heun")),
        ("0,0;2/3,0;1/4,3/4", None),
        ("h = 1/2\nA = [[0, 0], [h, 0]]\nb = [0, 1]", Some("rk2")),
        ("1/4, 1/4+sqrt(3)/6; 1/4-sqrt(3)/6, 1/4; 1/2, 1/2", Some("irk4")),
        ("0 0; 1/2 1/2; 1/2 1/2", Some("cgp1")),
        ("drifts = [1/2, 1/2]\nkicks = [1]", Some("position-verlet")),
    ] {
        assert_eq!(key_for(text), "tableau");
        assert_eq!(first_run(&link(KEPLER, "tableau", text)).properties.same_as.as_deref(), id, "{text}");
    }
    for entry in crate::method::catalogue() {
        let method = (entry.build)();
        if matches!(method.coefficients, Coefficients::RungeKutta(_) | Coefficients::Splitting(_)) {
            assert_eq!(super::known::same_as(&method.coefficients, method.card.order.min(8)), Some(entry.id));
        }
    }
}

/// Twelfths, which often meet the conditions for order 2 or 3 by chance. The last entry brings the sum to 1.
fn completed(twelfths: &[i32]) -> Vec<String> {
    twelfths.iter().copied().chain([12 - twelfths.iter().sum::<i32>()]).map(|count| format!("{count}/12")).collect()
}

fn assert_same_method(tableau: &str, rule: &str) {
    let keys = "problem=henon-heiles&h=0.1&t=1";
    let [pasted, own] = [first_run(&link(keys, "tableau", tableau)), run(keys, rule)];
    assert_eq!(own.properties, pasted.properties, "{rule}");
    assert!(distance(&own.final_state, &pasted.final_state) < 1e-14, "{rule}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_tableau_printed_as_a_rule_is_the_same_method(a in vec(-2..=4, 16), b in vec(0..=6, 1..4)) {
        let (b, entry) = (completed(&b), |i: usize, j: usize| format!("{}/4", if j < i { a[4 * i + j] } else { 0 }));
        let rows: Vec<Vec<String>> = (0..b.len()).map(|i| (0..b.len()).map(|j| entry(i, j)).collect()).collect();
        let sum = |weights: &[String]| weights.iter().enumerate().map(|(j, w)| format!(" + h*({w})*k{j}")).collect::<String>();
        let stages: String = rows.iter().enumerate().map(|(i, row)| format!("k{i} = f(y{})\n", sum(&row[..i]))).collect();
        let lists: Vec<String> = rows.iter().map(|row| format!("[{}]", row.join(", "))).collect();
        let tableau = format!("A = [{}]\nb = [{}]", lists.join(", "), b.join(", "));
        assert_same_method(&tableau, &format!("{stages}y = y{}", sum(&b)));
    }

    #[test]
    fn a_splitting_printed_as_a_rule_is_the_same_method(kicks in vec(-3..=9, 3), drifts in vec(1..=5, 0..3), mirror: bool) {
        let drifts = completed(&if mirror { vec![drifts.first().copied().unwrap_or(4); 2] } else { drifts });
        let kicks = completed(&if mirror { vec![kicks[0], 6 - kicks[0], 6 - kicks[0]] } else { kicks[..drifts.len()].to_vec() });
        let turns = kicks.iter().zip(drifts.iter().map(String::as_str).chain(["0"]));
        let rule: String = turns.map(|(kick, drift)| format!("p -= {kick}*h*dV(q)\nq += {drift}*h*p/m\n")).collect();
        assert_same_method(&format!("kicks = [{}]\ndrifts = [{}]", kicks.join(", "), drifts.join(", ")), &rule);
    }

    #[test]
    fn any_jumble_of_its_words_is_read_or_refused(words in vec(vec(0..36usize, 1..14), 40)) {
        let all: Vec<&str> = "x v h a f y n for in range def end return while += = + - * / ** ( ) [ ] { } , : ; . 1 \n \n\t @ double".split(' ').collect();
        for words in words {
            let text = words.iter().map(|&word| all[word]).collect::<Vec<_>>().join(" ");
            if let Err(refusal) = super::read::read(&text) {
                prop_assert!(refusal.message.starts_with("in line ") && refusal.position <= text.len());
            }
        }
    }
}
