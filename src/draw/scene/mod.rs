//! The scene of the live view.

mod apparatus;
mod backdrop;
mod bodies;
mod camera;
mod cells;
pub mod handle;
mod kind;
mod lens;
mod modified_level;
mod notes;
mod plots;
mod scenery;
mod sphere;
mod stage;
#[cfg(test)]
mod tests;
mod track;
mod trails;

use super::Point;
use super::figure::Figure;
use super::geometry::Rect;
use super::labels::legend;
use super::layer::{Layer, LayerCache};
use super::picture::{Content, Picture, sheet};
use super::style::{Stroke, Style};
use super::table::{Cell, Row, Table};
use crate::compare::Comparison;
use crate::draw::pen::Pen;
use crate::explain;
use crate::measure::trail::Trail;
use crate::numeric::order::sorted;
use crate::run::Run;
use crate::setup::Setup;
use crate::setup::display::Layout;
use crate::setup::methods::MethodChoice;
use backdrop::Backdrop;
use bodies::Bodies;
use camera::Camera;
use cells::Grid;
use kind::Scene;
use lens::{InsetData, Lens};
use plots::Plots;
use scenery::Scenery;
pub use stage::Stage;
use track::Track;

/// The height of the title's row, and the width of the page's buttons at its right end.
const HEADING: f64 = 26.0;
const BUTTONS: f64 = 56.0;

/// A method as one plot shows it.
#[derive(Clone, Copy)]
struct PlottedRun<'a> {
    /// Its place among those in the plot.
    index: usize,
    pen: Pen,
    choice: &'a MethodChoice,
    run: &'a Run,
    track: &'a Track,
}

impl PlottedRun<'_> {
    fn state(&self) -> &[f64] {
        &self.run.current_trajectory().state
    }

    fn trail(&self) -> Option<&Trail> {
        self.run.reverse.as_ref().map_or(self.run.observer(), |back| Some(&back.drawn.as_ref()?.1))
    }
}

/// Earlier methods get larger marks, so that those which coincide show as rings.
fn marker(figure: &mut Figure, at: Point, index: usize, pen: Pen, radius: f64) {
    figure.disc(at, radius * (1.25 - 0.22 * index as f64).max(0.55), figure.style.ink(pen));
}

/// What a scene keeps from frame to frame.
pub struct SceneState {
    bodies: Bodies,
    backdrop: Backdrop,
    scenery: Scenery,
    camera: Camera,
    lens: Lens,
    /// One for each method.
    tracks: Vec<Track>,
    painted: LayerCache,
    /// Of the last picture.
    time: f64,
    is_held: bool,
}

impl SceneState {
    pub fn new(setup: &Setup) -> Self {
        let bodies = Bodies::of(setup);
        let backdrop = Backdrop::new(setup, bodies);
        Self {
            bodies,
            camera: Camera::new(bodies, backdrop.extent),
            backdrop,
            scenery: Scenery::default(),
            lens: Lens::default(),
            tracks: setup.methods.iter().map(|_| Track::default()).collect(),
            painted: LayerCache::default(),
            time: 0.0,
            is_held: false,
        }
    }

    /// Takes on other axes or another viewpoint for the same runs.
    pub fn restyle(&mut self, setup: &Setup) {
        let bodies = Bodies::of(setup);
        if bodies.axes != self.bodies.axes {
            *self = Self::new(setup);
        } else if bodies != self.bodies {
            // A lens that came back would move the scene from under the pointer that turns it.
            *self = Self { lens: self.lens, painted: self.painted.clone(), ..Self::new(setup) };
        }
    }

    /// While the start is dragged, the view must hold still under the pointer.
    pub fn hold_view(&mut self, before: &Self) {
        (self.camera, self.lens, self.is_held) = (before.camera.fixed(), before.lens, true);
    }

    pub fn picture(&mut self, comparison: &Comparison, style: Style, playing: bool) -> Picture {
        let Comparison { setup, runs, time, .. } = comparison;
        self.follow(runs, playing && *time >= self.time);
        self.time = *time;
        let Self { bodies, backdrop, scenery, camera, lens, tracks, .. } = self;
        let plotted = |index: usize| {
            let choice = &setup.methods[index];
            PlottedRun { index, pen: Pen::of(choice), choice, run: &runs[index], track: &tracks[index] }
        };
        let plotted_runs: Vec<PlottedRun> = (0..runs.len()).map(plotted).collect();
        let (mut figure, area) = sheet(style, &setup.text());
        let is_split = setup.display.layout == Layout::Split;
        let grid = is_split.then(|| Grid::best(figure.style, area, plotted_runs.len(), camera)).flatten();
        let time_text = format!("t = {}", explain::clock(comparison));
        let heading =
            grid.as_ref().is_none_or(|grid| grid.has_heading).then(|| heading(&mut figure, setup, &time_text));
        let mut plots = Plots::new(setup, *bodies, backdrop, scenery, camera, heading);
        if let Some(grid) = grid {
            for (cell, plotted) in grid.cells.iter().zip(&plotted_runs) {
                cell.draw(&mut figure, plotted);
                plots.draw(&mut figure, cell.plot, &[PlottedRun { index: 0, ..*plotted }]);
            }
        } else {
            let area = under_heading(&mut figure, area, &plotted_runs);
            let inset = InsetData::new(setup, *bodies, &plotted_runs);
            if !self.is_held {
                lens.watch(&inset, backdrop.extent, *time);
            }
            let can_differ = plotted_runs.len() > 1 || setup.reference || setup.problem.has_closed_form();
            let has_truth = !comparison.has_reversed();
            let place = lens.place(area, camera).filter(|_| can_differ && has_truth && bodies.scene != Scene::Chain);
            plots.draw(&mut figure, place.map_or(area, |(rest, _)| rest), &plotted_runs);
            if let (Some((_, frame)), [view]) = (place, &plots.views[..]) {
                lens.draw(&mut figure, view.scale, frame, (&inset, &plotted_runs), playing);
            }
        }
        let Plots { handles, views, lines, .. } = plots;
        let lines = sorted(lines, |(number, _)| *number as f64);
        figure.layer =
            Layer { lines: lines.into_iter().map(|(_, line)| line).collect(), painted: self.painted.clone() };
        let summary =
            format!("{}: the motion that each method has computed, at {time_text}.", setup.problem.spec.title);
        // A scene that is zoomed has to be panned, and one gesture cannot do both.
        let viewpoint = bodies.viewpoint.filter(|_| setup.display.framings.of("scene").window.is_none());
        Picture {
            figure,
            content: Content::Scene { summary, states: state_table(setup, &plotted_runs), handles, views, viewpoint },
        }
    }

    /// Brings the tracks up to the runs, and the camera to both.
    ///
    /// Each path thins itself at times of its own, and to take a curve away means painting all the rest again. So while
    /// the runs go forward the dropped curves stay, until the view changes or they outnumber the others.
    fn follow(&mut self, runs: &[Run], goes_forward: bool) {
        let camera = self.camera;
        for (track, run) in self.tracks.iter_mut().zip(runs) {
            track.follow(run, self.bodies, camera.limit());
        }
        self.aim_camera();
        if !goes_forward || self.camera != camera || Track::are_mostly_spare(&self.tracks) {
            self.tracks.iter_mut().for_each(Track::drop_spares);
            self.aim_camera();
        }
    }

    fn aim_camera(&mut self) {
        self.camera.include(&mut self.tracks.iter().flat_map(Track::corners));
    }
}

/// Writes the title, and returns its row without the page's buttons.
fn heading(figure: &mut Figure, setup: &Setup, time: &str) -> Rect {
    let (Style { width, print, .. }, title) = (figure.style, setup.problem.spec.title);
    let row = Rect::new(10.0, 0.0, width - if print { 6.0 } else { BUTTONS }, HEADING);
    let title = if print { format!("{title}, {time}") } else { title.into() };
    figure.title_within([row.low[0], row.centre()[1]], &title, row.size()[0]);
    row
}

/// What the heading and the legend, if there is one, leave of the area.
fn under_heading(figure: &mut Figure, area: Rect, plotted_runs: &[PlottedRun]) -> Rect {
    let entry = |plotted: &PlottedRun| (plotted.choice.label(), figure.style.stroke(plotted.pen));
    let entries: Vec<(String, Stroke)> = plotted_runs.iter().map(entry).collect();
    let Rect { low, high } = if figure.style.legend { legend(figure, area, &entries) } else { area };
    Rect::new(low[0], low[1] + HEADING, high[0], high[1])
}

fn state_table(setup: &Setup, plotted_runs: &[PlottedRun]) -> Table {
    let names = (0..setup.problem.layout.dimension).map(|entry| setup.problem.entry_name(entry));
    let row = |plotted: &PlottedRun| {
        let values = setup.problem.layout.physical(plotted.state()).into_iter().map(|value| Cell::plain(Some(value)));
        Row { cells: [Cell::text(&plotted.choice.label())].into_iter().chain(values).collect(), ..Row::default() }
    };
    Table {
        title: "Present state".into(),
        columns: ["method".into()].into_iter().chain(names).collect(),
        rows: plotted_runs.iter().map(row).collect(),
    }
}
