use super::SceneState;
use super::handle::Handle;
use super::sphere::energy_curves;
use crate::draw::figure::Mark;
use crate::draw::geometry::{Rect, Viewport, between, distance};
use crate::draw::live::upper_chart;
use crate::draw::picture::{Content, Picture};
use crate::draw::style::Style;
use crate::live::Live;
use crate::measure::path::Path;
use crate::numeric::{distance_squared, norm};
use crate::problem::CATALOGUE;
use crate::setup::Setup;
use crate::setup::viewpoint::Viewpoint;
use crate::testing::setup;
use std::f64::consts::TAU;

const STYLE: Style = Style {
    width: 700.0,
    height: 500.0,
    dark: false,
    zoom: 1.0,
    print: false,
    footer: false,
    legend: false,
    draft: false,
};
const EIGHT: &str = "cgp2,irk4,glm4,rk4,euler,implicit-euler,cgp2-exact,dopri5";

fn seek(live: &mut Live, t: f64) {
    live.seek(t);
    while live.is_busy() {
        live.frame(0.0, 1.0);
    }
}

fn played(text: &str, t: f64) -> Live {
    let mut live = Live::new(crate::compare::Comparison::new(setup(text)));
    seek(&mut live, t);
    live
}

fn picture(live: &Live, style: Style) -> Picture {
    SceneState::new(&live.comparison.setup).picture(&live.comparison, style, false)
}

fn path(live: &Live) -> &Path {
    live.comparison.runs[0].observer().unwrap()
}

fn texts(picture: &Picture) -> Vec<(&str, Rect)> {
    let marks = picture.figure.marks.iter();
    marks
        .filter_map(|mark| if let Mark::Text { text, .. } = mark { Some((&text[..], mark.text_box()?)) } else { None })
        .collect()
}

fn says(picture: &Picture, start: &str) -> Option<Rect> {
    texts(picture).into_iter().find(|(text, _)| text.starts_with(start)).map(|(_, place)| place)
}

fn views(picture: &Picture) -> &[Viewport] {
    let Content::Scene { views, .. } = &picture.content else { panic!("not a scene") };
    views
}

fn assert_legible(picture: &Picture, case: &str) {
    let (sheet, texts) = (Rect::new(0.0, 0.0, picture.figure.style.width, picture.figure.style.height), texts(picture));
    assert!(!texts.is_empty(), "{case}");
    for (index, (text, place)) in texts.iter().enumerate() {
        assert!(sheet.contains(place.low) && sheet.contains(place.high), "{case}: {text} is clipped");
        assert_eq!(texts[..index].iter().find(|(_, other)| other.overlaps(*place)), None, "{case}: under {text}");
    }
}

#[test]
fn no_text_overlaps_another_or_is_clipped() {
    let sizes = [[240.0, 170.0], [320.0, 400.0], [480.0, 300.0], [600.0, 340.0], [1200.0, 170.0], [1280.0, 720.0]];
    for (kind, methods) in CATALOGUE.iter().flat_map(|kind| ["implicit-euler", EIGHT].map(|methods| (kind, methods))) {
        let text = format!("problem={}&methods={methods}", kind.id);
        for steps in [2.0, 300.0] {
            let mut live = played(&text, steps * setup(&text).h);
            for display in ["", "&layout=split", "&zoom=scene:0.1,0.2,0.1,0.2"] {
                assert!(live.restyle(setup(&format!("{text}{display}"))));
                let mut scene = SceneState::new(&live.comparison.setup);
                for [width, height] in sizes {
                    for (zoom, print) in [(1.0, false), (1.5, false), (1.0, true)] {
                        let style = Style { width, height, zoom, print, legend: width > 400.0, ..STYLE };
                        let case = format!("{text}{display}, {steps} steps, {width} by {height}, zoom {zoom}");
                        assert_legible(&scene.picture(&live.comparison, style, false), &case);
                    }
                }
            }
        }
    }
}

#[test]
fn a_split_scene_has_one_scale_and_falls_back_when_cramped() {
    let live = played("methods=cgp2,irk4,glm4,euler&layout=split", 20.0);
    let count = |width, height, print| views(&picture(&live, Style { width, height, print, ..STYLE })).len();
    assert_eq!([count(300.0, 340.0, false), count(299.0, 340.0, false), count(299.0, 340.0, true)], [4, 1, 4]);
    let picture = picture(&live, Style { width: 300.0, height: 340.0, ..STYLE });
    let views = views(&picture);
    assert!(views.iter().all(|view| distance(view.scale, views[0].scale) < 1e-9 && view.screen.size()[1] >= 140.0));
}

#[test]
fn the_lens_has_room_of_its_own_and_only_while_the_methods_coincide() {
    let together = picture(&played("methods=cgp2,irk4", 10.0), STYLE);
    assert!(!says(&together, "close-up").unwrap().overlaps(views(&together)[0].screen));
    assert_eq!(says(&picture(&played("methods=cgp2,irk4,euler", 10.0), STYLE), "close-up"), None);
}

#[test]
fn what_has_left_the_view_is_named_at_the_edge() {
    let picture = picture(&played("problem=oscillator&h=0.1&methods=euler,verlet", 200.0), STYLE);
    assert!(says(&picture, "Euler").is_some() && says(&picture, "Verlet").is_none());
}

#[test]
fn a_frame_adds_to_the_layer_and_a_seek_back_starts_it_anew() {
    let mut live = played("methods=cgp2,irk4&layout=split&periods=100", 5.5 * TAU);
    let mut scene = SceneState::new(&live.comparison.setup);
    let mut layer_at = |periods: f64| {
        seek(&mut live, periods * TAU);
        scene.picture(&live.comparison, STYLE, true).figure.layer
    };
    let [first, later, earlier] = [5.5, 8.5, 2.5].map(&mut layer_at);
    assert_eq!(later.added_to(&first.lines).map(|added| added.len()), Some(2 * 3));
    assert!(earlier.added_to(&later.lines).is_none());
}

#[test]
fn a_long_play_is_seldom_painted_anew_and_pauses_on_the_picture_of_a_seek() {
    let mut live = played("methods=irk4,irk6,cgp2,cgp3,yoshida4&e=0.1&h=2pi/40&periods=1e5", 0.0);
    let mut scene = SceneState::new(&live.comparison.setup);
    let (mut before, mut repaints) = (vec![], 0);
    for frame in 0..200 {
        seek(&mut live, 50.0 * 1.025_f64.powi(frame) * TAU);
        let layer = scene.picture(&live.comparison, STYLE, true).figure.layer;
        repaints += usize::from(layer.added_to(&before).is_none());
        before = layer.lines;
    }
    // Time doubles seven times, and each doubling thins every path.
    assert!((1..=7).contains(&repaints), "{repaints}");
    let paused = scene.picture(&live.comparison, STYLE, false).figure.layer.lines;
    assert_eq!(paused.len(), picture(&live, STYLE).figure.layer.lines.len());
    assert!(before.len() <= 2 * paused.len() + 10);
}

#[test]
fn the_path_is_bounded_and_spread_evenly() {
    for periods in [1e3, 1e4, 1e5] {
        let live = played(&format!("methods=verlet&e=0.1&h=2pi/40&periods={periods}"), f64::INFINITY);
        let stretches = &path(&live).closed;
        let states = stretches.iter().map(|stretch| stretch.states.len() / 4).sum::<usize>();
        assert!((6000..14_000).contains(&states), "{states} states after {periods} periods");
        let in_last_half = stretches.iter().filter(|stretch| stretch.number as f64 >= 0.5 * periods).count();
        assert!((0.4..0.55).contains(&(in_last_half as f64 / stretches.len() as f64)));
    }
}

#[test]
fn the_path_stays_round_at_coarse_steps() {
    let live = played("problem=oscillator&methods=irk8&h=2pi/12&periods=1000", f64::INFINITY);
    assert!(path(&live).closed.len() > 50);
    for stretch in &path(&live).closed {
        let (points, _) = stretch.states.as_chunks::<2>();
        let radius = |point| distance(point, [0.0; 2]);
        assert!(points.windows(2).all(|ends| radius(between(ends[0], ends[1], 0.5)) > 0.997 * radius(points[0])));
    }
}

#[test]
fn thinning_spares_an_escape() {
    let live = played("methods=rk4&e=0.3&h=2pi/24&periods=1e5", f64::INFINITY);
    let radii = |states: &[f64]| [0, states.len() - 4].map(|at| states[at].hypot(states[at + 1]));
    let mut ends = path(&live).closed.iter().map(|stretch| radii(&stretch.states));
    assert!(ends.any(|[first, last]| first < 1.3 && last > 1.3 + 1.0));
}

#[test]
fn the_path_does_not_depend_on_frames_or_seeks() {
    for method in ["cgp2", "rk4", "dopri5", "verlet&jitter=0.5"] {
        let text = format!("e=0.3&h=2pi/24&periods=600&speed=170&methods={method}");
        let mut live = played(&text, 3000.0);
        seek(&mut live, 700.0);
        while !live.comparison.is_finished() {
            live.frame(0.013, 1e-4);
        }
        assert!(format!("{:?}", path(&live)) == format!("{:?}", path(&played(&text, f64::INFINITY))), "{text}");
    }
}

fn handles(text: &str) -> Vec<Handle> {
    let Content::Scene { handles, .. } = picture(&played(text, 0.0), STYLE).content else { panic!("not a scene") };
    handles
}

fn dragged(text: &str, handle: &Handle, pixel: [f64; 2]) -> String {
    handle.dragged(pixel).into_iter().fold(text.into(), |text, (key, value)| format!("{text}&{key}={value}"))
}

#[test]
fn a_start_that_is_dragged_anywhere_is_accepted() {
    for id in ["lotka-volterra", "damped-pendulum", "charged-particle", "rigid-body", "spherical-pendulum"] {
        let text = format!("problem={id}");
        let (handles, before) = (handles(&text), setup(&text).problem.start);
        assert!(!handles.is_empty(), "{id}");
        for (handle, place) in handles.iter().flat_map(|handle| (0..36).map(move |place| (handle, place))) {
            let pixel = [f64::from(place % 6) * 141.0, f64::from(place / 6) * 101.0];
            let after = setup(&dragged(&text, handle, pixel)).problem.start;
            assert_ne!(after, before, "{id}");
            if ["rigid-body", "spherical-pendulum"].contains(&id) {
                let mut vectors = before.chunks(3).zip(after.chunks(3));
                assert!(vectors.all(|(old, new)| (norm(old) - norm(new)).abs() < 1e-14), "{id}: {after:?}");
            }
        }
    }
}

#[test]
fn a_start_on_a_sphere_follows_the_pointer_and_keeps_its_side() {
    for viewpoint in ["20,10", "200,-40"] {
        let text = format!("problem=spherical-pendulum&viewpoint={viewpoint}");
        let handle = &handles(&text)[0];
        let unmoved = setup(&dragged(&text, handle, handle.at)).problem.start;
        assert!(distance_squared(&unmoved, &handle.start) < 1e-24, "{unmoved:?}");
        let moved = &handles(&dragged(&text, handle, handle.view.pixel([0.3, -0.4])))[0];
        assert!(distance(moved.view.data(moved.at), [0.3, -0.4]) < 1e-12);
    }
}

#[test]
fn turning_keeps_lengths_and_the_runs() {
    for angles in [[0.0, 0.0], [35.0, 30.0], [-170.0, -90.0]] {
        let viewpoint = Viewpoint::new(angles);
        let seen = viewpoint.seen([2.0, -3.0, 6.0]);
        assert!((norm(&seen) - 7.0).abs() < 1e-14);
        assert!(distance_squared(&viewpoint.in_space(seen), &[2.0, -3.0, 6.0]) < 1e-28);
    }
    assert_eq!(Viewpoint::new([0.0, 0.0]).seen([1.0, 2.0, 3.0]), [2.0, 3.0, 1.0]);
    assert_eq!(Viewpoint::new([-170.0, 80.0]).turned([20.0, 20.0]), "170,90");
    let planets = setup("problem=solar-system");
    assert!(distance_squared(&planets.display.viewpoint.unwrap().seen([1.0, 2.0, 3.0]), &[1.0, 2.0, 3.0]) < 1e-28);
    assert!(planets.has_same_runs(&setup("problem=solar-system&viewpoint=10,20")));
    for bad in ["10", "10,91", "1,2,3", "a,b"] {
        assert!(Setup::parse(&format!("problem=rigid-body&viewpoint={bad}")).is_err(), "{bad}");
    }
}

#[test]
fn the_curves_on_the_rigid_bodys_sphere_are_true_paths() {
    for inertia in [[2.0, 1.0, 0.6], [1.0, 3.0, 2.0], [1.0, 1.0, 2.0]] {
        let (curves, energy) = (energy_curves(&inertia), |y: &[f64; 3]| (0..3).map(|i| y[i] * y[i] / inertia[i]).sum());
        assert!(curves.len() >= 8);
        for curve in curves {
            let level: f64 = energy(&curve[0]);
            assert!(curve.iter().all(|y| (norm(y) - 1.0).abs() < 1e-14 && (energy(y) - level).abs() < 1e-14));
        }
    }
}

/// As in Hairer, Lubich and Wanner, I.5.1, the third spring has nearly all the energy at about t = 150.
#[test]
fn the_chart_of_the_springs_shows_the_exchange() {
    let chart = upper_chart(&played("problem=fput&methods=verlet&h=0.005&t=200&chart=spring-energies", 200.0));
    let [first, second, third, sum] = [0, 1, 2, 3].map(|place| &chart.series[place].points);
    assert!(sum.len() >= 600 && first[0][1] > 0.95);
    assert!(third.iter().any(|&[t, energy]| (130.0..180.0).contains(&t) && energy > 0.85));
    for (i, [_, total]) in sum.iter().enumerate() {
        assert!((first[i][1] + second[i][1] + third[i][1] - total).abs() < 1e-12 && (total - 1.0).abs() < 0.1);
    }
}
