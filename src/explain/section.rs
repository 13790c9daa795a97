//! The words on a Poincaré section, a stroboscopic map or a phase plane.

use crate::problem::Problem;
use crate::survey::section::{NoSection, PoincareSection, SamplingRule};
use crate::text::readable;

pub fn labels(section: &PoincareSection, problem: &Problem) -> [String; 2] {
    section.axes.map(|entry| problem.entry_name(entry))
}

pub fn title(section: &PoincareSection, problem: &Problem) -> String {
    match section.sampling {
        SamplingRule::Steps(_) => "Phase plane".into(),
        SamplingRule::Crossings { entry, level, .. } => {
            format!("Poincaré section at {} = {}", problem.entry_name(entry), readable(level))
        }
        SamplingRule::Periods(period) => format!("Stroboscopic map, period {}", readable(period)),
    }
}

/// The words that follow “A point appears”.
pub fn when(section: &PoincareSection, problem: &Problem) -> String {
    match section.sampling {
        SamplingRule::Steps(1.0) => "at each step".into(),
        SamplingRule::Steps(ticks) => format!("every {} steps", readable(ticks)),
        SamplingRule::Crossings { entry, level, circle } => {
            let modulo = circle.map_or(String::new(), |circle| format!(", modulo {}", readable(circle)));
            format!("each time {} passes upward through {}{modulo}", problem.entry_name(entry), readable(level))
        }
        SamplingRule::Periods(period) => format!("each time t is a multiple of {}", readable(period)),
    }
}

pub fn why_none(why: NoSection, problem: &Problem) -> String {
    let layout = problem.layout;
    let subject = if problem.system.is_canonical() { "This H" } else { "This system" };
    let ignores_energy = layout.has_momenta && !layout.has_time && !problem.system.is_canonical();
    match why {
        NoSection::AperiodicDrive => {
            format!(
                "{subject} depends on the time, and no period was found in it. Give a strobe period to sample it anyway."
            )
        }
        NoSection::Dimensions(1) => format!("{subject} has one variable, so its motion does not fill a plane."),
        NoSection::Dimensions(left) => format!(
            "{subject} has {} {}{}{}, so a section of its motion has {left} dimensions, and does not fit in a plane.",
            layout.coordinates(),
            if layout.has_momenta { "degrees of freedom" } else { "variables" },
            if layout.has_time { " and depends on the time" } else { "" },
            if ignores_energy { ", and the energy removes a dimension only for Hamilton’s equations" } else { "" },
        ),
    }
}
