use super::layout::LEAST_PLOT_HEIGHT;
use super::*;
use crate::draw::figure::Mark;
use crate::draw::labels::texts;
use crate::draw::live::{energy_chart, upper_chart};
use crate::draw::picture::{Content, Picture};
use crate::live::Live;
use crate::setup::Setup;
use crate::testing::setup;

const STYLE: Style = Style { width: 600.0, ..crate::draw::tests::STYLE };

fn settle(live: &mut Live) {
    while live.is_busy() {
        live.frame(0.0, 0.01);
    }
}

fn finished(text: &str) -> Live {
    let mut live = Live::new(crate::compare::Comparison::new(setup(text)));
    live.seek(f64::INFINITY);
    settle(&mut live);
    live
}

fn drawn(chart: &Chart, style: Style) -> (Picture, Viewport) {
    let picture = Picture::of_chart(chart.clone(), style, "");
    let Content::Chart(_, Some(view)) = picture.content else { panic!("{} has no plot", chart.title) };
    (picture, view)
}

fn assert_legible(chart: &Chart, style: Style, setup: &str) {
    let (picture, view) = drawn(chart, style);
    let case = format!("{} at {} by {}, zoom {}: {setup}", chart.title, style.width, style.height, style.zoom);
    assert!(view.screen.size()[1] * style.zoom >= LEAST_PLOT_HEIGHT, "{case}");
    let all: Vec<_> = texts(&picture.figure).collect();
    for (index, (text, own)) in all.iter().enumerate() {
        assert!([own.low, own.high].iter().all(|&corner| picture.figure.clip.contains(corner)), "{text} in {case}");
        for (other_text, other) in &all[..index] {
            let is_apart = (0..2).any(|i| own.high[i] <= other.low[i] || other.high[i] <= own.low[i]);
            assert!(is_apart, "{text} on {other_text} in {case}");
        }
    }
    for series in chart.data() {
        let is_named = all.iter().any(|(text, _)| text.starts_with(&series.name));
        assert!(is_named || !style.legend, "{} in {case}", series.name);
    }
}

#[test]
fn text_is_whole_and_apart_and_the_plot_high_enough_at_every_size() {
    let runs = [
        "problem=kepler&periods=20",
        "problem=kepler&periods=20&scales=energy:linear-x,signed;error:linear-y",
        "problem=kepler&periods=20&zoom=energy:10.0001,10.0002;error:3,4,1.00001e-7,1.00002e-7",
        "problem=henon-heiles&t=100&chart=section",
    ];
    for (run, methods) in
        runs.iter().flat_map(|run| ["cgp2", "cgp2,cgp3,irk4,glm4,rk4,euler,verlet,dopri5"].map(|all| (run, all)))
    {
        let text = format!("{run}&methods={methods}");
        let live = finished(&text);
        let longest =
            live.comparison.setup.methods.iter().map(|choice| text_width(&choice.label())).fold(0.0, f64::max);
        for chart in [upper_chart(&live), energy_chart(&live)] {
            for (zoom, legend) in [(1.0, false), (1.0, true), (1.45, false), (1.45, true)] {
                let least_width = if legend { 375.0 + longest } else { 270.0 };
                for (wider, higher) in
                    [0.0, 35.0, 120.0, 700.0].iter().flat_map(|x| [0.0, 14.0, 30.0, 70.0, 400.0].map(|y| (x, y)))
                {
                    let (width, height) = (least_width * zoom + wider, LEAST_PLOT_HEIGHT + 68.0 * zoom + higher);
                    assert_legible(&chart, Style { width, height, zoom, legend, ..STYLE }, &text);
                }
            }
        }
    }
}

#[test]
fn a_zoomed_stretch_shows_every_step_with_its_sign() {
    // Symplectic Euler keeps q² + p² − h q p on the oscillator, so H − H₀ = h q p / 2, and H₀ = 1/2.
    let text = "problem=oscillator&q0=1&p0=0&methods=symplectic-euler&h=0.1&t=2000";
    let states = crate::simulate_with_samples(text, 20_000).unwrap().runs.remove(0).samples.unwrap().states;
    let mut live = finished(text);
    assert!(live.restyle(setup(&format!("{text}&zoom=energy:1500,1520&scales=energy:signed"))));
    settle(&mut live);
    let points = energy_chart(&live).series.remove(0).points;
    let shown: Vec<_> = points.iter().filter(|[t, _]| (1499.99..1520.01).contains(t)).collect();
    assert_eq!(shown.len(), 201);
    for (&[t, error], state) in shown.into_iter().zip(&states[15_000..]) {
        assert!((error - 0.1 * state[0] * state[1]).abs() < 1e-12, "at {t}");
    }
    live.seek(1510.0);
    settle(&mut live);
    let last = *energy_chart(&live).series[0].points.last().unwrap();
    assert!((last[0] - 1510.0).abs() < 1e-9, "it shows nothing after the clock");
}

#[test]
fn detail_keeps_the_largest_error_and_bounded_memory() {
    for chart in ["global", "angular-momentum"] {
        let text = format!("problem=kepler&methods=rk4&h=2pi/100&periods=100&chart={chart}");
        let [coarse, fine] = ["", "&scales=error:linear-x"]
            .map(|scales| upper_chart(&finished(&format!("{text}{scales}"))).series.remove(0).points);
        assert!((600..900).contains(&fine.len()), "{}", fine.len());
        let [coarse, fine] = [coarse, fine].map(|points| points.iter().map(|point| point[1]).fold(0.0, f64::max));
        assert_eq!(coarse, fine);
    }
}

#[test]
fn a_blow_up_leaves_a_logarithmic_chart_and_spares_the_others_their_height() {
    let chart = energy_chart(&finished("problem=oscillator&methods=verlet,euler&h=0.3&t=1000&scales=energy:linear-x"));
    let (_, view) = drawn(&chart, STYLE);
    let [verlet, euler] = [0, 1].map(|index| {
        Rect::around(&mut chart.series[index].points.iter().map(|&point| view.pixel(chart.placed(point)))).unwrap()
    });
    assert!(euler.low[1] < view.screen.low[1] && verlet.low[1] < view.screen.high[1] - 0.2 * view.screen.size()[1]);
}

#[test]
fn a_linear_axis_follows_the_methods_that_drift() {
    let eulers = "problem=oscillator&methods=euler,implicit-euler,symplectic-euler&h=0.02&t=80";
    let world = energy_chart(&finished(&format!("{eulers}&scales=energy:linear-x,signed"))).world().unwrap();
    // Implicit Euler loses 80 % of the energy, and Euler gains four times all of it.
    assert!(world.low[1] < -0.8 && (2.0..4.0).contains(&world.high[1]), "{world:?}");
}

#[test]
fn the_firm_line_is_the_largest_error_so_far_and_carries_the_label() {
    let live = finished(crate::setup::OPENING);
    let chart = energy_chart(&live);
    for (series, run) in chart.series.iter().zip(&live.comparison.runs) {
        assert!(series.points.is_sorted_by_key(|point| point[1]), "{}", series.name);
        assert_eq!(series.points.last().unwrap()[1], run.energy.as_ref().unwrap().largest());
        assert!(series.band.iter().zip(&series.points).all(|((_, [low, high]), firm)| low <= high && *high <= firm[1]));
    }
    let (picture, view) = drawn(&chart, STYLE);
    let (_, label) = texts(&picture.figure).find(|(text, _)| text.starts_with("RK4 has lost")).unwrap();
    let end = view.pixel(chart.placed(*chart.series[3].points.last().unwrap()));
    assert!((label.high[1] - end[1]).abs() < 6.0 && label.high[0] <= view.screen.high[0] + 1.0);
    assert!(view.screen.size()[0] > 0.85 * STYLE.width);
}

#[test]
fn a_zoom_keeps_the_held_point_under_the_pointer() {
    let series = vec![Series { points: vec![[1.0, -3.0], [1e4, 5.0]], ..Series::default() }];
    let chart = Chart::new("", Axis::log("x"), Axis::linear("y"), series);
    let (picture, before) = drawn(&chart, STYLE);
    for factor in [0.5, 1.0, 3.0, 1e6] {
        let edges = picture.grip(Some([200.0, 100.0])).unwrap().edges([30.0, -20.0], factor).unwrap();
        let (_, after) =
            drawn(&chart.clone().framed(setup(&format!("zoom=1:{edges}")).display.framings.of("1")), STYLE);
        let after = Viewport::stretched(after.world, before.screen);
        assert!(crate::draw::geometry::distance(after.pixel(before.data([200.0, 100.0])), [230.0, 80.0]) < 0.5);
        assert!((after.scale[0] / before.scale[0] / factor - 1.0).abs() < 1e-2);
    }
    assert_eq!(picture.grip(None).unwrap().edges([0.0; 2], 1e20), None);
}

#[test]
fn a_single_point_has_room_and_a_cross_in_the_legend() {
    let cross = Series { name: "root".into(), look: Look::Crosses, points: vec![[0.0, 0.0]], ..Series::default() };
    let (picture, view) = drawn(&Chart::new("", Axis::linear("x"), Axis::linear("y"), vec![cross]), STYLE);
    assert_eq!(view.world, Rect::new(-1.0, -1.0, 1.0, 1.0));
    let is_slanted = |mark: &&Mark| matches!(mark, Mark::Line(path, _) if path.len() == 2 && path[0][0] != path[1][0] && path[0][1] != path[1][1]);
    assert_eq!(picture.figure.marks.iter().filter(is_slanted).count(), 4);
}

#[test]
fn framings_that_mean_nothing_are_refused() {
    for text in ["zoom=scene:0,1", "zoom=energy:2,1", "scales=error:signed", "scales=scene:linear-x", "scales=energy"] {
        assert_eq!(Setup::parse(text).err().map(|error| error.key).as_deref(), text.split('=').next(), "{text}");
    }
}

#[test]
fn an_error_that_passes_through_zero_does_not_stretch_the_axis() {
    let live = finished("problem=oscillator&methods=verlet&h=2pi/8&t=30");
    let mut chart = energy_chart(&live);
    chart.series.retain(|series| series.look == Look::Line);
    chart.series[0].points = vec![[1.0, 2e-3], [2.0, 1e-15], [3.0, 3e-3]];
    assert_eq!(chart.world().unwrap().low[1], -4.0);
}
