//! Views made of many runs. A study is a list of independent tasks, and a page built from whichever have finished.
//!
//! A task is named by the setup and its index, so any worker can do it without being sent anything else.

mod area;
mod convergence;
mod cost;
mod decay;
pub mod defect;
pub mod erased;
mod largest_step;
mod paper;
pub mod portrait;
mod run_task;
mod scan;
mod stability;
mod step;
mod step_series;
mod task;
#[cfg(test)]
mod tests;
mod unfit;
mod unmodified;
mod variation;
mod wording;

use crate::RunReport;
use crate::draw::chart::Chart;
use crate::draw::table::Table;
use crate::problem::Capability;
use crate::setup::Setup;
use crate::setup::display::ViewId;
use ControlGroup::{Cost, Error, Length, Problem};
use erased::{AnyStudy, erased};
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use task::Task;
use unfit::Unfit;

/// Every view, in the order of the page's tabs. The first is the default.
pub static VIEWS: &[View] = &[
    View {
        id: ViewId::Live,
        title: "Explore",
        question: "What happens in one run?",
        needs: &[],
        controls: &[Problem, Length, ControlGroup::Chart],
        reading_keys: &[],
    },
    View {
        id: ViewId::Paper,
        title: "Paper",
        question: "Do the paper’s results hold?",
        needs: &[],
        controls: &[],
        reading_keys: &[],
    },
    View {
        id: ViewId::Convergence,
        title: "Convergence",
        question: "How fast does the error fall with the step?",
        needs: &[],
        controls: &[Problem, Length, Error],
        reading_keys: &[],
    },
    View {
        id: ViewId::Cost,
        title: "Cost",
        question: "What is the largest step, and the cheapest method, for an accuracy?",
        needs: &[],
        controls: &[Problem, Length, Error, Cost],
        reading_keys: &["accuracy"],
    },
    View {
        id: ViewId::Area,
        title: "Area",
        question: "Which methods keep area?",
        needs: &[Capability::Hamiltonian],
        controls: &[Problem, Length],
        reading_keys: &[],
    },
    View {
        id: ViewId::Stability,
        title: "Stability",
        question: "At which step does a method blow up?",
        needs: &[],
        controls: &[Problem],
        reading_keys: &[],
    },
    View {
        id: ViewId::Scan,
        title: "Scan",
        question: "How does the error change with the step or a parameter?",
        needs: &[],
        controls: &[Problem, Length, Error, ControlGroup::Scan],
        reading_keys: &[],
    },
    View {
        id: ViewId::Portrait,
        title: "Portrait",
        question: "What do other starts do?",
        needs: &[],
        controls: &[Problem, ControlGroup::Portrait],
        reading_keys: &[],
    },
    View {
        id: ViewId::Step,
        title: "Step",
        question: "What does a method do inside one step?",
        needs: &[],
        controls: &[Problem],
        reading_keys: &["move"],
    },
];

pub struct View {
    pub id: ViewId,
    pub title: &'static str,
    /// What the view answers, for the menu.
    pub question: &'static str,
    /// What a problem must have for the view to apply to it.
    pub needs: &'static [Capability],
    pub controls: &'static [ControlGroup],
    /// The keys that change its page but none of its outcomes.
    pub reading_keys: &'static [&'static str],
}

impl View {
    pub fn of(setup: &Setup) -> &'static Self {
        VIEWS.iter().find(|view| view.id == setup.display.view).expect("every value of the key has a view")
    }

    /// The study of a setup, or a page that says why it does not apply. It is `None` for the live view.
    pub fn study(&self, setup: Setup) -> Option<Box<dyn AnyStudy>> {
        if let Some(why) = setup.problem.why_unfit(self.needs) {
            return Some(erased(Unfit { title: self.title, why }));
        }
        // The constructors are not in the table of views, so that a build without studies can leave their code out.
        Some(match self.id {
            ViewId::Live => return None,
            ViewId::Area | ViewId::Stability
                if setup.methods.iter().all(|choice| choice.method.coefficients.is_composition()) =>
            {
                erased(Unfit { title: self.title, why: unmodified::OWN_PARTS })
            }
            ViewId::Paper => erased(paper::Paper::new()),
            ViewId::Convergence => erased(convergence::Convergence::new(setup)),
            ViewId::Cost => erased(cost::Cost::new(setup)),
            ViewId::Area => erased(area::Area::new(setup)),
            ViewId::Stability => erased(stability::Stability::new(setup)),
            ViewId::Scan => erased(scan::Scan::new(setup)),
            ViewId::Portrait => erased(portrait::Portrait::new(setup)),
            ViewId::Step => erased(step::InsideStep(setup)),
        })
    }

    /// The link under its figures. A view with no controls shows the same for every setup.
    pub fn link(&self, setup: &Setup) -> String {
        if self.controls.is_empty() { format!("view={}", <&str>::from(self.id)) } else { setup.text() }
    }
}

/// Controls that a view shows or hides together.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ControlGroup {
    /// The problem, step, methods, start and advanced options.
    Problem,
    Length,
    Chart,
    /// The energy, the length of an orbit and the added starts.
    Portrait,
    Error,
    /// The cost axis, and the accuracy asked for.
    Cost,
    /// What is scanned, and its range.
    Scan,
}

pub trait Study: 'static {
    /// A task's result. It travels from a worker as postcard bytes, so serde may not skip or flatten its fields.
    type Outcome: Serialize + DeserializeOwned;

    /// A rough cost for each task, so that long ones can start first.
    fn costs(&self) -> Vec<f64>;
    fn task(&self, index: usize) -> Task<Self::Outcome>;
    /// `outcomes` has an entry for each task.
    fn page(&self, outcomes: &[Option<Self::Outcome>]) -> Vec<Section>;

    /// The report of a task that is one run.
    fn run(&self, _index: usize, _outcome: &Self::Outcome) -> Option<StudyRun> {
        None
    }
}

/// One of a study's runs.
#[derive(Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct StudyRun {
    #[serde(flatten)]
    pub report: RunReport,
    /// The setup that gives this run alone.
    pub setup: String,
}

#[derive(Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Section {
    pub heading: String,
    /// Where the heading is a question: one sentence, from the outcomes.
    pub answer: Option<String>,
    pub paragraphs: Vec<String>,
    /// The page gets their titles.
    #[serde(serialize_with = "titles")]
    #[cfg_attr(feature = "web", tsify(type = "string[]"))]
    pub charts: Vec<Chart>,
    pub tables: Vec<Table>,
    /// In the step view, the formula and the sentences that go with each chart.
    pub walkthroughs: Vec<step::Walkthrough>,
}

fn titles<S: serde::Serializer>(charts: &[Chart], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(charts.iter().map(|chart| &chart.title))
}

impl Section {
    fn new(heading: &str, paragraphs: Vec<String>, mut charts: Vec<Chart>, tables: Vec<Table>) -> Self {
        for chart in charts.iter_mut().filter(|chart| chart.placeholder.is_empty()) {
            chart.placeholder = "No points yet.".into();
        }
        Self { heading: heading.into(), answer: None, paragraphs, charts, tables, walkthroughs: vec![] }
    }

    fn answered(self, answer: String) -> Self {
        Self { answer: Some(answer), ..self }
    }
}
