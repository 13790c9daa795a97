use super::contour::{Grid, Rect};
use super::figure::Mark;
use super::geometry::{distance, thinned};
use super::live::{energy_chart, upper_chart};
use super::picture::Picture;
use super::render::svg;
use super::scene::SceneState;
use super::style::Style;
use crate::live::Live;
use crate::problem::CATALOGUE;
use crate::testing::setup;

pub const STYLE: Style = Style {
    width: 400.0,
    height: 300.0,
    dark: false,
    zoom: 1.0,
    print: false,
    footer: false,
    legend: true,
    draft: false,
};

#[test]
fn a_line_is_cut_at_the_edge_and_not_bent() {
    let pieces = Rect::new(0.0, 0.0, 10.0, 10.0).pieces(&[
        [5.0, 5.0],
        [25.0, 15.0],
        [5.0, 15.0],
        [5.0, 5.0],
        [f64::NAN, 0.0],
        [1.0, 1.0],
        [2.0, 2.0],
    ]);
    assert_eq!(pieces, [vec![[5.0, 5.0], [10.0, 7.5]], vec![[5.0, 10.0], [5.0, 5.0]], vec![[1.0, 1.0], [2.0, 2.0]]]);
}

#[test]
fn thinning_keeps_a_circle_round() {
    let circle: Vec<_> =
        (0..=6283).map(|i| f64::from(i) / 1000.0).map(|angle| [200.0 * angle.cos(), 200.0 * angle.sin()]).collect();
    let thin = thinned(&circle);
    assert!(thin.len() < 150);
    assert!(thin.windows(2).all(|ends| distance(super::geometry::between(ends[0], ends[1], 0.5), [0.0; 2]) > 199.7));
}

#[test]
fn a_ring_has_two_loops_that_turn_opposite_ways() {
    let grid = Grid::sampled(Rect::new(-3.0, -3.0, 3.0, 3.0), 80, &|[x, y]| (x.hypot(y) - 1.5).abs());
    let area = |path: &Vec<[f64; 2]>| {
        path.windows(2).map(|ends| 0.5 * (ends[0][0] * ends[1][1] - ends[1][0] * ends[0][1])).sum::<f64>()
    };
    assert!((grid.loops(0.5).iter().map(area).sum::<f64>().abs() - 3.0 * std::f64::consts::PI).abs() < 0.02);
}

#[test]
fn every_scene_and_chart_stays_on_its_sheet_whatever_the_run_does() {
    let troubles = ["", "&h=50&t=1e5&methods=euler,rk4,cgp2,glm-p", "&h=1e-30&t=1e-29&methods=cgp3"];
    let extremes = [
        "oscillator&q0=0",
        "oscillator&k=1e90&q0=1e20",
        "kepler&e=0.999999",
        "kepler&p0=0,9&t=50",
        "custom&hamiltonian=p",
        "custom&hamiltonian=p^2-q^4",
    ];
    let problems = CATALOGUE
        .iter()
        .flat_map(|kind| troubles.map(|trouble| format!("{}{trouble}", kind.id)))
        .chain(extremes.map(String::from));
    for text in problems {
        let setup = setup(&format!("problem={text}"));
        let (mut scene, mut live) =
            (SceneState::new(&setup), Live::new(crate::compare::Comparison::new(setup.clone())));
        for (until, width) in [(0.0, 400.0), (3.0, 1.0), (300.0, 400.0)] {
            let style = Style { width, ..STYLE };
            live.comparison.advance(until * setup.h, 100.0);
            let charts = [upper_chart(&live), energy_chart(&live)].map(|chart| Picture::of_chart(chart, style, ""));
            for picture in charts.into_iter().chain([scene.picture(&live.comparison, style, true)]) {
                assert!(!svg(&picture.figure).contains("NaN") && !picture.summary().contains("NaN"), "{text}");
                let sheet = Rect::new(0.0, 0.0, 400.0, 300.0).grown(1.001);
                assert!(
                    picture
                        .figure
                        .marks
                        .iter()
                        .all(|mark| !matches!(mark, Mark::Line(path, _) if !path.iter().all(|&at| sheet.contains(at)))),
                    "{text}"
                );
            }
        }
    }
}
