//! A system of dimension 3 that has no energy goes through every layer: it is stepped, measured, judged and drawn.

use crate::draw::live::{energy_chart, results, upper_chart};
use crate::draw::picture::Picture;
use crate::draw::scene::SceneState;
use crate::draw::{render::svg, tests::STYLE};
use crate::explain::headline::headline;
use crate::live::Live;
use crate::numeric::distance_squared;
use crate::problem::graph_system::GraphSystem;
use crate::problem::system::Formulas;
use crate::problem::{ProblemSpec, Quantity};
use crate::report::Report;
use crate::setup::link::Settings;
use crate::setup::{Setup, SetupError};
use crate::study::View;
use std::rc::Rc;

/// y₃ decays, and sets the rate at which (y₁, y₂) turns. The radius is an invariant.
const SPINNING_DOWN: ProblemSpec = ProblemSpec {
    id: "spinning-down",
    title: "Spinning down",
    build: Some(|_| {
        let system = GraphSystem::recorded(3, |y| Formulas {
            energy: None,
            field: vec![-y[2] * y[1], y[2] * y[0], -0.1 * y[2]],
        });
        (Rc::new(system), vec![1.0, 0.0, 2.0])
    }),
    has_momenta: false,
    invariants: &[Quantity { id: "radius", title: "Radius error", at: |_, y| (y[0].hypot(y[1]) - 1.0).abs() }],
    ..ProblemSpec::PLAIN
};

fn exact(t: f64) -> [f64; 3] {
    let rate = 2.0 * (-0.1 * t).exp();
    let angle = 10.0 * (2.0 - rate);
    [angle.cos(), angle.sin(), rate]
}

fn setup(keys: &str) -> Result<Setup, SetupError> {
    Setup::among(&[&SPINNING_DOWN], Settings::read(&format!("problem=spinning-down&t=10&reference=on&{keys}")).0)
}

fn finished(keys: &str) -> Live {
    let mut live = Live::new(crate::compare::Comparison::new(setup(keys).unwrap()));
    live.seek(f64::INFINITY);
    while live.is_busy() {
        live.frame(0.0, 1.0);
    }
    live
}

#[test]
fn explicit_implicit_and_adaptive_methods_converge_on_it() {
    let error = |keys: &str| {
        let run = Report::of(&finished(keys).comparison).runs.remove(0);
        let error = distance_squared(&run.final_state, &exact(10.0)).sqrt();
        assert!(run.max_energy_error.is_nan() && run.energy_verdict.is_none(), "{keys}");
        assert!((0.999 * error..10.0 * error).contains(&run.max_global_error.unwrap()), "{keys}: {run:?}");
        error
    };
    for (method, order) in
        [("euler", 1.0), ("rk4", 4.0), ("implicit-euler", 1.0), ("cgp2", 4.0), ("irk6", 6.0), ("glm4", 4.0)]
    {
        let h = if order == 1.0 { 0.002 } else { 0.1 };
        let [coarse, fine] = [h, h / 2.0].map(|h| error(&format!("methods={method}&h={h}")));
        assert!(((coarse / fine).log2() - order).abs() < 0.2, "{method}: {coarse:e}, {fine:e}");
    }
    assert!(error("methods=dopri5&tol=1e-10") < 1e-8);
}

#[test]
fn it_is_drawn_with_its_own_invariant() {
    let live = finished("methods=irk4,rk4&h=0.2&chart=radius");
    let radius = upper_chart(&live);
    let [gauss, rk4] = [0, 1].map(|index| radius.series[index].points.iter().map(|point| point[1]).fold(0.0, f64::max));
    assert!(gauss < 1e-14 && rk4 > 1e-5, "{gauss:e}, {rk4:e}");
    let scene = SceneState::new(&live.comparison.setup).picture(&live.comparison, STYLE, false);
    assert_eq!(scene.table().columns, ["method", "y₁", "y₂", "y₃"]);
    assert!(svg(&scene.figure).contains("<polyline"));
    let words =
        format!("{} {:?}", Picture::of_chart(energy_chart(&live), STYLE, "").summary(), headline(&live.comparison));
    assert!(words.contains("this system has none") && !words.contains("NaN"), "{words}");
    assert_eq!(results(&live.comparison).rows.len(), 2);
}

#[test]
fn whatever_needs_more_says_what_it_lacks() {
    for (keys, lack) in [
        ("methods=verlet", "a splitting method needs"),
        ("methods=rk4:projected", "it needs an energy"),
        ("error=energy", "it needs an energy"),
        ("chart=modified-energy", "it needs Hamilton’s equations"),
    ] {
        assert!(setup(keys).err().unwrap().to_string().contains(lack), "{keys}");
    }
    let area = setup("view=area").unwrap();
    let page = View::of(&area).study(area).unwrap().page();
    assert!(page[0].answer.as_ref().unwrap().contains("it needs Hamilton’s equations"));
}
