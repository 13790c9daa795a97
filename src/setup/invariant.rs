//! The key `invariant`: a formula that the true motion of typed equations keeps.

use super::formula::Formula;
use super::reader::Reader;
use super::state_formula::{self, Scope};
use super::{Fix, SetupError};
use crate::notation::motion::EquationsOfMotion;
use crate::numeric::dot;
use crate::platform::resumable::finish;
use crate::problem::{Problem, equations};
use crate::survey::pilot::PilotRun;
use crate::text::readable_to;

/// The formula is tested along this many steps of a pilot run, at this tolerance. A formula that is kept only on the
/// start's own surface, as under a constraint, is then off by about as much.
const TESTED_STEPS: usize = 100;
const TOLERANCE: f64 = 1e-9;
/// Its rate of change may be this fraction of the largest term of that rate.
const KEPT: f64 = 1e-6;

/// Gives the problem its invariant, or without one its energy if it has any.
pub fn read(
    reader: &mut Reader,
    problem: &mut Problem,
    formula: &Formula,
    read: &EquationsOfMotion,
) -> Result<(), SetupError> {
    let Some(text) = reader.optional("invariant").filter(|text| !text.is_empty()) else {
        reader.written.remove("invariant");
        equations::add_energy(problem, read, None);
        return Ok(());
    };
    let scope = Scope { problem, formula: Some(formula), time: problem.layout.time_index() };
    let (source, node) = state_formula::read(reader, "invariant", &text, scope)?;
    equations::add_energy(problem, read, Some(&|graph| graph.copied(&source, node)));
    let why = match (problem.energy(&problem.start).is_finite(), rate_of_change(problem)) {
        (false, _) => "it has no finite value at the start".into(),
        (true, Some((t, rate))) => format!(
            "the true motion does not keep it: at t = {} it changes at the rate {}. To chart it, give it as observe",
            readable_to(t, 2),
            readable_to(rate, 2)
        ),
        (true, None) => return Ok(()),
    };
    let fix = Fix { label: "Do without the invariant".into(), key: "invariant", value: String::new() };
    Err(SetupError { fixes: vec![fix], ..SetupError::value("invariant", &text, &why) })
}

/// The first time at which the invariant changes along the true motion, and its rate ∇I · f there.
fn rate_of_change(problem: &Problem) -> Option<(f64, f64)> {
    let mut pilot = PilotRun::new(problem, TESTED_STEPS as f64 * problem.time_scale(), TOLERANCE);
    finish(pilot.extend_to(TESTED_STEPS));
    let (mut largest_term, mut rates) = (0.0_f64, vec![]);
    for sample in &pilot.samples {
        let (gradient, field) = (problem.energy_gradient(&sample.state), problem.field(&sample.state));
        largest_term =
            gradient.iter().zip(&field).fold(largest_term, |largest, (slope, rate)| largest.max((slope * rate).abs()));
        rates.push((sample.t, dot(&gradient, &field)));
    }
    rates.into_iter().find(|(_, rate)| rate.abs() > KEPT * largest_term)
}
