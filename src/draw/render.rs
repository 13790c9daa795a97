//! Puts a figure on any plotters backend.

use super::Point;
use super::figure::{Figure, Mark, TYPE_SIZE};
use super::layer::Line;
use super::style::Ink;
use plotters::prelude::{Color, DrawingBackend, FontDesc, FontFamily, FontStyle, RGBAColor, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Plotters takes whole numbers, which would put steps into shallow lines. It gets this many to a pixel.
pub const FINENESS: f64 = 8.0;
const FONT: &str = "system-ui, Helvetica, Arial, sans-serif";

fn colour(Ink { rgb, alpha }: Ink) -> RGBAColor {
    let [_, red, green, blue] = rgb.to_be_bytes();
    RGBAColor(red, green, blue, alpha)
}

fn fine([x, y]: Point) -> (i32, i32) {
    ((x * FINENESS + 0.5) as i32, (y * FINENESS + 0.5) as i32)
}

/// The corner and the side of a dot's square.
pub fn dot_square([x, y]: Point) -> ((i32, i32), i32) {
    (fine([x - 0.75, y - 0.75]), (1.5 * FINENESS) as i32)
}

/// Plotters has no dashes, so those are the caller's to set. Backends disagree on what a font size means, which
/// `type_scale` evens out. No line is wider than `widest`.
pub fn render<B: DrawingBackend>(mark: &Mark, backend: &mut B, type_scale: f64, widest: f64) -> Option<()> {
    match mark {
        Mark::Line(path, stroke) => {
            let style = colour(stroke.ink).stroke_width((stroke.width.min(widest) * FINENESS) as u32);
            backend.draw_path(path.iter().copied().map(fine), &style)
        }
        Mark::Area(outline, ink) => backend.fill_polygon(outline.iter().copied().map(fine), &colour(*ink).filled()),
        Mark::Disc(centre, radius, ink) => {
            backend.draw_circle(fine(*centre), (radius * FINENESS) as u32, &colour(*ink).filled(), true)
        }
        Mark::Dots(centres, ink) => centres.iter().copied().map(dot_square).try_for_each(|((x, y), side)| {
            backend.draw_rect((x, y), (x + side, y + side), &colour(*ink).filled(), true)
        }),
        Mark::Text { at, text, anchor, ink, bold } => {
            let weight = if *bold { FontStyle::Bold } else { FontStyle::Normal };
            let font = FontDesc::new(FontFamily::Name(FONT), TYPE_SIZE * FINENESS * type_scale, weight);
            let side = [HPos::Left, HPos::Center, HPos::Right][*anchor as usize];
            backend.draw_text(text, &font.color(&colour(*ink)).pos(Pos::new(side, VPos::Center)), fine(*at))
        }
    }
    .ok()
}

pub fn svg(figure: &Figure) -> String {
    let (mut text, (width, height)) = (String::new(), fine([figure.style.width, figure.style.height]));
    let mut backend = SVGBackend::with_string(&mut text, (width as u32, height as u32));
    let behind: Vec<Mark> = figure.layer.lines.iter().flat_map(Line::marks).collect();
    let marks = || behind.iter().chain(&figure.marks);
    for mark in marks() {
        // Writing to a string cannot fail. The SVG backend divides font sizes by 1.24.
        render(mark, &mut backend, 1.24, f64::INFINITY);
    }
    // This writes the closing tag.
    drop(backend);
    let dashes = marks().filter_map(|mark| if let Mark::Line(_, stroke) = mark { Some(stroke.dash) } else { None });
    let body = text.split_once('>').map_or("", |(_, body)| body);
    let mut parts = body.split("<polyline ");
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {width} {height}" stroke-linejoin="round">
<rect width="100%" height="100%" fill="#{:06x}"/>{}"##,
        (figure.style.width * figure.style.zoom).round(),
        (figure.style.height * figure.style.zoom).round(),
        figure.style.paper().rgb,
        parts.next().unwrap_or_default()
    );
    for (part, dash) in parts.zip(dashes) {
        let lengths: Vec<String> = dash.iter().map(|length| (length * FINENESS).to_string()).collect();
        let dash =
            if dash.is_empty() { String::new() } else { format!(r#"stroke-dasharray="{}" "#, lengths.join(" ")) };
        svg += &format!("<polyline {dash}{part}");
    }
    svg.replace(is_forbidden_in_xml, "\u{fffd}")
}

/// XML has no way to write these, not even as references.
fn is_forbidden_in_xml(character: char) -> bool {
    matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}
