//! A problem as the catalogue lists it, before its parameters and its start are chosen.

use super::split::SplitSpec;
use super::system::{Exact, System};
use super::{EnergyKind, Problem};
use crate::formula::symbol::Symbol;
use std::f64::consts::TAU;
use std::rc::Rc;

/// A system with its standard initial state.
pub type InitialValueProblem = (Rc<dyn System>, Vec<f64>);

/// An entry of the catalogue. The defaults here are part of the link format, so they never change.
pub struct ProblemSpec {
    /// The value of the key `problem`.
    pub id: &'static str,
    pub title: &'static str,
    /// The Hamiltonian or the equations, in TeX.
    pub formula: &'static str,
    /// H as one would type it, with the parameters named by their keys. It is empty if there is no H, or it is too long.
    pub as_typed: &'static str,
    pub parameters: &'static [Parameter],
    /// Builds the system from the values of its parameters. The typed problem has none, since it needs its text.
    pub build: Option<fn(&[f64]) -> InitialValueProblem>,
    /// These two describe the state of the built system: see [`Layout`](super::layout::Layout).
    pub has_momenta: bool,
    pub has_time: bool,
    /// What its main invariant is, if the system is not canonical.
    pub kind_of_invariant: EnergyKind,
    /// Refuses a start at which the problem means nothing, such as one off a constraint.
    pub check_start: fn(&[f64]) -> Result<(), BadStart>,
    /// The splits that it has besides, or in place of, a kick and a drift.
    pub splits: &'static [SplitSpec],
    /// The names of the physical entries of the state. If it is empty, they are q1, p1 or y1 and so on.
    pub names: &'static [&'static str],
    pub default_step: &'static str,
    /// A key, `t` or `periods`, and its value.
    pub default_length: (&'static str, &'static str),
    /// The steps that the page offers as buttons.
    pub step_presets: &'static [&'static str],
    pub time_unit: &'static str,
    /// About how long the main motion takes to repeat, within a factor of two or so. It stands in for the period where none is known.
    pub time_scale: f64,
    /// The size of a motion that is too slow for a pilot run to see, under the fast one that sets the time scale.
    pub slow_size: fn(&Problem) -> f64,
    /// A step that is short enough for 8-stage Gauss to be exact to round-off. A twentieth of the fastest period
    /// will do. Studies and tests plan their work by it.
    pub reference_step: f64,
    /// The exact period of the motion from the problem's start, if it is known.
    pub period: fn(&Problem) -> Option<f64>,
    /// The solution in closed form, sampled for a step h, if there is one.
    pub exact: fn(&Problem, f64) -> Option<Box<dyn Exact>>,
    /// The step-size function g of variable steps. Without one, it is derived from the Jacobian of the field.
    pub step_size: Option<fn(&Problem, &[Symbol]) -> Symbol>,
    /// That function in words, to follow “g = ”.
    pub step_size_in_words: &'static str,
    /// The quantities besides the energy that the true motion keeps. Each gets a chart and a verdict.
    pub invariants: &'static [Quantity],
    /// A length that the true motion keeps, and whose change is so plain to see that the headline reports it.
    pub fixed_length: Option<FixedLength>,
    /// The bottom of its well, where a constraint hides that from a search through all states.
    pub least_energy: Option<fn(&Problem) -> f64>,
    /// Quantities that are meant to vary, and are worth a chart.
    pub quantities: &'static [Quantity],
    /// Quantities that trade with one another, and share a chart with their sum.
    pub exchange: Option<&'static Exchange>,
    /// For a motion in space, the default of the key `viewpoint`.
    pub viewpoint: Option<[f64; 2]>,
    /// Whether the problem is known by its Poincaré section at q₁ = 0, which then comes first among its charts.
    pub has_standard_section: bool,
}

impl ProblemSpec {
    /// The values that most entries share.
    pub const PLAIN: Self = Self {
        id: "",
        title: "",
        formula: "",
        as_typed: "",
        parameters: &[],
        build: None,
        has_momenta: true,
        has_time: false,
        kind_of_invariant: EnergyKind::Invariant,
        check_start: |_| Ok(()),
        splits: &[],
        names: &[],
        default_step: "0.05",
        default_length: ("t", "1000"),
        step_presets: &["0.2", "0.1", "0.05", "0.01"],
        time_unit: "",
        time_scale: TAU,
        slow_size: |_| 0.0,
        reference_step: 0.1,
        period: |_| None,
        exact: |_, _| None,
        step_size: None,
        step_size_in_words: "",
        invariants: &[],
        fixed_length: None,
        least_energy: None,
        quantities: &[],
        exchange: None,
        viewpoint: None,
        has_standard_section: false,
    };
}

pub struct Parameter {
    /// Its key in a link. It must differ from the keys in docs/links.md that are not parameters.
    pub key: &'static str,
    pub meaning: &'static str,
    pub default: &'static str,
    /// The values that it may have, in words and as a test.
    pub allowed: &'static str,
    pub accepts: fn(f64) -> bool,
    /// The least and the largest value that are usually of interest.
    pub usual: [f64; 2],
}

impl Parameter {
    pub const fn positive(key: &'static str, meaning: &'static str, default: &'static str, usual: [f64; 2]) -> Self {
        let accepts = |x| (1e-100..=1e100).contains(&x);
        Self { key, meaning, default, allowed: "a number from 1e-100 to 1e100", accepts, usual }
    }

    pub const fn not_negative(
        key: &'static str,
        meaning: &'static str,
        default: &'static str,
        usual: [f64; 2],
    ) -> Self {
        let accepts = |x| (0.0..=1e100).contains(&x);
        Self { key, meaning, default, allowed: "a number from 0 to 1e100", accepts, usual }
    }
}

/// A named function of the state.
pub struct Quantity {
    /// The value of the key `chart` that shows it.
    pub id: &'static str,
    pub title: &'static str,
    /// Its value at a state. For an invariant, this is how far it has moved from its value at the start.
    pub at: fn(&Problem, &[f64]) -> f64,
}

pub struct Exchange {
    /// The value of the key `chart` that shows it.
    pub id: &'static str,
    pub title: &'static str,
    pub names: [&'static str; 3],
    pub at: fn(&Problem, &[f64]) -> [f64; 3],
}

pub struct FixedLength {
    /// What has this length: “the rod”.
    pub of: &'static str,
    pub at: fn(&[f64]) -> f64,
}

pub struct BadStart {
    /// The key at fault.
    pub key: &'static str,
    pub why: &'static str,
    /// The nearest values for that key that would do, if there are such.
    pub mended: Option<Vec<f64>>,
}
