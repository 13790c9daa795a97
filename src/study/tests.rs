//! The studies, held to theory.

use super::defect::{NOISE, symplecticity_defect};
use super::erased::AnyStudy;
use super::variation::Variation;
use super::{Section, VIEWS, View};
use crate::draw::table::Table;
use crate::method::amplification::{amplification, half_trace};
use crate::method::imaginary_axis::stable_intervals;
use crate::method::splitting::Splitting;
use crate::method::tableau::Tableau;
use crate::method::{Coefficients, catalogue, named};
use crate::numeric::Complex;
use crate::setup::display::ViewId;
use crate::step::{Options, stepper};
use crate::survey::Survey;
use crate::survey::spectrum::frequency;
use crate::testing::{first_run, hamiltonian_problems, problem, setup, survey};

fn eigenvalues(survey: &Survey) -> Vec<Complex> {
    survey.eigenvalues().to_vec()
}

fn study(text: &str) -> Box<dyn AnyStudy> {
    let setup = setup(text);
    View::of(&setup).study(setup).unwrap()
}

fn outcome(study: &dyn AnyStudy, index: usize) -> Vec<u8> {
    let mut task = study.task(index);
    std::iter::repeat_with(|| task(f64::INFINITY)).flatten().next().unwrap()
}

fn page(text: &str) -> Vec<Section> {
    let mut study = study(text);
    assert!(!study.page().is_empty());
    for index in 0..study.costs().len() {
        study.accept(index, &outcome(&*study, index));
    }
    study.page()
}

#[test]
fn every_study_accepts_its_own_outcomes() {
    for view in VIEWS.iter().filter(|view| view.id != ViewId::Live) {
        let mut study = study(&format!("view={}&periods=2", <&str>::from(view.id)));
        // The step view has no tasks.
        if !study.costs().is_empty() {
            let bytes = outcome(&*study, 0);
            study.accept(0, &bytes);
        }
        for run in study.runs() {
            assert_eq!(run.report.final_state, first_run(&run.setup).final_state, "{}", run.setup);
        }
    }
}

#[test]
fn every_study_hands_an_update_rule_to_its_runs() {
    for view in ["convergence", "cost", "scan", "area", "stability", "portrait"] {
        let keys = "problem=pendulum&periods=1&methods=custom&update=v+=h/2*a(x);x+=h*v;v+=h/2*a(x)";
        let mut study = study(&format!("view={view}&{keys}"));
        study.accept(0, &outcome(&*study, 0));
        assert!(!study.page().is_empty());
        for run in study.runs() {
            assert_eq!(run.report.properties.same_as.as_deref(), Some("verlet"), "{view}");
            assert_eq!(run.report.final_state, first_run(&run.setup).final_state, "{view}");
        }
    }
}

#[test]
fn runs_come_in_the_order_of_the_tasks() {
    let mut study = study("view=convergence&periods=1&methods=rk4");
    for index in [3, 1] {
        study.accept(index, &outcome(&*study, index));
    }
    let steps: Vec<f64> = study.runs().iter().map(|run| run.report.steps as f64).collect();
    assert_eq!(steps, [1, 3].map(|index| study.costs()[index].round()));
}

fn column(table: &Table, index: usize) -> Vec<f64> {
    table.rows.iter().map(|row| row.cells[index].value.unwrap_or(f64::NAN)).collect()
}

fn answer(section: &Section) -> &str {
    section.answer.as_deref().unwrap()
}

#[test]
fn a_long_run_follows_a_short_one_and_explains_rk4s_extra_order() {
    let page = page("view=convergence&e=0.3&methods=irk4,rk4&h=2pi/24&periods=120");
    let [short, long] = [0, 1].map(|section| &page[section].tables[0]);
    assert!(column(short, 2).iter().all(|order| (order - 4.0).abs() < 0.15), "{:?}", column(short, 2));
    assert!(column(long, 2)[1] > 4.5 && long.rows[1].notes[0].contains("drifts at a rate of h⁵"));
    assert!(long.rows[0].notes.is_empty() && answer(&page[0]).starts_with("Over one period"));
}

#[test]
fn an_extrapolated_cost_is_near_the_measured_one() {
    let cell = |h: &str, accuracy: &str| {
        page(&format!("view=cost&methods=verlet&periods=1&h={h}&accuracy={accuracy}"))[0].tables[0].rows[0].cells[1]
            .clone()
    };
    let (guessed, measured) = (cell("1", "1e-5"), cell("0.03", "1e-5"));
    assert!(guessed.remark.is_some() && measured.remark.is_none());
    assert!((guessed.value.unwrap() / measured.value.unwrap() - 1.0).abs() < 0.06);
    assert_eq!(cell("1", "1e-20").text, "out of reach");
}

#[test]
fn a_change_of_area_can_be_seen_whatever_the_setup() {
    for setup in [
        "e=0.3&methods=cgp2,irk4,glm4,rk4",
        "methods=irk4",
        "methods=euler,verlet",
        "methods=custom,irk2",
        "problem=pendulum&h=0.01",
    ] {
        let page = page(&format!("view=area&{setup}"));
        let ratios = column(&page[page.len() - 2].tables[0], 2);
        assert!(ratios.iter().any(|ratio| (ratio - 1.0).abs() > 0.2), "{setup}: {ratios:?}");
    }
}

#[test]
fn the_cat_is_the_same_whole_turns_away() {
    let end = |q0: &str| {
        let table = &page(&format!("view=area&problem=pendulum&q0={q0}&methods=euler&h=0.1"))[0].tables[0];
        [column(table, 1)[0], column(table, 2)[0]]
    };
    let (near, far) = (end("1"), end("1+954pi"));
    assert!(near[0] > 2.0 && near[0] == far[0] && (near[1] - far[1]).abs() < 1e-4, "{near:?}, {far:?}");
}

#[test]
fn stability_names_the_step_at_which_the_next_method_fails() {
    let page = page("view=stability&problem=oscillator&k=4&m=1&h=0.1&methods=euler,verlet,rk4");
    assert!(
        answer(&page[0]).ends_with(
            "grows with Euler, and is stable with Verlet and RK4; Verlet would let it grow just above h = 1."
        )
    );
}

#[test]
fn convergence_finds_the_orders() {
    for problem in ["kepler&periods=1", "pendulum&t=10", "oscillator&t=10"] {
        let page = page(&format!("view=convergence&problem={problem}&methods=euler,verlet,cgp2,glm4,rk4,irk6"));
        let table = &page[0].tables[0];
        assert!(
            column(table, 1).iter().zip(column(table, 2)).all(|(order, fit)| (order - fit).abs() < 0.15),
            "{problem}: {:?}",
            column(table, 2)
        );
    }
}

#[test]
fn a_point_links_to_its_own_run() {
    let page = page("view=cost&periods=2&methods=rk4,irk8,dopri5&accuracy=1e-10");
    assert!(answer(&page[0]).contains("irk8 is the cheapest"), "{}", answer(&page[0]));
    for series in &page[0].charts[0].series[1..] {
        let run = first_run(&series.links[5]);
        assert_eq!([run.evaluations as f64, run.max_global_error.unwrap()], series.points[5]);
    }
}

#[test]
fn eulers_area_grows_by_one_plus_h_squared_a_step() {
    let page = page("view=area&problem=oscillator&h=0.25&t=5&methods=euler,implicit-euler,verlet");
    let (ratios, growth) = (column(&page[0].tables[0], 2), 1.0625_f64.powi(20));
    assert!(
        ratios.iter().zip([growth, 1.0 / growth, 1.0]).all(|(ratio, expected)| (ratio / expected - 1.0).abs() < 1e-12),
        "{ratios:?}"
    );
    assert!((column(&page[1].tables[0], 2)[0] - 0.0625).abs() < 1e-11);
}

#[test]
fn gauss_keeps_area_on_the_pendulum_and_cgp_does_not() {
    let ratios = column(&page("view=area&problem=pendulum&q0=1.5&h=0.75&methods=irk4,cgp2")[0].tables[0], 2);
    assert!((ratios[0] - 1.0).abs() < 1e-11 && (ratios[1] - 1.0).abs() > 1e-6, "{ratios:?}");
}

#[test]
fn an_area_that_cannot_be_measured_ends_early() {
    for problem in ["pendulum&q0=2.7", "pendulum&q0=3.1", "custom&hamiltonian=p^2/2-1/q"] {
        let table = &page(&format!("view=area&problem={problem}&methods=verlet"))[0].tables[0];
        assert!((column(table, 2)[0] - 1.0).abs() < 1e-10 && column(table, 1)[0] > 0.5, "{problem}");
        assert_eq!(table.rows[0].notes.len(), 1, "{problem}");
    }
}

#[test]
fn the_pendulum_is_judged_by_its_oscillation_at_the_bottom() {
    let table = &page("view=stability&problem=pendulum&h=2.5&methods=verlet,rk4")[0].tables[0];
    assert!((column(table, 2)[0] - 2.5).abs() < 0.05, "{:?}", column(table, 2));
    assert_eq!([0, 1].map(|row| table.rows[row].cells[3].text.as_str()), ["grows", "stable"]);
}

#[test]
fn gauss_has_no_defect_on_any_problem() {
    for id in crate::testing::hamiltonian_problems() {
        let page = page(&format!("view=area&problem={id}&methods=irk4,implicit-euler"));
        let defects = column(&page[page.len() - 1].tables[0], 2);
        assert!(defects[0] < NOISE && defects[1] > 100.0 * NOISE, "{id}: {defects:?}");
    }
}

#[test]
fn stability_limits_are_the_known_ones() {
    let page = page("view=stability&problem=oscillator&methods=rk4,verlet,symplectic-euler,euler,irk4");
    let limits = column(&page[0].tables[0], 1);
    assert!(
        limits.iter().zip([8f64.sqrt(), 2.0, 2.0, 0.0]).all(|(limit, expected)| (limit - expected).abs() < 1e-9),
        "{limits:?}"
    );
    assert_eq!(page[0].tables[0].rows[4].cells[1].text, "any");
    let eulers_region = &page[0].charts[3].series[0].points;
    assert!(eulers_region.len() > 20 && eulers_region.iter().all(|[x, y]| ((x + 1.0).hypot(*y) - 1.0).abs() < 0.01));
}

#[test]
fn narrow_bands_of_growth_are_found() {
    for (id, expected) in [("kahan-li8", 3.096), ("blanes-moan4", 3.133)] {
        let intervals = stable_intervals(&named(id).unwrap().coefficients).unwrap();
        assert!(intervals[0][0] == 0.0 && (intervals[0][1] - expected).abs() < 5e-4, "{id}: {intervals:?}");
    }
}

#[test]
fn touching_the_limit_is_no_instability() {
    // n Verlet steps of h/n are stable up to 2n, and half their trace touches ±1 on the way n − 1 times.
    for n in 2..=9 {
        let length = 1.0 / n as f64;
        let kicks = [vec![0.5 * length], vec![length; n - 1], vec![0.5 * length]].concat();
        let intervals =
            stable_intervals(&Coefficients::Splitting(Splitting { kicks, drifts: vec![length; n] })).unwrap();
        assert!(intervals.len() == 1 && (intervals[0][1] * length - 2.0).abs() < 1e-12, "{n}: {intervals:?}");
    }
}

#[test]
fn other_tableaux_have_their_known_intervals() {
    let intervals = |a: &[&[f64]], b: &[f64]| stable_intervals(&Coefficients::RungeKutta(Tableau::new(a, b))).unwrap();
    let (heun, radau) = (intervals(&[&[], &[1.0]], &[0.5, 0.5]), [[5.0 / 12.0, -1.0 / 12.0], [0.75, 0.25]]);
    assert!(heun.is_empty());
    assert_eq!(intervals(&[&radau[0], &radau[1]], &radau[1]), [[0.0, f64::INFINITY]]);
    let kutta = intervals(&[&[], &[0.5], &[-1.0, 2.0]], &[1.0 / 6.0, 2.0 / 3.0, 1.0 / 6.0]);
    assert!(kutta.len() == 1 && (kutta[0][1] - 3f64.sqrt()).abs() < 1e-14);
    // R = (1 − z − z²/2)/(1 − z)², so |Q|² − |P|² = 3y⁴/4.
    assert_eq!(intervals(&[&[1.0], &[-1.0, 1.0]], &[0.5, 0.5]), [[0.0, f64::INFINITY]]);
    assert_eq!(stable_intervals(&Coefficients::RungeKutta(Tableau::new(&[&[], &[1e300]], &[0.5, 0.5]))), None);
}

#[test]
fn every_methods_intervals_agree_with_its_amplification() {
    for entry in catalogue() {
        let rule = (entry.build)().coefficients;
        let intervals = stable_intervals(&rule).unwrap();
        for y in (1..200).map(|i| 0.0617 * f64::from(i)) {
            let size = match &rule {
                Coefficients::Splitting(splitting) => half_trace(splitting, y).abs(),
                _ => amplification(&rule.general_linear().unwrap(), Complex::new(0.0, y)),
            };
            let is_stable = intervals.iter().any(|&[low, high]| low <= y && y <= high);
            assert_eq!(is_stable, size <= 1.0 + 1e-9, "{} at {y}: {size}, {intervals:?}", entry.id);
        }
    }
}

#[test]
fn the_picture_shows_the_tables_limit() {
    let page = page("view=stability&problem=oscillator&methods=glm4,glm4124,rk4,dopri5");
    for (chart, limit) in page[0].charts.iter().zip(column(&page[0].tables[0], 1)) {
        let top = chart.series[1].points[3][1];
        assert!(top == limit || limit.is_nan() && top > 3.8, "{}: {top}, {limit}", chart.title);
    }
}

#[test]
fn a_steps_derivative_is_that_of_the_step_a_run_takes() {
    let (problem, h) = (problem("henon-heiles&q0=0.1,0.4&p0=0.3,0.1"), 0.4);
    let (variation, from) = (Variation::new(&problem), &problem.start);
    for entry in catalogue() {
        let method = (entry.build)();
        let step = |j: usize, shift: f64| {
            let (mut y, mut stepper) = (from.clone(), stepper(&method, &problem.system, h, Options::default()));
            y[j] += shift * variation.scales[j];
            stepper.start(&y);
            stepper.step(&mut y).unwrap();
            y
        };
        let exact = variation.step_jacobian(&method.coefficients, h, from, &step(0, 0.0)).expect(&entry.id);
        for (i, j) in (0..16).map(|at| (at / 4, at % 4)) {
            let difference = (step(j, 1e-5)[i] - step(j, -1e-5)[i]) / 2e-5 / variation.scales[i];
            assert!((difference - exact[(i, j)]).abs() < 1e-9, "{} entry {i}, {j}", entry.id);
        }
    }
}

#[test]
fn the_defect_is_neither_made_by_a_far_start_nor_hidden_by_a_symmetric_one() {
    let defect = |id, text, h| symplecticity_defect(&named(id).unwrap(), &survey(text), h).unwrap();
    assert!(defect("verlet", "pendulum&q0=3000", 0.1) < 1e-15);
    let [rk4, gauss] = ["rk4", "irk4"].map(|id| defect(id, "double-pendulum", 0.01));
    assert!(gauss < 1e-14 && rk4 > 1e-9, "{rk4:e}, {gauss:e}");
}

#[test]
fn no_symplectic_method_shows_a_defect_at_any_step() {
    for survey in hamiltonian_problems().map(survey) {
        let problem = &survey.problem;
        for method in ["verlet", "kahan-li8", "irk2", "irk6"].map(|id| named(id).unwrap()) {
            for h in [0.1, 1.0, 4.0, 16.0].map(|factor| factor * problem.spec.reference_step) {
                if method.objection(problem, false).is_none() {
                    let defect = symplecticity_defect(&method, &survey, h);
                    let is_clean = defect.map_or(h > problem.spec.reference_step, |defect| defect < NOISE);
                    assert!(is_clean, "{}, {}, h = {h}: {defect:?}", problem.spec.id, method.title);
                }
            }
        }
    }
}

#[test]
fn eigenvalues_are_found_for_every_problem() {
    assert!(
        eigenvalues(&survey("oscillator&m=2&k=18"))
            .iter()
            .all(|value| value.re.abs() < 1e-9 && (value.im.abs() - 3.0).abs() < 1e-9)
    );
    for survey in crate::problem::CATALOGUE.iter().map(|spec| survey(spec.id)) {
        assert_eq!(eigenvalues(&survey).len(), survey.problem.layout.dimension, "{}", survey.problem.spec.id);
    }
}

#[test]
fn a_pendulum_from_any_height_oscillates_fastest_at_the_bottom() {
    for q0 in ["1", "2.3", "3", "3.14", "3.14159265"] {
        let fastest = frequency(&eigenvalues(&survey(&format!("pendulum&q0={q0}"))));
        assert!((fastest - 1.0).abs() < 0.003, "{q0}: {fastest}");
    }
    let at_a_saddle = eigenvalues(&survey("custom&hamiltonian=p^2/2-(q-1)^2/2+1e-17q&q0=1"));
    assert!(at_a_saddle.iter().all(|value| (value.re.abs() - 1.0).abs() < 1e-9), "{at_a_saddle:?}");
}

#[test]
fn a_corner_in_h_is_not_blamed_on_round_off() {
    let page = page("view=convergence&problem=custom&hamiltonian=p^2/2+abs(q)&methods=rk4&t=10");
    let note = page[0].tables[0].rows[0].notes.concat();
    assert!(!answer(&page[0]).contains("as theory says") && note.contains("smooth"), "{note}");
}

#[test]
fn the_cheapest_method_does_not_depend_on_the_step_that_was_set() {
    for h in ["0.05", "1e-4"] {
        let page = page(&format!("view=cost&problem=oscillator&t=20&h={h}&methods=kahan-li8,dopri5"));
        assert!(answer(&page[0]).contains("Kahan–Li 8 is the cheapest, at about 5"), "{}", answer(&page[0]));
    }
    let easy = page("view=cost&problem=oscillator&t=2&accuracy=0.01&methods=irk8");
    assert!(answer(&easy[0]).contains(" or less. "), "{}", answer(&easy[0]));
}

#[test]
fn studies_name_what_they_cannot_judge() {
    let says = |text: &str, words: &str| {
        let page = page(text);
        let all = format!("{} {}", answer(&page[0]), page[0].tables[0].rows[0].notes.concat());
        assert!(all.contains(words), "{text}: {all}");
    };
    says("view=stability&problem=oscillator&h=1.9&jitter=0.5&methods=verlet", "without the jitter");
    says("view=stability&problem=custom&hamiltonian=p^2/2+(1+t)^2*q^2/2&methods=verlet", "first period");
    says("view=convergence&problem=pendulum&t=20&stage-tol=0.01&methods=irk4", "stage tolerance");
    says("view=convergence&problem=custom&hamiltonian=p^2/2-q^4/4&h=0.01&t=5&methods=rk4", "infinity");
}

#[test]
fn a_scan_sees_no_blow_up_where_h_is_nearly_zero() {
    let page = page("view=scan&problem=pendulum&q0=1.5708&t=20&methods=verlet&error=energy");
    assert!(!answer(&page[0]).contains("failed"), "{}", answer(&page[0]));
}

#[test]
fn every_study_takes_a_driven_problem() {
    for view in VIEWS.iter().filter(|view| ["convergence", "cost", "area", "stability"].contains(&view.id.into())) {
        let sections = page(&format!("problem=driven-pendulum&view={}&methods=rk4,verlet&t=2", <&str>::from(view.id)));
        assert!(!sections.is_empty(), "{}", <&str>::from(view.id));
    }
    let driven = survey("custom&hamiltonian=p^2/2+2*q^2-q*cos(t)");
    let found = eigenvalues(&driven);
    assert!(found.len() == 2 && found.iter().all(|value| (value.im.abs() - 2.0).abs() < 1e-12));
}

#[test]
fn modified_methods_show_their_orders() {
    let page = page("view=convergence&e=0.8&periods=1&h=2pi/50&methods=irk4:sundman,verlet:reversible,rk4:projected");
    let orders = column(&page[0].tables[0], 2);
    assert!(orders.iter().zip([4.0, 2.0, 4.0]).all(|(order, theory)| (order - theory).abs() < 0.3), "{orders:?}");
    assert!(page[0].paragraphs.concat().contains("mean step"));
}

#[test]
fn a_projected_methods_energy_error_is_explained() {
    let page = page("view=convergence&error=energy&periods=1&h=2pi/20&methods=rk4:projected");
    assert!(page[0].tables[0].rows[0].notes[0].contains("projection restores the energy"));
}

#[test]
fn a_sweep_keeps_the_modifier_and_the_step_rule() {
    let mut study = study("view=cost&e=0.9&periods=1&h=2pi/20&methods=rk4,rk4:sundman&pace=r^2");
    for index in 0..study.costs().len() {
        study.accept(index, &outcome(&*study, index));
    }
    let runs = study.runs();
    assert!(runs.iter().all(|run| run.setup.contains("pace=") == (run.report.method == "rk4:sundman")));
    let finest = runs.last().unwrap();
    assert_eq!(finest.report.final_state, first_run(&finest.setup).final_state);
    assert!(answer(&study.page()[0]).contains("Sundman RK4 is the cheapest"));
}

#[test]
fn area_and_stability_use_the_unmodified_methods_and_say_so() {
    for view in ["area", "stability"] {
        let [modified, plain] = ["verlet:naive,rk4:projected,rk4,verlet:reversible", "verlet,rk4"]
            .map(|methods| page(&format!("view={view}&problem=pendulum&methods={methods}")));
        let answers = |page: &[Section]| page.iter().map(|section| section.answer.clone()).collect::<Vec<_>>();
        assert_eq!(answers(&modified), answers(&plain));
        assert!(modified[0].paragraphs[0].contains("RK4 stands in for projected RK4"));
        assert_eq!(modified[0].paragraphs[1..], plain[0].paragraphs);
    }
}

#[test]
fn equal_cost_holds_with_modifiers() {
    let base = "e=0.8&periods=20&pace=r";
    let given = setup(&format!("{base}&methods=cgp2:sundman,verlet:reversible,rk4:projected,rk4"));
    let methods = crate::compare::equal_cost::methods_at_equal_cost(&given);
    let runs = crate::simulate(&format!("{base}&methods={methods}")).unwrap().runs;
    for (run, choice) in runs.iter().zip(&given.methods) {
        assert_eq!(run.method, choice.id);
        assert!((run.evaluations as f64 / runs[0].evaluations as f64 - 1.0).abs() < 0.1, "{methods}: {}", run.method);
    }
}

#[test]
fn samples_of_variable_steps_carry_their_own_times() {
    let setup = setup("e=0.9&periods=1&methods=irk8:sundman");
    let mut simulation =
        crate::platform::resumable::finish(crate::report::simulation::Simulation::prepared(setup, Some(40.0))).unwrap();
    while !simulation.advance(f64::INFINITY) {}
    let samples = simulation.report().runs.remove(0).samples.unwrap();
    assert_eq!(samples.t.len(), 41);
    for (t, y) in samples.t.iter().zip(&samples.states) {
        // Kepler's equation, with e cos E = 1 − r and e sin E = q·p.
        let e_sine = y[0] * y[2] + y[1] * y[3];
        let mean_anomaly = e_sine.atan2(1.0 - y[0].hypot(y[1])) - e_sine;
        assert!((0.5 * (mean_anomaly - t)).sin().abs() < 1e-9, "{t}");
    }
}

#[test]
fn a_scan_of_the_step_follows_verlets_formula_and_marks_its_instability() {
    let section =
        page("view=scan&problem=oscillator&methods=verlet&t=2000&error=energy&scan-range=1.005,3.005").remove(0);
    let series = &section.charts[0].series[0];
    assert_eq!(series.points.len(), 201);
    for &[h, error] in &series.points {
        // It keeps p² + (1 − h²/4)q², so from q = 1 the energy dips by up to h²/4.
        assert!(if h < 2.0 { (error / (0.25 * h * h) - 1.0).abs() < 0.01 } else { error.is_nan() }, "{h}: {error}");
    }
    assert_eq!(first_run(&series.links[50]).max_energy_error, series.points[50][1]);
    assert!(answer(&section).ends_with("101 with Verlet failed."), "{}", answer(&section));
    assert!(section.tables[0].rows[0].notes[0].contains("h = 2.005"));
    assert!(section.charts[0].summary().contains("(101 failed)"));
}

#[test]
fn a_scan_finds_the_resonance_at_four_steps_a_period() {
    let problem = "problem=custom&hamiltonian=p^2/2+q^2/2+q^3/3&q0=0.1&p0=0";
    let section = page(&format!("view=scan&{problem}&methods=verlet&t=2000&error=energy&scan-range=1.1,1.6")).remove(0);
    // A step turns a small oscillation by 2 asin(h/2), which is a quarter turn at h = √2.
    assert!((column(&section.tables[1], 1)[0] - 2f64.sqrt()).abs() < 0.02, "{}", answer(&section));
}

#[test]
fn a_scan_varies_built_in_and_typed_parameters() {
    let section = page("view=scan&scan=e&scan-range=0,0.5&methods=irk4&h=2pi/50&periods=1&q0=2,0&p0=0,0.6").remove(0);
    let series = &section.charts[0].series[0];
    assert!(series.links[100].contains("&e=0.25&") && !series.links[100].contains("q0"));
    assert!(series.points[200][1] > 10.0 * series.points[0][1]);
    let typed = "problem=custom&hamiltonian=p^2/2+h*q^2/2+b&params=h:1,b:0&methods=euler&h=0.1&t=1";
    let section = page(&format!("view=scan&{typed}&scan=params.h&error=energy")).remove(0);
    for &[stiffness, error] in &section.charts[0].series[0].points {
        assert!((error / ((1.0 + 0.01 * stiffness).powi(10) - 1.0) - 1.0).abs() < 1e-10, "{stiffness}");
    }
}

#[test]
fn a_scan_bounds_its_work_and_says_so() {
    let work = |text: &str| study(text).costs().iter().sum::<f64>();
    assert_eq!(work("view=scan&scan=e").round(), 3.0 * 201.0 * 40_000.0);
    for text in ["view=scan&periods=1e6", "view=scan&problem=oscillator&periods=1e6&scan=m&scan-range=1,1e9"] {
        assert!(work(text) < 7e7 && study(text).page()[0].paragraphs[0].contains("shortened"), "{text}");
    }
    let mut wide = study("view=scan&methods=verlet&scan-range=1e-9,1");
    wide.accept(0, &outcome(&*wide, 0));
    assert!(wide.page()[0].tables[0].rows[0].notes[0].contains("steps that this scan allows"));
}

#[test]
fn a_scan_refuses_what_it_cannot_vary() {
    let cases = [
        ("scan=omega", "h or e"),
        ("scan=e&scan-range=0,1", "0 ≤ e < 1"),
        ("scan-range=2,1", "the lower first"),
        ("scan-range=0.1", "two numbers"),
    ];
    for (text, why) in cases {
        assert!(crate::simulate(text).unwrap_err().to_string().contains(why), "{text}");
    }
}

#[test]
fn every_study_takes_a_method_on_a_split_or_says_why_not() {
    for (problem, method) in [("rigid-body", "verlet"), ("damped-pendulum", "verlet"), ("kepler", "wisdom-holman")] {
        for methods in [method.into(), format!("{method},rk4")] {
            for view in ["area", "stability", "convergence", "portrait"] {
                let link = format!("view={view}&problem={problem}&methods={methods}&h=0.2&t=1&turns=2");
                assert!(!answer(&page(&link)[0]).contains("NaN"), "{link}");
            }
        }
    }
}

/// From rest, Verlet's energy error on the oscillator is h²/4 of the energy, which is 1 % at h = 0.2.
#[test]
fn the_largest_step_for_a_percentage_does_not_depend_on_a_constant_in_h() {
    for problem in ["oscillator", "custom&hamiltonian=p^2/2+q^2/2-40"] {
        let page =
            page(&format!("view=cost&problem={problem}&methods=verlet,dopri5&h=0.5&t=20&error=energy&accuracy=1 %"));
        let steps: Vec<_> = page[0].tables[0].rows.iter().map(|row| row.cells[3].value).collect();
        assert!(matches!(steps[..], [Some(0.19 | 0.2), None]), "{problem}: {steps:?}");
        assert!(page[0].answer.as_ref().unwrap().contains("The largest step that keeps within it is about 0."));
    }
}

/// RK4's limit is the real root of z³ + 4z² + 12z + 24, which is −2.785.
#[test]
fn a_decay_gets_the_limits_on_the_real_axis() {
    let page = page("view=stability&problem=custom&equations=y'=-50y&y0=1&methods=euler,rk4,implicit-euler");
    let limits = "up to h = 0.04 with Euler, up to h = 0.05571 with RK4 and at any step with implicit Euler.";
    assert!(page[0].answer.as_ref().unwrap().ends_with(limits), "{:?}", page[0].answer);
}
