//! A comparison as the page plays it: paced by frames, with trails to draw, a chart to choose and a timeline to seek on.

mod checkpoints;
mod playback;
#[cfg(test)]
mod tests;
pub mod zoom;

use crate::compare::Comparison;
use crate::measure::observer_of;
use crate::platform::clock;
use crate::run::Run;
use crate::run::replay::ReplayingObserver;
use crate::run::reverse::for_scene;
use crate::setup::Setup;
use crate::trajectory::warmup::TimingWarmup;
use checkpoints::Checkpoints;
use zoom::ZoomedHistory;

/// The shown runs' share of a frame while a chart catches up. It is the smaller, or the chart might never arrive.
const SHARE_WHILE_CATCHING_UP: f64 = 0.25;

pub struct Live {
    pub comparison: Comparison,
    checkpoints: Checkpoints,
    /// A time to reach at full speed, before pacing resumes.
    sought: f64,
    warmups: Vec<TimingWarmup>,
    /// For each chart, the stretch that it is zoomed to, measured again in finer bins.
    zooms: [Option<ZoomedHistory>; 2],
}

impl Live {
    pub fn new(mut comparison: Comparison) -> Self {
        for (run, choice) in comparison.runs.iter_mut().zip(&comparison.setup.methods) {
            let (path, trail) = for_scene(&run.trajectory, &choice.method);
            run.attach(path);
            run.attach(trail);
        }
        let warmups = comparison.runs.iter().map(|run| TimingWarmup::new(&run.trajectory)).collect();
        let mut live =
            Self { checkpoints: Checkpoints::new(&comparison), comparison, sought: 0.0, warmups, zooms: [None, None] };
        live.observe_chart();
        live
    }

    pub fn is_seeking(&self) -> bool {
        self.comparison.time < self.sought && !self.comparison.is_finished()
    }

    fn is_catching_up(&self) -> bool {
        self.comparison.runs.iter().any(Run::chart_is_behind) || self.lacks_detail()
    }

    /// Whether it has work to do even while paused.
    pub fn is_busy(&self) -> bool {
        self.is_seeking() || self.is_catching_up()
    }

    /// Takes on a setup if it has the same runs, and returns whether it has.
    pub fn restyle(&mut self, setup: Setup) -> bool {
        if !setup.has_same_runs(&self.comparison.setup) {
            return false;
        }
        let before = std::mem::replace(&mut self.comparison.setup, setup);
        if before.display.subject() != self.comparison.setup.display.subject() {
            self.observe_chart();
        }
        true
    }

    /// Gives the shown runs, and every checkpoint of them, a new observer for the setup's chart.
    fn observe_chart(&mut self) {
        let Comparison { setup, runs, .. } = &mut self.comparison;
        let observable = setup.display.observable(&setup.problem);
        let chart = |(start, choice): (&Run, _)| {
            Some(ReplayingObserver::new(observer_of(observable?.reading, setup, choice)?, &start.trajectory))
        };
        let charts: Vec<Option<ReplayingObserver>> =
            self.checkpoints.start().iter().zip(&setup.methods).map(chart).collect();
        for runs in self.checkpoints.runs_mut().chain([&mut runs[..]]) {
            for (run, chart) in runs.iter_mut().zip(&charts) {
                run.chart = chart.clone();
                if run.trajectory.steps == 0 {
                    run.catch_up(f64::INFINITY);
                }
            }
        }
    }

    /// Plays `seconds` of animation, in about `budget` seconds of work. With 0 it only seeks and catches up.
    pub fn frame(&mut self, seconds: f64, budget: f64) {
        let deadline = clock::seconds() + budget;
        let share = if self.is_catching_up() { SHARE_WHILE_CATCHING_UP } else { 1.0 };
        if self.is_seeking() {
            self.advance(self.sought, share * budget);
        } else if seconds > 0.0 {
            self.advance(playback::next_time(&self.comparison.setup, self.comparison.time, seconds), share * budget);
        }
        if self.is_catching_up() && self.checkpoints.catch_up(&mut self.comparison, deadline) {
            self.measure_detail(deadline);
        }
    }

    /// Spends about `budget` seconds on timing runs too short to time themselves. Returns whether that is done.
    pub fn warm_up(&mut self, budget: f64) -> bool {
        let deadline = clock::seconds() + budget;
        self.warmups.iter_mut().all(|warmup| warmup.advance(deadline))
    }

    /// Works toward the time `until`, and stops at each checkpoint that is due on the way.
    fn advance(&mut self, until: f64, mut budget: f64) {
        let deadline = clock::seconds() + budget;
        loop {
            let due = self.checkpoints.next_time(&self.comparison);
            self.comparison.advance(until.min(due), budget);
            if self.comparison.time < due {
                return;
            }
            self.checkpoints.record(&self.comparison);
            budget = deadline - clock::seconds();
            if budget <= 0.0 {
                return;
            }
        }
    }

    /// Jumps to the best checkpoint. The following frames do the rest of the way.
    pub fn seek(&mut self, t: f64) {
        self.checkpoints.restore(&mut self.comparison, t);
        self.sought = t;
    }

    /// Heads for the end of the next step of the method that is furthest behind.
    pub fn single_step(&mut self) {
        let Comparison { setup, runs, .. } = &self.comparison;
        let clocks = runs.iter().zip(&setup.methods).filter_map(|(run, choice)| run.next_clock(setup, &choice.method));
        self.sought = clocks.fold(f64::INFINITY, f64::min);
    }
}
