//! The plots of one picture: one for all methods, or one for each.

use super::backdrop::Backdrop;
use super::bodies::Bodies;
use super::camera::Camera;
use super::handle::{self, Handle};
use super::kind::Scene;
use super::notes::{self, Symbol};
use super::scenery::{self, Scenery};
use super::sphere::Sphere;
use super::track::way_out_ink;
use super::{PlottedRun, apparatus, marker, modified_level, trails};
use crate::draw::figure::Figure;
use crate::draw::geometry::{Rect, Viewport};
use crate::draw::layer::Line;
use crate::draw::style::Stroke;
use crate::setup::Setup;

pub struct Plots<'a> {
    setup: &'a Setup,
    bodies: Bodies,
    backdrop: &'a Backdrop,
    scenery: &'a mut Scenery,
    camera: &'a Camera,
    /// The title's row, which has room for a key.
    heading: Option<Rect>,
    pub handles: Vec<Handle>,
    pub views: Vec<Viewport>,
    /// For the layer, each with the number of its stretch.
    pub lines: Vec<(u64, Line)>,
}

impl<'a> Plots<'a> {
    pub fn new(
        setup: &'a Setup,
        bodies: Bodies,
        backdrop: &'a Backdrop,
        scenery: &'a mut Scenery,
        camera: &'a Camera,
        heading: Option<Rect>,
    ) -> Self {
        Self { setup, bodies, backdrop, scenery, camera, heading, handles: vec![], views: vec![], lines: vec![] }
    }

    /// Only the first has the handles, the key and the scale.
    pub fn draw(&mut self, figure: &mut Figure, area: Rect, plotted_runs: &[PlottedRun]) {
        let (bodies, problem) = (self.bodies, &self.setup.problem);
        if bodies.scene == Scene::Chain {
            return apparatus::chains(figure, area, problem, plotted_runs);
        }
        let (plane, beside) = apparatus::share(area, bodies.scene, plotted_runs.len());
        let view = self.camera.view(plane, self.setup.display.framings.of("scene").window);
        let mut handles = handle::handles(bodies, view, problem);
        handles.retain(|handle| plane.contains(handle.at));
        match bodies.scene {
            Scene::Spring => apparatus::springs(figure, beside, &view, plotted_runs),
            Scene::Pendulum => handles.push(apparatus::pendulum(figure, beside, plotted_runs, problem)),
            _ => {}
        }
        let is_first = self.views.is_empty();
        let whole = std::mem::replace(&mut figure.clip, plane);
        self.draw_motion(figure, view, plotted_runs);
        notes::strays(figure, &view, bodies, plotted_runs);
        if is_first {
            self.handles = handles;
            figure.clip = whole;
            self.draw_key(figure, plane, plotted_runs);
            figure.clip = area;
            if !figure.style.print {
                handle::draw(figure, &self.handles);
            }
            figure.clip = plane;
        }
        scenery::annotate(figure, &view, problem, bodies, plotted_runs[0].state(), is_first);
        figure.clip = whole;
        self.views.push(view);
    }

    fn draw_motion(&mut self, figure: &mut Figure, view: Viewport, plotted_runs: &[PlottedRun]) {
        let bodies = self.bodies;
        self.scenery.draw(figure, &view, &self.setup.problem, bodies, plotted_runs[0].state());
        let (on_levels, on_paths): (Vec<&PlottedRun>, Vec<_>) =
            plotted_runs.iter().partition(|plotted| modified_level::applies(bodies, plotted));
        for plotted in &on_paths {
            self.lines.extend(plotted.track.draw(figure, view, plotted.pen));
        }
        figure.line(&view.pixels(&self.backdrop.exact_path), exact_stroke(figure));
        on_levels.iter().for_each(|plotted| plotted.track.level.draw(figure, &view, bodies, plotted));
        for plotted in on_paths {
            // Dashes tell methods apart, so one that is alone needs none.
            let stroke = figure.style.stroke(plotted.pen);
            let stroke = if plotted_runs.len() == 1 { Stroke { dash: &[], ..stroke } } else { stroke };
            trails::draw(figure, &view, bodies, plotted, stroke, self.setup.display.marks);
        }
        if has_reversed(plotted_runs) {
            for body in bodies.tracked() {
                let home = view.pixel(bodies.position(&self.setup.problem.start, body));
                figure.ring(home, bodies.radius(body) + 6.0, home_stroke(figure));
            }
        }
        if bodies.scene == Scene::DoublePendulum {
            return apparatus::rods(figure, &view, plotted_runs, 2);
        }
        if bodies.scene == Scene::SphericalPendulum {
            Sphere { view: &view, bodies, problem: &self.setup.problem }.draw_rods(figure, plotted_runs);
        }
        for (plotted, body) in plotted_runs.iter().flat_map(|plotted| bodies.tracked().map(move |body| (plotted, body)))
        {
            marker(
                figure,
                view.pixel(bodies.position(plotted.state(), body)),
                plotted.index,
                plotted.pen,
                bodies.radius(body),
            );
        }
    }

    /// In the heading, or else along the foot of the plane.
    fn draw_key(&self, figure: &mut Figure, plane: Rect, plotted_runs: &[PlottedRun]) {
        let foot = Rect::new(plane.low[0], plane.high[1] - 18.0, plane.high[0], plane.high[1]);
        let rows: Vec<Rect> = self.heading.into_iter().chain([foot]).collect();
        if has_reversed(plotted_runs) {
            notes::key(figure, &rows, Symbol::Ring(home_stroke(figure)), "home");
            notes::key(figure, &rows, Symbol::Line(Stroke::solid(way_out_ink(figure.style), 1.25)), "way out");
        }
        if !self.backdrop.exact_path.is_empty() {
            let name = if self.setup.problem.has_closed_form() { "exact orbit" } else { "true path" };
            notes::key(figure, &rows, Symbol::Line(exact_stroke(figure)), name);
        }
        if let Some(plotted) = plotted_runs.iter().find(|plotted| modified_level::applies(self.bodies, plotted)) {
            if self.backdrop.exact_path.is_empty() {
                notes::key(figure, &rows, Symbol::Line(exact_stroke(figure)), "level of H");
            }
            notes::key(figure, &rows, Symbol::Line(Stroke::solid(figure.style.ink(plotted.pen), 1.25)), "level of H̃");
            notes::key(figure, &rows, Symbol::Dot(modified_level::STEP_RADIUS), trails::mark_name(plotted_runs));
        } else if self.setup.display.marks {
            notes::key(figure, &rows, Symbol::Dot(trails::MARK_RADIUS), trails::mark_name(plotted_runs));
        }
        if self.bodies.scene == Scene::Gyration {
            notes::key(figure, &rows, Symbol::Field, "magnetic field");
        }
        if !figure.style.print && !self.handles.is_empty() {
            // A mere hint is not worth covering the motion.
            notes::key(
                figure,
                self.heading.as_slice(),
                Symbol::Ring(handle::stroke(figure)),
                "drag to change the start",
            );
        }
    }
}

pub fn has_reversed(plotted_runs: &[PlottedRun]) -> bool {
    plotted_runs.iter().any(|plotted| plotted.run.reverse.is_some())
}

fn home_stroke(figure: &Figure) -> Stroke {
    Stroke { dash: &[3.0, 2.0], ..Stroke::solid(figure.style.text(), 1.25) }
}

fn exact_stroke(figure: &Figure) -> Stroke {
    Stroke::solid(figure.style.muted(), 1.0)
}
