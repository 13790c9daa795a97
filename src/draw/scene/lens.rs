//! An inset centred on the true solution. It zooms until the methods that coincide in the scene come apart.

use super::marker;
use crate::draw::Point;
use crate::draw::axis::round_step;
use crate::draw::figure::{Anchor, Figure};
use crate::draw::geometry::{Rect, Viewport, between, distance};
use crate::draw::style::Stroke;
use crate::method::Pen;
use crate::text::{readable, rounded};

/// Methods further than this many pixels from the truth can be told apart without the lens.
const VISIBLE: f64 = 10.0;

pub struct Sighting {
    /// Each method's place in the comparison, its pen, and its offset from the centre in the scene's units.
    pub offsets: Vec<(usize, Pen, Point)>,
    /// The direction of the true motion.
    pub heading: Point,
    pub centre_name: String,
}

#[derive(Default)]
pub struct Lens {
    /// The distance from centre to edge, in pixels of the scene.
    reach: f64,
}

impl Lens {
    /// `eased` lets the zoom lag, as the errors pulse with every orbit.
    pub fn draw(&mut self, figure: &mut Figure, scene: &Viewport, frame: Rect, sighting: &Sighting, eased: bool) {
        let in_pixels = |[x, y]: Point| [x * scene.scale[0], -y * scene.scale[1]];
        let sizes = || {
            sighting
                .offsets
                .iter()
                .map(|&(_, _, offset)| distance(in_pixels(offset), [0.0; 2]))
                .filter(|&size| size > 0.0)
        };
        let Some(wanted) = sizes().filter(|&size| size < VISIBLE).reduce(f64::max).or_else(|| sizes().reduce(f64::min))
        else {
            return;
        };
        self.reach = (1.5 * wanted).max(if eased { 0.97 * self.reach } else { 0.0 });
        let (style, centre, radius) = (figure.style, frame.centre(), 0.5 * frame.size()[0]);
        let zoom = radius / self.reach;
        if zoom < 2.0 {
            return;
        }
        figure.area(&frame.outline(), style.paper().faded(0.94));
        figure.hairline(&frame.outline(), style.muted().faded(0.7));
        let whole = std::mem::replace(&mut figure.clip, frame);
        let heading = in_pixels(sighting.heading);
        let ahead = [0, 1].map(|i| centre[i] + 0.62 * radius * heading[i] / distance(heading, [0.0; 2]));
        figure.hairline(&[between(centre, ahead, -1.0), ahead], style.muted().faded(0.5));
        for [x, y] in [[5.0, 0.0], [0.0, 5.0]] {
            figure.hairline(&[[centre[0] - x, centre[1] - y], [centre[0] + x, centre[1] + y]], style.text());
        }
        for &(index, pen, offset) in &sighting.offsets {
            let [x, y] = in_pixels(offset).map(|x| x * zoom);
            let beyond = x.abs().max(y.abs()) / (radius - 4.0);
            let at = [centre[0] + x / beyond.max(1.0), centre[1] + y / beyond.max(1.0)];
            if beyond > 1.0 {
                figure.line(&[between(centre, at, 0.8), at], Stroke::solid(style.ink(pen), 2.5));
            } else {
                marker(figure, at, index, pen, 4.5);
            }
        }
        figure.clip = whole;
        let power = rounded(zoom, 1);
        figure.text(
            [frame.low[0] + 6.0, frame.low[1] + 10.0],
            &format!("lens ×{}", readable(power)),
            Anchor::Left,
            style.muted(),
        );
        figure.text(
            [frame.high[0], frame.low[1] - 9.0],
            &format!("+ {}", sighting.centre_name),
            Anchor::Right,
            style.muted(),
        );
        scale_bar(figure, [frame.low[0] + 6.0, frame.high[1] - 10.0], zoom * scene.scale[0], 0.25 * radius, "");
    }
}

/// A bar of a round length, at least `least` pixels long.
pub fn scale_bar(figure: &mut Figure, [x, y]: Point, pixels_per_unit: f64, least: f64, unit: &str) {
    let (length, ink) = (round_step(least / pixels_per_unit), figure.style.muted());
    let end = x + length * pixels_per_unit;
    figure.hairline(&[[x, y - 3.0], [x, y + 1.0], [end, y + 1.0], [end, y - 3.0]], ink);
    figure.text([end + 5.0, y], &format!("{} {unit}", readable(length)), Anchor::Left, ink);
}
