//! Each method at many steps: the runs that the convergence and cost studies share.

use super::StudyRun;
use super::run_task::{RunOutcome, lost_error};
use crate::draw::Point;
use crate::draw::chart::{Chart, Look, Series};
use crate::draw::live::energy_name;
use crate::draw::pen::Pen;
use crate::setup::Setup;
use crate::setup::display::ErrorKind;
use crate::setup::link::Settings;
use crate::text::{readable, rounded, typed};

struct Trial {
    choice: usize,
    /// The run, as a link to the live view.
    settings: Settings,
    steps: f64,
}

/// Drops the trials that are no valid setup. A large formula is slow to read, so only the ends of the series are tried:
/// the values that a key allows form an interval.
fn within_limits(mut series: Vec<Trial>) -> Vec<Trial> {
    let is_valid = |trial: &Trial| Setup::from_settings(trial.settings.clone()).is_ok();
    series.truncate(series.iter().rposition(is_valid).map_or(0, |last| last + 1));
    series.split_off(series.iter().position(is_valid).unwrap_or(0))
}

pub struct StepSeries {
    pub setup: Setup,
    pub length: f64,
    /// For each method, from coarse to fine.
    trials: Vec<Trial>,
}

impl StepSeries {
    /// Its runs are no longer than `limit`. However small h is, its steps reach up to the fraction `coarsest_step` of a period.
    pub fn new(mut setup: Setup, limit: f64, coarsest_step: f64) -> Self {
        // A method's own step means nothing here, so one entry for each is enough.
        let mut seen = vec![];
        setup.methods.retain(|choice| {
            let is_new = !seen.contains(&choice.id);
            seen.push(choice.id.clone());
            is_new
        });
        let (problem, global) = (&setup.problem, setup.display.error == ErrorKind::Global);
        let needs_reference = global && !problem.has_closed_form();
        let most_steps = if needs_reference { 2e5 } else { 8e6 } / problem.start.len() as f64;
        // Chaos soon defeats a reference, and every series needs room for steps finer than h.
        let longest =
            if needs_reference { 3.0 * problem.time_scale() } else { f64::INFINITY }.min(most_steps / 4.0 * setup.h);
        let (key, unit) = setup.display_period().map_or(("t", 1.0), |period| ("periods", period));
        let count = rounded(longest.min(limit) / unit, 3);
        let length = setup.length.min(count * unit);
        let mut base = setup.settings.clone();
        ["view", "error", "cost", "accuracy", "chart", "reverse"].iter().for_each(|key| _ = base.remove(key));
        if length < setup.length {
            base.set(key, &typed(count, 3));
        }
        if needs_reference {
            base.set("reference", "on");
        }
        let coarsest = (2.0 * libm::log2(coarsest_step * setup.survey.period() / setup.h)).clamp(12.0, 80.0) as i32;
        let mut trials = Vec::new();
        for (index, choice) in setup.methods.iter().enumerate() {
            let trial = |key: &str, value: f64, steps: f64| {
                let mut settings = base.clone();
                settings.set("methods", &choice.id);
                if !choice.method.is_step_controlled() {
                    settings.remove("pace");
                }
                settings.set(key, &typed(value, 4));
                Trial { choice: index, settings, steps }
            };
            let series = if choice.method.is_adaptive() {
                (3..=14).map(|digits| trial("tol", 10f64.powi(-digits), length / setup.h)).collect()
            } else {
                // The error of a first-order method falls so slowly that it needs finer steps to get small.
                let finest = if choice.method.card.order == 1 { 24 } else { 16 };
                let steps = (-coarsest..=finest).map(|level| setup.h * libm::exp2(-0.5 * f64::from(level)));
                let steps = steps.filter(|h| (4.0..=most_steps).contains(&(length / h)));
                steps.map(|h| trial("h", h, length / h)).collect()
            };
            trials.extend(within_limits(series));
        }
        Self { setup, length, trials }
    }

    fn is_global(&self) -> bool {
        self.setup.display.error == ErrorKind::Global
    }

    pub fn count(&self) -> usize {
        self.trials.len()
    }

    pub fn costs(&self) -> Vec<f64> {
        self.trials.iter().map(|trial| trial.steps).collect()
    }

    pub fn setup_of(&self, index: usize) -> Setup {
        Setup::salvage(&self.trials[index].settings.write()).0
    }

    pub fn run(&self, index: usize, outcome: &RunOutcome) -> StudyRun {
        StudyRun { report: outcome.report.clone(), setup: self.trials[index].settings.write() }
    }

    pub fn error_name(&self) -> String {
        format!("largest {}", if self.is_global() { "global error".into() } else { energy_name(&self.setup.problem) })
    }

    /// One method's errors against `x`, with each point's round-off floor.
    pub fn series(
        &self,
        index: usize,
        outcomes: &[Option<RunOutcome>],
        x: &dyn Fn(&RunOutcome) -> f64,
    ) -> (Series, Vec<f64>) {
        let choice = &self.setup.methods[index];
        let (mut series, mut floors) =
            (Series::new(&choice.method.title, Pen::of(choice), Look::Marked, vec![]), vec![]);
        for (trial, outcome) in self.trials.iter().zip(outcomes).filter(|(trial, _)| trial.choice == index) {
            let Some(outcome) = outcome else { continue };
            let (x, figures) = (x(outcome), outcome.error(self.setup.display.error));
            let is_drawable = x > 0.0 && figures.floor.is_finite();
            if let Some(error) = figures.largest.filter(|&error| is_drawable && error < 1e3 * self.size()) {
                series.points.push([x, error]);
                series.links.push(trial.settings.write());
                floors.push(figures.floor);
            }
        }
        (series, floors)
    }

    /// Those of a series' points that lie between a lost solution and round-off.
    pub fn clean(&self, points: &[Point], floors: &[f64]) -> Vec<Point> {
        let is_clean = |(point, floor): &(&Point, &f64)| point[1] > 10.0 * **floor && point[1] < 0.1 * self.size();
        points.iter().zip(floors).filter(is_clean).map(|(point, _)| *point).collect()
    }

    /// An error this large means that the solution is lost.
    pub fn size(&self) -> f64 {
        lost_error(&self.setup)
    }

    /// The accuracy asked for, in the units of the errors. A percentage does not rest on H₀, which is arbitrary.
    pub fn accuracy(&self) -> f64 {
        let Setup { display, survey, problem, .. } = &self.setup;
        display.accuracy
            * match (display.is_accuracy_percentage, display.error) {
                (false, _) => 1.0,
                (true, ErrorKind::Global) => survey.scales().size,
                (true, ErrorKind::Energy) => survey.energy_scale() / problem.energy_unit().unwrap_or(1.0),
            }
    }

    /// The same in words: “an error of 10⁻⁶”, or “an error of 1 % of the energy”.
    pub fn goal(&self) -> String {
        let display = &self.setup.display;
        let whole = if self.is_global() { "the motion’s size" } else { "the energy" };
        match display.is_accuracy_percentage {
            true => format!("an error of {}\u{a0}% of {whole}", readable(100.0 * display.accuracy)),
            false => format!("an error of {}", readable(display.accuracy)),
        }
    }

    /// One method's runs from coarse to fine, each with its link.
    pub fn runs_of<'a>(
        &'a self,
        index: usize,
        outcomes: &'a [Option<RunOutcome>],
    ) -> Vec<(&'a RunOutcome, &'a Settings)> {
        let own = self.trials.iter().zip(outcomes).filter(|(trial, _)| trial.choice == index);
        own.filter_map(|(trial, outcome)| Some((outcome.as_ref()?, &trial.settings))).collect()
    }

    /// How long the runs are, to begin a sentence.
    pub fn span(&self) -> String {
        match self.setup.display_period() {
            Some(period) if period == self.length => "Over one period".into(),
            Some(_) => format!("Over {}", self.setup.time_text(self.length)),
            None => format!("Up to t = {}", self.setup.time_text(self.length)),
        }
    }

    pub fn has_variable_steps(&self) -> bool {
        self.setup.methods.iter().any(|choice| choice.method.is_step_controlled())
    }

    /// Says so if the runs are shorter than the setup's.
    pub fn shortening(&self) -> Option<String> {
        let shortened = format!(
            "These runs stop at t = {}, so that the finest is quick{}.",
            self.setup.time_text(self.length),
            if self.setup.problem.has_closed_form() || !self.is_global() {
                ""
            } else {
                " and the reference can be trusted"
            }
        );
        (self.length < self.setup.length).then_some(shortened)
    }
}

/// Once all runs are in, a chart with no points has to say why.
pub fn explained_if_empty(mut chart: Chart, outcomes: &[Option<RunOutcome>]) -> Chart {
    if outcomes.iter().all(Option::is_some) {
        chart.placeholder = "Nothing to plot: every run stopped early or had no error. The live view shows why.".into();
    }
    chart
}
