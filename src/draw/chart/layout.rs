//! Shares a chart's area among its plot, its axes and the names of its curves.

use super::{Chart, Look, Point, Rect, Series, Viewport};
use crate::draw::figure::{Anchor, Figure, TYPE_SIZE, text_width, wrapped};
use crate::draw::labels::{self, Entry, LINE_HEIGHT, SAMPLE_WIDTH};

/// In CSS pixels. Remarks and the row for the y label give way before the plot gets lower than this.
pub const LEAST_PLOT_HEIGHT: f64 = 140.0;
/// The page's buttons at the top right, in CSS pixels.
const BUTTONS_WIDTH: f64 = 52.0;
/// The room above the plot for the title, and below it for the x axis.
const HEAD: f64 = 30.0;
const FOOT: f64 = 36.0;
/// The x label's middle lies this far below the plot.
const X_LABEL_DROP: f64 = 27.0;
/// The ticks of the y axis and the right margin take at most this much of the width.
const TICKS_AND_MARGIN: f64 = 80.0;
/// What the plot and its ticks keep of the width when names stand beside it.
const LEAST_WIDTH: f64 = 260.0;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    OnCurves,
    Beside,
    Below,
}

fn column_width(entries: &[Entry]) -> f64 {
    entries.iter().map(|entry| text_width(&entry.text)).fold(0.0, f64::max) + SAMPLE_WIDTH + 10.0
}

impl Chart {
    /// Draws into `area`, and returns where the data went.
    pub fn draw(&self, figure: &mut Figure, area: Rect) -> Option<Viewport> {
        let style = figure.style;
        let Some(world) = self.world() else {
            self.draw_title(figure, area, 0.0);
            self.draw_placeholder(figure, area);
            return None;
        };
        let spare_height = |area: Rect| area.size()[1] - HEAD - FOOT - LEAST_PLOT_HEIGHT / style.zoom;
        let (side, entries) = self.naming(figure, area, spare_height(area));
        let is_beside = side == Side::Beside;
        let mut area = if side == Side::Below { labels::legend_of(figure, area, &entries) } else { area };
        area.low[1] += self.draw_title(figure, area, spare_height(area));

        let mut x_label = self.x.label.clone();
        if !self.y.label.is_empty() && self.y.label != self.title {
            if spare_height(area) >= LINE_HEIGHT {
                let label = labels::shortened(&self.y.label, area.size()[0] - 20.0);
                figure.text([area.low[0] + 10.0, area.low[1] + HEAD], &label, Anchor::Left, style.muted());
                area.low[1] += LINE_HEIGHT;
            } else {
                x_label = format!("{} against {x_label}", self.y.label);
            }
        }
        let right = if is_beside { column_width(&entries).max(150.0_f64.min(area.size()[0] - 320.0)) } else { 18.0 };
        let view_with = |left: f64| {
            let screen = Rect::new(area.low[0] + left, area.low[1] + HEAD, area.high[0] - right, area.high[1] - FOOT);
            if self.isotropic { Viewport::isotropic(world, screen, 0.5) } else { Viewport::stretched(world, screen) }
        };
        let widest_tick = self.y_ticks(&view_with(44.0)).iter().map(|(_, text)| text_width(text)).fold(30.0, f64::max);
        let mut view = view_with(widest_tick + 14.0);
        if side == Side::OnCurves && self.y.range.is_none() {
            view = self.with_room_for_labels(view);
        }
        self.draw_axes(figure, &view, &labels::shortened(&x_label, area.size()[0] - 8.0));

        labels::if_room(figure, [view.screen.high[0], view.screen.high[1] + X_LABEL_DROP], &self.key, Anchor::Right);

        let whole = std::mem::replace(&mut figure.clip, view.screen);
        if !style.draft {
            self.series.iter().for_each(|series| self.draw_band(figure, &view, series));
        }
        let curves = self.series.iter().filter(|series| series.look != Look::Orbit);
        curves.for_each(|series| self.draw_series(figure, &view, series));
        self.draw_orbits(figure, &view);
        self.sketch.iter().for_each(|sketch| sketch.draw(figure, &view));
        figure.clip = whole;
        let ends = self.ends(&view);
        match side {
            Side::OnCurves => labels::on_curves(figure, view.screen, &ends, entries),
            Side::Beside => labels::beside(figure, view.screen, ends.iter().map(|&[_, y]| y).zip(entries).collect()),
            Side::Below => {}
        }
        Some(view)
    }

    fn named(&self) -> impl Iterator<Item = &Series> {
        self.data().filter(|series| !series.name.is_empty() && series.look != Look::Orbit)
    }

    /// The fullest way to name the curves that leaves the plot its room.
    fn naming(&self, figure: &Figure, area: Rect, spare_height: f64) -> (Side, Vec<Entry>) {
        let (style, [width, height]) = (figure.style, area.size());
        if self.named().next().is_none() {
            return (Side::Below, vec![]);
        }
        let [full, short] = [true, false].map(|remarks| {
            let entry = |series: &Series| Entry {
                text: format!("{} {}", series.name, if remarks { &series.remark } else { "" }).trim().into(),
                stroke: series.stroke(style),
                look: series.look,
            };
            self.named().map(entry).collect::<Vec<_>>()
        });
        let plot_height = height - HEAD - FOOT;
        if self.has_labels_on_curves && labels::fit_on_curves(&full, [width - TICKS_AND_MARGIN, plot_height]) {
            return (Side::OnCurves, full);
        }
        if !style.legend {
            return (Side::Below, vec![]);
        }
        let fits_beside = |entries: &[Entry]| {
            let tightest = (entries.len() - 1) as f64 * (TYPE_SIZE + 1.0);
            column_width(entries) < width - LEAST_WIDTH && tightest < height - HEAD - FOOT
        };
        let fits_below = |entries: &[Entry]| labels::legend_height(entries, width) <= spare_height;
        let are_curves = !self.isotropic
            && self.named().all(|series| matches!(series.look, Look::Line | Look::Marked | Look::Scanned));
        if are_curves && !self.has_labels_on_curves && fits_beside(&full) && column_width(&full) < 0.42 * width {
            (Side::Beside, full)
        } else if fits_below(&full) {
            (Side::Below, full)
        } else if fits_beside(&short) {
            (Side::Beside, short)
        } else {
            (Side::Below, short)
        }
    }

    /// A long title takes a second line if there is height to spare. Returns how much it took.
    fn draw_title(&self, figure: &mut Figure, area: Rect, spare_height: f64) -> f64 {
        let buttons = if figure.style.print { 0.0 } else { BUTTONS_WIDTH / figure.style.zoom };
        let width = (area.size()[0] - 10.0 - buttons) / labels::BOLD_WIDENING;
        let lines = match &wrapped(&self.title, width)[..] {
            [first, rest @ ..] if !rest.is_empty() && spare_height >= LINE_HEIGHT => vec![first.clone(), rest.concat()],
            _ => vec![self.title.clone()],
        };
        for (row, line) in lines.iter().enumerate() {
            let at = [area.low[0] + 10.0, area.low[1] + 13.0 + row as f64 * LINE_HEIGHT];
            figure.title(at, &labels::shortened(line.trim_end(), width));
        }
        (lines.len() - 1) as f64 * LINE_HEIGHT
    }

    fn draw_placeholder(&self, figure: &mut Figure, area: Rect) {
        let [x, y] = area.centre();
        for (row, line) in wrapped(&self.placeholder, area.size()[0] - 40.0).iter().enumerate() {
            figure.text([x, y + row as f64 * LINE_HEIGHT], line, Anchor::Centre, figure.style.muted());
        }
    }

    fn y_ticks(&self, Viewport { world, screen, .. }: &Viewport) -> Vec<(f64, String)> {
        self.y.ticks([world.low[1], world.high[1]], screen.size()[1] / 27.0)
    }

    /// Fewer where their labels are long.
    fn x_ticks(&self, Viewport { world, screen, .. }: &Viewport) -> Vec<(f64, String)> {
        let ticks = |gap: f64| self.x.ticks([world.low[0], world.high[0]], screen.size()[0] / gap);
        let usual = if self.x.logarithmic { 44.0 } else { 52.0 };
        ticks(ticks(usual).iter().map(|(_, text)| text_width(text) + 10.0).fold(usual, f64::max))
    }

    fn draw_axes(&self, figure: &mut Figure, view: &Viewport, x_label: &str) {
        let (style, screen) = (figure.style, view.screen);
        // A sketch has lines enough of its own.
        let grid_line = |figure: &mut Figure, ends: [Point; 2]| {
            if self.sketch.is_none() {
                figure.hairline(&ends, style.grid());
            }
        };
        let half = 0.5 * text_width(x_label) + 2.0;
        let middle = screen.centre()[0].min(style.width - half).max(half);
        figure.text([middle, screen.high[1] + X_LABEL_DROP], x_label, Anchor::Centre, style.muted());
        for (value, text) in self.y_ticks(view) {
            let y = view.pixel([0.0, value])[1];
            grid_line(figure, [[screen.low[0], y], [screen.high[0], y]]);
            labels::if_room(figure, [screen.low[0] - 6.0, y], &text, Anchor::Right);
        }
        for (value, text) in self.x_ticks(view) {
            let x = view.pixel([value, 0.0])[0];
            grid_line(figure, [[x, screen.low[1]], [x, screen.high[1]]]);
            let inside = x.min(style.width - 0.5 * text_width(&text) - 1.0);
            labels::if_room(figure, [inside, screen.high[1] + 13.0], &text, Anchor::Centre);
        }
        figure.hairline(&[screen.low, [screen.low[0], screen.high[1]], screen.high], style.muted().faded(0.7));
    }

    /// Raises the top of the range, until the labels of the highest curves fit under it.
    fn with_room_for_labels(&self, view: Viewport) -> Viewport {
        let Viewport { mut world, screen, .. } = view;
        // A curve that leaves through the top would only be followed.
        let ends: Vec<Point> = self.ends(&view).into_iter().filter(|end| end[1] > screen.low[1]).collect();
        let highest = labels::heights_above(&ends).into_iter().fold(f64::INFINITY, f64::min);
        let lacking = (screen.low[1] + 0.5 * LINE_HEIGHT - highest).clamp(0.0, 0.5 * screen.size()[1]);
        world.high[1] += world.size()[1] * lacking / (screen.size()[1] - lacking);
        Viewport::stretched(world, screen)
    }

    fn ends(&self, view: &Viewport) -> Vec<Point> {
        self.named().map(|series| self.end(view, series)).collect()
    }

    /// The pixel of its last point that is not beyond the right edge, brought into the plot.
    fn end(&self, view: &Viewport, series: &Series) -> Point {
        let is_before_edge = |point: &Point| point[1].is_finite() && point[0] <= view.screen.high[0] + 1.0;
        let pixels = series.points.iter().map(|&point| view.pixel(self.placed(point))).filter(is_before_edge);
        pixels.max_by(|a, b| a[0].total_cmp(&b[0])).map_or(view.screen.high, |end| view.screen.clamp(end))
    }
}
