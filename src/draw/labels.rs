//! Names for curves: beside their ends, or in a legend.

use super::figure::{Anchor, Figure, text_width};
use super::geometry::Rect;
use super::style::Stroke;

pub const LINE_HEIGHT: f64 = 15.0;
/// A sample of the line, and the gap after it.
pub const SAMPLE_WIDTH: f64 = 27.0;

fn entry(figure: &mut Figure, [x, y]: [f64; 2], text: &str, stroke: Stroke) {
    figure.line(&[[x, y], [x + SAMPLE_WIDTH - 5.0, y]], stroke);
    figure.text([x + SAMPLE_WIDTH, y], text, Anchor::Left, figure.style.text());
}

/// Stacks labels right of the plot, each as near to its own height as the others allow.
pub fn beside(figure: &mut Figure, plot: Rect, mut labels: Vec<(f64, String, Stroke)>) {
    let mut placed = Vec::new();
    let mut free = plot.low[1];
    while let Some(highest) = (0..labels.len()).min_by(|&a, &b| labels[a].0.total_cmp(&labels[b].0)) {
        let (y, text, stroke) = labels.remove(highest);
        placed.push((y.max(free), text, stroke));
        free = y.max(free) + LINE_HEIGHT;
    }
    let spacing = LINE_HEIGHT.min((plot.high[1] + 10.0) / placed.len() as f64);
    let mut lowest = plot.high[1] + 4.0;
    for (y, text, stroke) in placed.into_iter().rev() {
        entry(figure, [plot.high[0] + 6.0, y.min(lowest)], &text, stroke);
        lowest = y.min(lowest) - spacing;
    }
}

/// Where each entry of a legend goes, in rows of the given width: its offset and its row.
fn flow(entries: &[(String, Stroke)], width: f64) -> Vec<(f64, f64)> {
    let place = |(x, row): &mut (f64, f64), (text, _): &(String, Stroke)| {
        let needed = SAMPLE_WIDTH + text_width(text);
        if *x > 0.0 && *x + needed > width {
            (*x, *row) = (0.0, *row + 1.0);
        }
        let at = (*x, *row);
        *x += needed + 12.0;
        Some(at)
    };
    entries.iter().scan((0.0, 0.0), place).collect()
}

/// Puts a legend along the bottom of `area`, and returns what is left above it.
pub fn legend(figure: &mut Figure, area: Rect, entries: &[(String, Stroke)]) -> Rect {
    let places = flow(entries, area.size()[0] - 20.0);
    let top = area.high[1] - places.last().map_or(0.0, |(_, row)| (row + 1.0) * LINE_HEIGHT + 6.0);
    for ((x, row), (text, stroke)) in places.into_iter().zip(entries) {
        entry(figure, [area.low[0] + 10.0 + x, top + (row + 0.6) * LINE_HEIGHT], text, *stroke);
    }
    Rect::new(area.low[0], area.low[1], area.high[0], top)
}
