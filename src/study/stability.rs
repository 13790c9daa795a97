//! The stability study: each method's region, with the problem's hλ marked.

use super::decay::Decay;
use super::task::in_pieces;
use super::unmodified::unmodified;
use super::wording::COMPUTING;
use super::{Section, Study, Task};
use crate::draw::Point;
use crate::draw::chart::{Axis, Chart, Look, Series};
use crate::draw::contour::{Grid, Rect};
use crate::draw::pen::Pen;
use crate::draw::table::{Cell, Row, Table};
use crate::explain::listed;
use crate::method::Coefficients;
use crate::method::amplification::{amplification, half_trace};
use crate::method::imaginary_axis::{Interval, oscillator_step, stable_intervals};
use crate::numeric::Complex;
use crate::setup::Setup;
use crate::setup::methods::MethodChoice;
use crate::survey::spectrum::frequency;
use crate::text::readable;
use serde::{Deserialize, Serialize};

/// Even, so that no sample falls on the imaginary axis, where many methods have exactly |R| = 1.
const SIDE: usize = 180;
/// The grid is this much larger than the view, which a wide picture extends.
const GRID_REACH: f64 = 2.2;
const MOST_LISTED: usize = 2;

/// Where a method is stable.
#[derive(Default, Serialize, Deserialize)]
pub struct Region {
    /// The stable hω. `None` if they could not be found.
    intervals: Option<Vec<Interval>>,
    /// In the plane of hλ. A splitting method has none.
    outlines: Vec<Vec<Point>>,
}

impl Region {
    /// The first instability. It is infinite if there is none.
    fn limit(&self) -> Option<f64> {
        Some(self.intervals.as_ref()?.first().filter(|first| first[0] == 0.0).map_or(0.0, |first| first[1]))
    }

    /// Whether an oscillation grows at this hω. `None` if that is not known, or it does not oscillate.
    fn lets_grow(&self, angle: f64) -> Option<bool> {
        let intervals = self.intervals.as_ref().filter(|_| angle > 0.0)?;
        Some(!intervals.iter().any(|&[low, high]| low < angle && angle <= high))
    }

    /// The stable intervals, cut off at `end`.
    fn up_to(&self, end: f64) -> impl Iterator<Item = Interval> {
        self.intervals.iter().flatten().filter(move |[low, _]| *low < end).map(move |&[low, high]| [low, high.min(end)])
    }

    /// The stable intervals beyond the first instability, in words.
    fn later_intervals(&self) -> String {
        let describe = |[low, high]: Interval| match (readable(low), readable(high)) {
            (low, _) if high.is_infinite() => format!("from {low}"),
            (low, high) if low == high => format!("near {low}"),
            (low, high) => format!("{low} to {high}"),
        };
        let mut later: Vec<String> = self.up_to(f64::INFINITY).filter(|[low, _]| *low > 0.0).map(describe).collect();
        if later.len() > MOST_LISTED {
            let more = later.split_off(MOST_LISTED).len();
            later.push(format!("and {more} more"));
        }
        if later.is_empty() { "–".into() } else { later.join(", ") }
    }
}

pub struct Stability {
    setup: Setup,
    eigenvalues: Vec<Complex>,
    decay: Option<Decay>,
    stand_ins: Option<String>,
}

impl Stability {
    pub fn new(setup: Setup) -> Self {
        let why =
            "A region belongs to the method’s coefficients and one step size, so it does not judge the modified run.";
        let (setup, stand_ins) = unmodified(setup, why);
        Self { eigenvalues: setup.survey.eigenvalues().to_vec(), decay: Decay::of(&setup), setup, stand_ins }
    }

    fn marks(&self, choice: &MethodChoice) -> Vec<Point> {
        self.eigenvalues
            .iter()
            .map(|value| [value.re, value.im].map(|part| part * self.setup.step_of(choice)))
            .collect()
    }

    /// The largest h|λ| among oscillations.
    fn fastest(&self, choice: &MethodChoice) -> f64 {
        frequency(&self.eigenvalues) * self.setup.step_of(choice)
    }

    /// Half the height shown. Beyond the limit the region itself would be too small to see.
    fn reach(&self, choice: &MethodChoice, region: &Region) -> f64 {
        let limit = region.limit().filter(|limit| limit.is_finite()).unwrap_or(0.0);
        (1.15 * crate::numeric::largest_magnitude(&self.marks(choice).concat()).max(limit)).clamp(3.8, 25.0)
    }

    fn answer(&self, regions: &[(&MethodChoice, &Region)]) -> String {
        let frequency = frequency(&self.eigenvalues);
        let of_decay = self.decay.as_ref().map(Decay::sentence);
        if frequency <= 0.0 {
            return of_decay.unwrap_or(
                "This motion has no oscillation to test, so compare the crosses with the shaded regions.".into(),
            );
        }
        let names = |growth: Option<bool>| -> Vec<String> {
            let fitting = regions.iter().filter(|(choice, region)| region.lets_grow(self.fastest(choice)) == growth);
            fitting.map(|(choice, _)| choice.label()).collect()
        };
        let findings = [(Some(true), "grows"), (Some(false), "is stable"), (None, "cannot be judged")];
        let clauses: Vec<String> = findings
            .into_iter()
            .filter(|&(growth, _)| !names(growth).is_empty())
            .map(|(growth, finding)| format!("{finding} with {}", listed(&names(growth))))
            .collect();
        let margin = |(choice, region): &(&MethodChoice, &Region)| {
            let limit = region.limit().filter(|&limit| limit.is_finite() && limit >= self.fastest(choice))?;
            Some((limit / frequency, choice.method.title.clone()))
        };
        let next = regions.iter().filter_map(margin).min_by(|a, b| a.0.total_cmp(&b.0));
        let outlook = next.map_or(String::new(), |(step, name)| {
            format!("; {name} would let it grow just above h = {}", self.setup.problem.with_time_unit(&readable(step)))
        });
        let caveats = [
            (
                self.setup.problem.layout.has_time,
                " That is in the first period: H depends on t, so later ones may be faster.",
            ),
            (self.setup.options.jitter > 0.0, " That is without the jitter, which can make a stable step unstable."),
        ];
        let caveats: String = caveats.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect();
        let of_decay = of_decay.map_or(String::new(), |sentence| format!(" {sentence}"));
        format!(
            "At this step the problem’s fastest oscillation {}{outlook}.{of_decay}{caveats}",
            clauses.join(", and ")
        )
    }

    fn chart(&self, choice: &MethodChoice, region: &Region) -> Chart {
        let (pen, title, reach) = (Pen::of(choice), choice.label(), self.reach(choice, region));
        let crosses =
            |name: &str, points| Series { name: name.into(), look: Look::Crosses, points, ..Series::default() };
        let Some(half_trace) = half_trace_of(&choice.method.coefficients) else {
            // The grid cannot see the axis itself, which for some methods is all that is stable.
            let bars = region.up_to(GRID_REACH * reach).flat_map(|[low, high]| [-high, -low, low, high]);
            let series = vec![
                Series::new("stable", pen, Look::Region, region.outlines.join(&[f64::NAN; 2])),
                Series::new("stable oscillations", pen, Look::Bars, bars.map(|y| [0.0, y]).collect()),
                crosses("hλ of the problem", self.marks(choice)),
            ];
            let [x, y] = ["Re hλ", "Im hλ"].map(|label| Axis::linear(label).over(-reach, reach));
            return Chart { isotropic: true, ..Chart::new(&title, x, y, series) };
        };
        let end = (1.3 * region.limit().unwrap_or(0.0)).max(reach);
        let curve = (0..=300).map(|i| f64::from(i) / 300.0 * end).map(|x| [x, half_trace(x)]).collect();
        let band = |[low, high]: Interval| vec![[low, -1.0], [high, -1.0], [high, 1.0], [low, 1.0], [low, -1.0]];
        let bands = region.up_to(end).map(band).collect::<Vec<_>>().join(&[f64::NAN; 2]);
        let fastest = self.fastest(choice);
        let series = vec![
            Series::new("stable", pen, Look::Region, bands),
            Series::new("half the trace", pen, Look::Line, curve),
            crosses("hω of the problem", vec![[fastest, half_trace(fastest)]]),
        ];
        Chart::new(
            &title,
            Axis::linear("hω").over(0.0, end),
            Axis::linear("half the trace of a step").over(-1.6, 1.6),
            series,
        )
    }
}

/// Half the trace of a step on the oscillator as a function of hω, for a method that moves q and p by different formulas.
fn half_trace_of(coefficients: &Coefficients) -> Option<Box<dyn Fn(f64) -> f64 + '_>> {
    match coefficients {
        Coefficients::Splitting(splitting) => Some(Box::new(|x| half_trace(splitting, x))),
        Coefficients::Rule(rule) if coefficients.is_partitioned() => {
            let [trace, _] = oscillator_step(rule)?;
            Some(Box::new(move |x| 0.5 * trace.at(x).value()))
        }
        _ => None,
    }
}

impl Study for Stability {
    type Outcome = Region;

    fn costs(&self) -> Vec<f64> {
        vec![1.0; self.setup.methods.len()]
    }

    fn task(&self, index: usize) -> Task<Region> {
        let choice = &self.setup.methods[index];
        let rule = &choice.method.coefficients;
        let mut region = Region { intervals: stable_intervals(rule), outlines: vec![] };
        let Some(method) = rule.general_linear() else {
            return in_pieces(1, move |_, outcome| *outcome = std::mem::take(&mut region));
        };
        let edge = GRID_REACH * self.reach(choice, &region);
        let mut grid = Grid::empty(Rect { low: [-edge; 2], high: [edge; 2] }, SIDE);
        in_pieces(SIDE + 1, move |piece, outcome| {
            if piece == SIDE {
                *outcome = Region { intervals: region.intervals.take(), outlines: grid.loops(0.0) };
                return;
            }
            let row: Vec<f64> = (piece * SIDE..(piece + 1) * SIDE)
                .map(|at| grid.point(at))
                .map(|[x, y]| amplification(&method, Complex::new(x, y)))
                .collect();
            grid.values.extend(row.into_iter().map(|size| libm::log(size).clamp(-50.0, 50.0)));
        })
    }

    fn page(&self, outcomes: &[Option<Region>]) -> Vec<Section> {
        let pending = Region::default();
        let each =
            || self.setup.methods.iter().zip(outcomes.iter().map(|outcome| outcome.as_ref().unwrap_or(&pending)));
        let row = |(choice, region): (&MethodChoice, &Region)| {
            let (limit, fastest) = (region.limit(), self.fastest(choice));
            let verdict = region.lets_grow(fastest).map_or("–", |grows| if grows { "grows" } else { "stable" });
            let limit = if limit == Some(f64::INFINITY) { Cell::text("any") } else { Cell::number(limit, readable) };
            let cells = vec![
                Cell::text(&choice.label()),
                limit,
                Cell::plain(Some(fastest)),
                Cell::text(verdict),
                Cell::text(&region.later_intervals()),
            ];
            Row { cells, swatch: Some(Pen::of(choice).into()), ..Row::default() }
        };
        let text = "In the shaded region a step does not enlarge the solution of y′ = λy. The crosses are h times the eigenvalues \
                    of the problem, linearised where its motion oscillates fastest. \
                    An oscillation has λ = ±iω, so the imaginary axis matters most: its stable parts are drawn thick. \
                    A cross to the right of that axis is growth that the true motion has too. \
                    A splitting method or a rule in x and v has no such region, and shows where it is stable on the oscillator. \
                    The limits are roots of polynomials, so they include bands of growth too narrow or too weak to see.";
        let columns =
            ["method", "stable for hω up to", "the problem's largest hω", "that oscillation", "stable again for hω"];
        let of_oscillation = (self.decay.is_none() || frequency(&self.eigenvalues) > 0.0)
            .then(|| Table::new("On the imaginary axis", &columns, each().map(row).collect()));
        let charts = each().map(|(choice, region)| self.chart(choice, region)).collect();
        let is_complete = outcomes.iter().all(Option::is_some);
        let answer = if is_complete { self.answer(&each().collect::<Vec<_>>()) } else { COMPUTING.into() };
        vec![
            Section::new(
                "Is the step small enough to be stable?",
                self.stand_ins.iter().cloned().chain([text.into()]).collect(),
                charts,
                of_oscillation.into_iter().chain(self.decay.iter().map(|decay| decay.table(&self.setup))).collect(),
            )
            .answered(answer),
        ]
    }
}
