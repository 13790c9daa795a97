//! The part of the stability study for a system that decays: each method's limit on the negative real axis.

use crate::draw::pen::Pen;
use crate::draw::table::{Cell, Row, Table};
use crate::explain::listed;
use crate::method::amplification::decay_limit;
use crate::setup::Setup;
use crate::setup::methods::MethodChoice;
use crate::text::readable;

/// The first instability is sought at h|λ| from the first number to the second, by factors of the third. A method that
/// is still stable at the end counts as stable at any step.
const FIRST: f64 = 0.01;
const LAST: f64 = 1e6;
const FACTOR: f64 = 1.1;

pub struct Decay {
    /// The largest |λ| among the real negative eigenvalues.
    rate: f64,
    /// The largest stable h|λ| of each method that has a stability region. It is infinite if there is no limit.
    limits: Vec<(MethodChoice, f64)>,
}

impl Decay {
    pub fn of(setup: &Setup) -> Option<Self> {
        let rate = Some(setup.survey.decay_rate()).filter(|&rate| rate > 0.0)?;
        let with_limit = |choice: &MethodChoice| {
            let method = choice.method.coefficients.general_linear()?;
            let mut trials = std::iter::successors(Some(FIRST), |x| Some(FACTOR * x)).take_while(|&x| x < LAST);
            Some((choice.clone(), trials.find_map(|x| decay_limit(&method, x)).unwrap_or(f64::INFINITY)))
        };
        let limits: Vec<_> = setup.methods.iter().filter_map(with_limit).collect();
        (!limits.is_empty()).then_some(Self { rate, limits })
    }

    pub fn sentence(&self) -> String {
        let clause = |(choice, limit): &(MethodChoice, f64)| match limit.is_finite() {
            true => format!("up to h = {} with {}", readable(limit / self.rate), choice.method.title),
            false => format!("at any step with {}", choice.method.title),
        };
        let clauses: Vec<String> = self.limits.iter().map(clause).collect();
        format!("The fastest decay, with λ = {}, is stable {}.", readable(-self.rate), listed(&clauses))
    }

    pub fn table(&self, setup: &Setup) -> Table {
        let row = |(choice, limit): &(MethodChoice, f64)| {
            let own = self.rate * setup.step_of(choice);
            let cells = vec![
                Cell::text(&choice.label()),
                if limit.is_finite() { Cell::plain(Some(*limit)) } else { Cell::text("any") },
                Cell::plain(Some(own)),
                Cell::text(if own > *limit { "grows" } else { "stable" }),
            ];
            Row { cells, swatch: Some(Pen::of(choice).into()), ..Row::default() }
        };
        let columns = ["method", "stable for h|λ| up to", "the problem's largest h|λ|", "that decay"];
        Table::new("On the negative real axis", &columns, self.limits.iter().map(row).collect())
    }
}
