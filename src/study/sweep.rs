//! The convergence and cost studies: each method at many steps.

use super::run_task::{Figure, run_task};
use super::{Outcome, Section, Study, Task};
use crate::draw::Point;
use crate::draw::chart::{Axis, Chart, Look, Series};
use crate::draw::live::{energy_title, in_time_unit};
use crate::draw::table::{Cell, Row, Table};
use crate::numeric::{fitted_slope, norm};
use crate::setup::Setup;
use crate::setup::link::Settings;
use crate::text::{duration, readable, rounded, typed};

struct Trial {
    entrant: usize,
    /// The run, as a link to the live view.
    settings: Settings,
    steps: f64,
}

pub struct Sweep {
    setup: Setup,
    length: f64,
    /// For each method, from coarse to fine.
    trials: Vec<Trial>,
}

impl Sweep {
    pub fn new(mut setup: Setup) -> Self {
        // A method's own step means nothing here, so one entry for each is enough.
        let mut seen = std::collections::HashSet::new();
        setup.entrants.retain(|entrant| seen.insert(entrant.id.clone()));
        let (problem, global) = (&setup.problem, setup.display.error == "global");
        let needs_reference = global && !problem.has_closed_form();
        let most_steps = if needs_reference { 2e5 } else { 8e6 } / problem.start.len() as f64;
        // Chaos soon defeats a reference, and every sweep needs room for steps finer than h.
        let longest =
            if needs_reference { 3.0 * problem.time_scale() } else { f64::INFINITY }.min(most_steps / 4.0 * setup.h);
        let length = setup.length.min(rounded(longest, 3));
        let mut base = setup.settings.clone();
        ["view", "error", "cost", "accuracy", "chart"].iter().for_each(|key| _ = base.remove(key));
        if length < setup.length {
            base.remove("periods");
            base.set("t", &typed(length, 3));
        }
        if needs_reference {
            base.set("reference", "on");
        }
        let mut trials = Vec::new();
        for (index, entrant) in setup.entrants.iter().enumerate() {
            let mut add = |key: &str, value: f64, steps: f64| {
                let mut settings = base.clone();
                settings.set("methods", &entrant.id);
                settings.set(key, &typed(value, 4));
                if Setup::from_settings(settings.clone()).is_ok() {
                    trials.push(Trial { entrant: index, settings, steps });
                }
            };
            if entrant.method.is_adaptive() {
                (3..=14).for_each(|digits| add("tol", 10f64.powi(-digits), length / setup.h));
                continue;
            }
            let steps = (-12..=16).map(|level| setup.h * libm::exp2(-0.5 * f64::from(level)));
            steps.filter(|h| (4.0..=most_steps).contains(&(length / h))).for_each(|h| add("h", h, length / h));
        }
        Self { setup, length, trials }
    }

    fn is_global(&self) -> bool {
        self.setup.display.error == "global"
    }

    fn error_figures(&self) -> [Figure; 2] {
        if self.is_global() { [Figure::Global, Figure::GlobalFloor] } else { [Figure::Energy, Figure::EnergyFloor] }
    }

    fn error_name(&self) -> String {
        format!(
            "largest {}",
            if self.is_global() {
                "global error".into()
            } else {
                energy_title(&self.setup.problem).replacen('R', "r", 1).replacen('A', "a", 1)
            }
        )
    }

    /// One method's errors against `x`, with each point's round-off floor.
    fn series(
        &self,
        index: usize,
        outcomes: &[Option<Outcome>],
        x: &dyn Fn(&Outcome) -> Option<f64>,
    ) -> (Series, Vec<f64>) {
        let ([error, floor], entrant) = (self.error_figures(), &self.setup.entrants[index]);
        let (mut series, mut floors) =
            (Series::new(&entrant.method.title, entrant.method.pen, Look::Marked, vec![]), vec![]);
        for (trial, outcome) in self.trials.iter().zip(outcomes).filter(|(trial, _)| trial.entrant == index) {
            let point =
                outcome.as_ref().and_then(|outcome| Some([x(outcome)?, outcome.get(error)?, outcome.get(floor)?]));
            if let Some([x, error, floor]) = point.filter(|&[x, error, _]| x > 0.0 && error < 1e3 * self.size()) {
                series.points.push([x, error]);
                series.links.push(trial.settings.write());
                floors.push(floor);
            }
        }
        (series, floors)
    }

    /// An error this large means that the solution is lost.
    fn size(&self) -> f64 {
        if self.is_global() { norm(&self.setup.problem.state_scales()) } else { 1.0 }
    }

    fn remarks(&self, first: String) -> Vec<String> {
        let shortened = format!(
            "These runs stop at t = {}, so that the finest is quick{}.",
            self.setup.time_text(self.length),
            if self.setup.problem.has_closed_form() || !self.is_global() {
                ""
            } else {
                " and the reference can be trusted"
            }
        );
        [first].into_iter().chain((self.length < self.setup.length).then_some(shortened)).collect()
    }

    fn convergence(&self, outcomes: &[Option<Outcome>]) -> Section {
        let (mut curves, mut guides, mut rows, mut floor) = (vec![], Vec::<Series>::new(), vec![], Vec::<Point>::new());
        for (index, entrant) in self.setup.entrants.iter().enumerate() {
            let (series, floors) =
                self.series(index, outcomes, &|run| Some(run.get(Figure::Time)? / run.get(Figure::Steps)?));
            let is_clean = |(point, floor): &(&Point, &f64)| point[1] > 10.0 * **floor && point[1] < 0.1 * self.size();
            let clean: Vec<Point> =
                series.points.iter().zip(&floors).filter(is_clean).map(|(point, _)| *point).collect();
            let finest: Vec<Point> = clean.iter().rev().take(5).map(|point| point.map(libm::log)).collect();
            let (order, expected) = (fitted_slope(&finest), entrant.method.card.order);
            let name = format!("slope {expected}");
            if let (Some(&[h, error]), false) = (clean.last(), guides.iter().any(|guide| guide.name == name)) {
                let reach = libm::pow(1e4, 1.0 / expected.max(3) as f64);
                guides.push(Series::guide(
                    &name,
                    [reach, 1.0].map(|r| [2.0 * r * h, error * r.powi(expected as i32)]).to_vec(),
                ));
            }
            if floors.len() > floor.len() {
                floor = series.points.iter().zip(floors).map(|(point, floor)| [point[0], floor]).collect();
            }
            let least = series.points.iter().map(|point| point[1]).reduce(f64::min);
            let cells = vec![
                Cell::text(&series.name),
                Cell::plain(Some(expected as f64)),
                Cell::fixed(order),
                Cell::error(least),
            ];
            rows.push(Row { cells, swatch: Some(entrant.method.pen.into()), ..Row::default() });
            curves.push(series.remarking(order.map(|order| format!("order {order:.2}"))));
        }
        let lowest = floor.iter().map(|point| point[1]).fold(f64::INFINITY, f64::min);
        let extent = curves.iter().flat_map(|series| &series.points).map(|point| point[1]).filter(|&error| error > 0.0);
        let (low, high) = extent.fold((lowest, lowest), |(low, high), error| (error.min(low), error.max(high)));
        let y = if low > 0.0 && low < high {
            Axis::log(&self.error_name()).over(0.2 * low, 3.0 * high)
        } else {
            Axis::log(&self.error_name())
        };
        guides.push(Series::guide("round-off floor (estimate)", floor));
        let chart = Chart::new(
            "Error against step",
            Axis::log(&in_time_unit("h", &self.setup.problem)),
            y,
            [guides, curves].concat(),
        );
        let text = "A method of order p follows a line of slope p, until round-off takes over. The order is fitted to the \
                    five finest steps that are clear of round-off, so a very high order reads low. \
                    Choose a point to watch that run.";
        let table =
            Table::new("Measured orders", &["method", "order in theory", "measured order", "smallest error"], rows);
        Section::new("Convergence", self.remarks(text.into()), vec![chart], vec![table])
    }

    fn cost(&self, outcomes: &[Option<Outcome>]) -> Section {
        let (accuracy, timed) = (self.setup.display.accuracy, self.setup.display.cost == "time");
        let (figure, label) =
            if timed { (Figure::Seconds, "CPU time (s)") } else { (Figure::Evaluations, "evaluations") };
        let (mut curves, mut rows, mut cheapest) = (vec![], vec![], None::<(f64, &str)>);
        for (index, entrant) in self.setup.entrants.iter().enumerate() {
            let series = self.series(index, outcomes, &|run| run.get(figure)).0;
            let cost = cost_at(&series.points, accuracy);
            if let Some(cost) = cost.filter(|&cost| cheapest.is_none_or(|(least, _)| cost < least)) {
                cheapest = Some((cost, &entrant.method.title));
            }
            let cells = vec![
                Cell::text(&series.name),
                if timed { Cell::seconds(cost) } else { Cell::number(cost.map(f64::round), crate::text::grouped) },
            ];
            rows.push(Row { cells, swatch: Some(entrant.method.pen.into()), ..Row::default() });
            curves.push(series);
        }
        let goal = readable(accuracy);
        let verdict = match cheapest {
            _ if outcomes.iter().any(Option::is_none) => {
                format!("The cheapest method for an error of {goal} is named when all runs are in.")
            }
            Some((cost, name)) if timed => {
                format!("For an error of {goal}, {name} is the cheapest, at about {}.", duration(cost))
            }
            Some((cost, name)) => format!(
                "For an error of {goal}, {name} is the cheapest, at about {} evaluations.",
                crate::text::grouped(cost)
            ),
            None => format!("None of these runs reaches an error of {goal}. Ask for less, or choose a smaller h."),
        };
        curves.insert(0, Series::guide("asked for", vec![[1e-30, accuracy], [1e30, accuracy]]));
        let chart = Chart::new("Error against cost", Axis::log(label), Axis::log(&self.error_name()), curves);
        let mut paragraphs = self.remarks(verdict);
        paragraphs.push("Lower and further left is better. Choose a point to watch that run.".into());
        Section::new(
            "Cost",
            paragraphs,
            vec![chart],
            vec![Table::new(&format!("Cost of an error of {goal}"), &["method", label], rows)],
        )
    }
}

/// The cost at which a curve of (cost, error), from coarse to fine, first reaches an accuracy, by interpolation.
pub fn cost_at(points: &[Point], accuracy: f64) -> Option<f64> {
    let first = points.iter().position(|point| point[1] <= accuracy)?;
    let (Some([coarse_cost, large]), [cost, small]) = (first.checked_sub(1).map(|i| points[i]), points[first]) else {
        return Some(points[0][0]);
    };
    Some(
        coarse_cost * libm::pow(cost / coarse_cost, libm::log(accuracy / large) / libm::log(small.max(1e-300) / large)),
    )
}

impl Study for Sweep {
    fn costs(&self) -> Vec<f64> {
        self.trials.iter().map(|trial| trial.steps).collect()
    }

    fn task(&self, index: usize) -> Task {
        let timed = self.setup.display.view == "cost" && self.setup.display.cost == "time";
        run_task(Setup::salvage(&self.trials[index].settings.write()).0, timed)
    }

    fn page(&self, outcomes: &[Option<Outcome>]) -> Vec<Section> {
        let mut section =
            if self.setup.display.view == "cost" { self.cost(outcomes) } else { self.convergence(outcomes) };
        if outcomes.iter().all(Option::is_some) {
            section.charts[0].placeholder =
                "Nothing to plot: every run stopped early or had no error. The live view shows why.".into();
        }
        vec![section]
    }

    fn setup_of(&self, index: usize) -> Option<String> {
        Some(self.trials[index].settings.write())
    }
}
