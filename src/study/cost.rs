//! The cost study: the error against the work done, and the cheapest method for an accuracy.

use super::largest_step::{self, LargestStep};
use super::run_task::{RunOutcome, run_task};
use super::step_series::{StepSeries, explained_if_empty};
use super::wording::COMPUTING;
use super::{Section, Study, StudyRun, Task};
use crate::draw::Point;
use crate::draw::chart::{Axis, Chart, Series};
use crate::draw::pen::Pen;
use crate::draw::table::{Cell, Row, Table};
use crate::explain::listed;
use crate::numeric::fitted_slope;
use crate::numeric::order::sorted;
use crate::setup::Setup;
use crate::setup::display::CostKind;
use crate::setup::methods::MethodChoice;
use crate::text::{duration, grouped, readable, rounded};

/// Costs within this factor are the same, as far as interpolation can tell.
const TIE: f64 = 1.05;
/// A method of high order is at its cheapest with very few steps to a period, so the coarsest is half of one.
const COARSEST_STEP: f64 = 0.5;

pub struct Cost(StepSeries);

impl Cost {
    pub fn new(setup: Setup) -> Self {
        Self(StepSeries::new(setup, f64::INFINITY, COARSEST_STEP))
    }
}

impl Study for Cost {
    type Outcome = RunOutcome;

    fn costs(&self) -> Vec<f64> {
        self.0.costs()
    }

    fn task(&self, index: usize) -> Task<RunOutcome> {
        run_task(self.0.setup_of(index), self.0.setup.display.cost == CostKind::Time)
    }

    fn run(&self, index: usize, outcome: &RunOutcome) -> Option<StudyRun> {
        Some(self.0.run(index, outcome))
    }

    fn page(&self, outcomes: &[Option<RunOutcome>]) -> Vec<Section> {
        let Self(steps) = self;
        let (accuracy, kind) = (steps.accuracy(), steps.setup.display.cost);
        let label = if kind == CostKind::Time { "CPU time (s)" } else { "evaluations" };
        let is_complete = outcomes.iter().all(Option::is_some);
        let (mut curves, mut prices) =
            (vec![Series::guide("asked for", vec![[1e-30, accuracy], [1e30, accuracy]])], vec![]);
        for index in 0..steps.setup.methods.len() {
            let (series, floors) = steps.series(index, outcomes, &|run| run.cost(kind));
            prices.push(Price::of(steps, &series.points, &floors));
            curves.push(from_last_lost(series, steps.size()));
        }
        let least = prices.iter().filter_map(|price| price.cost()).reduce(f64::min);
        let largest: Vec<_> =
            (0..prices.len()).map(|index| LargestStep::of(steps, index, outcomes).filter(|_| is_complete)).collect();
        let row = |((choice, price), step): ((&MethodChoice, &Price), &Option<LargestStep>)| {
            let ratio = price.cost().zip(least).map(|(cost, least)| rounded(cost / least, 2));
            let [cost, ratio] = match is_complete {
                true => [price.cell(kind), ratio.map_or(Cell::text("unknown"), |ratio| Cell::plain(Some(ratio)))],
                false => ["…"; 2].map(Cell::text),
            };
            let cells = vec![
                Cell::text(&choice.method.title),
                cost,
                ratio,
                step.as_ref().map_or(Cell::plain(None), LargestStep::cell),
            ];
            Row {
                cells,
                swatch: Some(Pen::of(choice).into()),
                link: step.as_ref().map(|step| step.link.clone()),
                notes: vec![],
            }
        };
        let rows = steps.setup.methods.iter().zip(&prices).zip(&largest).map(row).collect();
        let title = format!("Cost of {}", steps.goal());
        let table = Table::new(&title, &["method", label, "times the cheapest", "largest step"], rows);
        let chart = Chart::new("Error against cost", Axis::log(label), Axis::log(&steps.error_name()), curves);
        let text = "Each point is a whole run at one step size. Lower and further left is better. Choose a point to watch that run.";
        let uncounted = (kind == CostKind::Evaluations && steps.has_variable_steps()).then(|| {
            "Evaluations leave out the work on the step rule, which Sundman steps add to each of them. CPU time includes it.".into()
        });
        let paragraphs = [text.into()].into_iter().chain(uncounted).chain(steps.shortening()).collect();
        let section = Section::new(
            "Which method is the cheapest?",
            paragraphs,
            vec![explained_if_empty(chart, outcomes)],
            vec![table],
        );
        vec![section.answered(if is_complete {
            answer(steps, &prices) + &largest_step::sentence(steps, &largest)
        } else {
            COMPUTING.into()
        })]
    }
}

/// Runs with an error above `lost` cost anything, and would tangle the chart. Only the finest of them stays.
fn from_last_lost(mut series: Series, lost: f64) -> Series {
    let first = series.points.iter().rposition(|point| point[1] > lost).unwrap_or(0);
    series.points.drain(..first);
    series.links.drain(..first);
    series
}

/// What it costs one method to reach the accuracy asked for.
#[derive(Clone, Copy)]
enum Price {
    Measured(f64),
    /// Its coarsest run, which is already accurate enough.
    AtMost(f64),
    /// Along the line through its finest runs.
    Extrapolated(f64),
    /// Its dearest run, which is still far off.
    MoreThan(f64),
    /// Round-off comes first.
    OutOfReach,
    NoRuns,
}

impl Price {
    fn of(steps: &StepSeries, points: &[Point], floors: &[f64]) -> Self {
        let accuracy = steps.accuracy();
        let (Some(&[dearest, error]), Some(&floor)) = (points.last(), floors.last()) else { return Self::NoRuns };
        if let Some(cost) = cost_at(points, accuracy) {
            return if points[0][1] <= accuracy { Self::AtMost(cost) } else { Self::Measured(cost) };
        }
        let clean = steps.clean(points, floors);
        let finest: Vec<Point> = clean.iter().rev().take(4).map(|point| point.map(libm::log)).collect();
        match fitted_slope(&finest) {
            _ if error <= 10.0 * floor || (accuracy < floor && !clean.is_empty()) => Self::OutOfReach,
            Some(slope) if slope < -0.5 && clean.last() == points.last() => {
                Self::Extrapolated(rounded(dearest * libm::pow(accuracy / error, 1.0 / slope), 2))
            }
            _ => Self::MoreThan(dearest),
        }
    }

    fn cost(self) -> Option<f64> {
        if let Self::Measured(cost) | Self::AtMost(cost) | Self::Extrapolated(cost) = self { Some(cost) } else { None }
    }

    fn cell(self, kind: CostKind) -> Cell {
        let amount = |cost: f64| match kind {
            CostKind::Time => Cell::seconds(Some(cost)),
            CostKind::Evaluations => Cell::number(Some(cost.round()), grouped),
        };
        let (cell, remark) = match self {
            Self::Measured(cost) => return amount(cost),
            Self::AtMost(cost) => (amount(cost), "at most: its coarsest run already gets there"),
            Self::Extrapolated(cost) => (amount(cost), "extrapolated from its finest runs"),
            Self::MoreThan(cost) => (Cell::text(&format!("over {}", amount(cost).text)), "its finest run falls short"),
            Self::OutOfReach => (Cell::text("out of reach"), "round-off comes first"),
            Self::NoRuns => (Cell::text("unknown"), "no run could be measured"),
        };
        Cell { remark: Some(remark.into()), ..cell }
    }
}

fn answer(steps: &StepSeries, prices: &[Price]) -> String {
    let (span, goal) = (steps.span(), steps.goal());
    let each = steps.setup.methods.iter().zip(prices);
    let costs = each.filter_map(|(choice, &price)| Some((price.cost()?, &choice.method.title, price)));
    let ranked = sorted(costs, |&(cost, ..)| cost);
    let Some(&(least, _, price)) = ranked.first() else {
        return format!(
            "{span}, none of these runs reaches {goal}: ask for less, shorten the run or choose a smaller step."
        );
    };
    let amount = match steps.setup.display.cost {
        CostKind::Time => duration(least),
        CostKind::Evaluations => format!("{} evaluations", grouped(rounded(least, 2))),
    };
    let caveat = |price: Price| match price {
        Price::Extrapolated(_) => " (extrapolated)",
        Price::AtMost(_) => " or less",
        _ => "",
    };
    let (tied, dearer) = ranked.split_at(ranked.partition_point(|&(cost, ..)| cost <= TIE * least));
    let among = match () {
        () if ranked.len() < prices.len() => " of those that get there",
        () if dearer.iter().any(|(.., price)| matches!(price, Price::AtMost(_))) => " at the steps tried",
        () => "",
    };
    let winners = listed(&tied.iter().map(|&(_, name, _)| name.clone()).collect::<Vec<_>>());
    let verb = if tied.len() == 1 { "is" } else { "are" };
    let dearest = dearer.last().map_or(String::new(), |&(cost, name, price)| {
        format!("; {name} needs {} times as much{}", readable(rounded(cost / least, 2)), caveat(price))
    });
    format!("{span} and for {goal}, {winners} {verb} the cheapest{among}, at about {amount}{}{dearest}.", caveat(price))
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
