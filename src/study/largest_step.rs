//! The largest step at which a method keeps within an accuracy, from the runs of the cost study.

use super::cost::cost_at;
use super::run_task::RunOutcome;
use super::step_series::StepSeries;
use crate::draw::table::Cell;
use crate::explain::listed;
use crate::text::{readable, rounded_up};

/// Between two runs the step is known to about this many figures.
const FIGURES: usize = 2;

pub struct LargestStep {
    h: f64,
    /// Whether it lies between two runs. Otherwise it is that of a run, and the next longer one failed or was not tried.
    is_interpolated: bool,
    /// The run with the longest step that keeps within the accuracy.
    pub link: String,
}

impl LargestStep {
    /// A longer step that is accurate by luck, beyond one that is not, does not count. An adaptive method has none.
    pub fn of(steps: &StepSeries, index: usize, outcomes: &[Option<RunOutcome>]) -> Option<Self> {
        let (runs, accuracy) = (steps.runs_of(index, outcomes), steps.accuracy());
        let error = |place: usize| runs[place].0.error(steps.setup.display.error).largest;
        let is_within = |place: &usize| error(*place).is_some_and(|error| error <= accuracy);
        // Round-off may spoil the finest runs.
        let good = (0..runs.len()).rev().skip_while(|place| !is_within(place)).take_while(is_within).last()?;
        let point = |place: usize| Some([runs[place].0.report.h, error(place)?]);
        let longer = good.checked_sub(1).and_then(point).filter(|&[_, error]| error < steps.size());
        let between = longer.zip(point(good)).and_then(|(longer, good)| cost_at(&[longer, good], accuracy));
        let h = rounded_down(between.unwrap_or(runs[good].0.report.h));
        let step = Self { h, is_interpolated: between.is_some(), link: runs[good].1.write() };
        Some(step).filter(|_| !steps.setup.methods[index].method.is_adaptive())
    }

    pub fn cell(&self) -> Cell {
        Cell { remark: (!self.is_interpolated).then(|| "at least".into()), ..Cell::plain(Some(self.h)) }
    }
}

fn rounded_down(h: f64) -> f64 {
    let above = rounded_up(h, FIGURES);
    let last_place = libm::pow(10.0, libm::log10(h).floor() + 1.0 - FIGURES as f64);
    if above > h { crate::text::rounded(above - last_place, FIGURES) } else { above }
}

/// It is empty if no method has a largest step.
pub fn sentence(steps: &StepSeries, largest: &[Option<LargestStep>]) -> String {
    let clauses = steps.setup.methods.iter().zip(largest).filter_map(|(choice, step)| {
        let how = if step.as_ref()?.is_interpolated { "about" } else { "at least" };
        Some(format!("{how} {} for {}", readable(step.as_ref()?.h), choice.method.title))
    });
    match &clauses.collect::<Vec<_>>()[..] {
        [] => String::new(),
        clauses => format!(" The largest step that keeps within it is {}.", listed(clauses)),
    }
}
