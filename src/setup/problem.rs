//! The keys that pose the problem: its name, parameters, formula and start.

use super::formula::{self, Formula, TypedSystem};
use super::reader::{FINITE, POSITIVE, Reader, list, number_in};
use super::{Fix, SetupError};
use crate::formula::graph::MAX_VARIABLES;
use crate::notation::hamiltonian::StartLength;
use crate::notation::number::number;
use crate::problem::layout::Layout;
use crate::problem::{BadStart, Problem, ProblemSpec, custom, equations};

const START_KEYS: [&str; 3] = ["q0", "p0", "y0"];
/// A graph must have a variable for each entry of the state, and for each entry of a tangent vector.
const MOST_ENTRIES: usize = MAX_VARIABLES / 2;
const DEFAULT_PROBLEM: &str = "kepler";

pub fn read(reader: &mut Reader, catalogue: &[&'static ProblemSpec]) -> Result<(Problem, Option<Formula>), SetupError> {
    // A choice that is not made falls to the first in the list.
    let others = catalogue.iter().map(|spec| spec.id).filter(|&id| id != DEFAULT_PROBLEM);
    let ids: Vec<&str> = std::iter::once(DEFAULT_PROBLEM).chain(others).collect();
    let id = reader.choice("problem", &ids)?;
    reader.written.set("problem", id);
    let spec = *catalogue.iter().find(|spec| spec.id == id).unwrap_or(&catalogue[0]);
    let (mut problem, formula) = if let Some(build) = spec.build {
        let values = spec.parameters.iter().map(|p| reader.number(p.key, p.default, (p.allowed, p.accepts)));
        let parameters = values.collect::<Result<Vec<f64>, _>>()?;
        (Problem::new(spec, parameters.clone(), build(&parameters)), None)
    } else if cfg!(first_view) {
        return Err(super::error::not_in_first_view("problem"));
    } else {
        let start_length = start_length(reader);
        let (formula, parameters) = formula::read(reader, start_length)?;
        let problem = match &formula.system {
            TypedSystem::Hamiltonian(hamiltonian) => custom::problem(hamiltonian, parameters),
            TypedSystem::Equations(read) if state_is_too_large(equations::layout(read)) => {
                let why =
                    format!("the state may have {MOST_ENTRIES} entries at most, and t counts as one more unknown");
                return Err(SetupError::value("equations", reader.written.get("equations").unwrap_or_default(), &why));
            }
            TypedSystem::Equations(read) => equations::problem(read, parameters),
        };
        (problem, Some(formula))
    };
    let layout = problem.layout;
    let blamed = layout.groups().map(|(key, _)| key).find(|key| reader.given.get(key).is_some());
    for (key, group) in layout.groups() {
        let length = group.len();
        let values = &mut problem.start[layout.state_index(group.start)..][..length];
        match reader.optional(key) {
            Some(text)
                if reader.written.get("hamiltonian").is_some()
                    && length == 1
                    && list(unbracketed(&text)).len() > 1
                    && !may_be_decimal(unbracketed(&text)) =>
            {
                let count = list(unbracketed(&text)).len();
                let why = format!(
                    "it has {count}, and must have one number, as H has one coordinate. For vectors, write |p| or dot(q, q) in H"
                );
                return Err(SetupError::value(key, &text, &why));
            }
            Some(text) => values.copy_from_slice(&numbers(key, &text, length)?),
            None if formula.is_some() => {
                reader.written.set(key, &values.iter().map(f64::to_string).collect::<Vec<_>>().join(","))
            }
            None => {}
        }
    }
    (spec.check_start)(&problem.start).map_err(|bad| refusal(bad, reader))?;
    let own_key = formula.as_ref().map_or("problem", |formula| formula.system.key());
    check_start(&problem, blamed.unwrap_or(own_key), reader)?;
    if let Some(formula @ Formula { system: TypedSystem::Equations(read), .. }) = &formula {
        refuse_start_of_other_order(reader, layout)?;
        super::invariant::read(reader, &mut problem, formula, read)?;
    }
    if problem.layout.has_time {
        problem.strobe = reader.optional_number("strobe", POSITIVE)?;
    }
    Ok((problem, formula))
}

fn refusal(BadStart { key, why, mended }: BadStart, reader: &Reader) -> SetupError {
    let fix = |values: Vec<f64>| Fix {
        label: format!("Use the nearest {key} that does"),
        key,
        value: values.iter().map(f64::to_string).collect::<Vec<_>>().join(", "),
    };
    let error = SetupError::value(key, reader.written.get(key).unwrap_or("its default"), why);
    SetupError { fixes: mended.map(fix).into_iter().collect(), ..error }
}

fn state_is_too_large(layout: Layout) -> bool {
    layout.time_momentum_index().or(layout.time_index()).map_or(layout.dimension, |last| last + 1) > MOST_ENTRIES
}

/// To ignore such a key would run the system from another start than the user gave.
fn refuse_start_of_other_order(reader: &Reader, layout: Layout) -> Result<(), SetupError> {
    let why = match layout.has_momenta {
        true => "these equations are of second order, so give the positions as q0 and the velocities as p0",
        false => "these equations are of first order, so give the whole start as y0",
    };
    let stray = START_KEYS.into_iter().find_map(|key| Some((key, reader.given.get(key)?)));
    stray.map_or(Ok(()), |(key, text)| Err(SetupError::value(key, text, why)))
}

fn check_start(problem: &Problem, key: &str, reader: &Reader) -> Result<(), SetupError> {
    let (system, start) = (&problem.system, &problem.start);
    if problem
        .field(start)
        .into_iter()
        .chain(system.energy().map(|energy| energy.at(start)))
        .all(|value| value.abs() < 1e150)
    {
        return Ok(());
    }
    let cause = system.singularity_between(start, start).map_or(String::new(), |what| format!(" ({})", what.0));
    let subject = if system.is_canonical() { "H or its gradient" } else { "the right-hand side" };
    let text = reader.written.get(key).unwrap_or_default();
    Err(SetupError::value(
        key,
        text,
        &format!("{subject} is not finite at the start{cause}, or is beyond 1e150. Choose other initial values"),
    ))
}

fn unbracketed(text: &str) -> &str {
    let bare = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    bare.or_else(|| text.strip_prefix('(')?.strip_suffix(')').filter(|inner| !inner.contains(['(', ')'])))
        .unwrap_or(text)
}

fn may_be_decimal(bare: &str) -> bool {
    bare.matches(',').count() == 1 && !bare.contains(", ")
}

/// How many numbers the start has, before the formula says how many it needs.
fn start_length(reader: &Reader) -> StartLength {
    let given: Vec<&str> = START_KEYS.iter().filter_map(|key| reader.given.get(key)).map(unbracketed).collect();
    let lists = || given.iter().filter(|bare| list(bare).len() > 1);
    // Nobody ends a decimal with “,0”.
    let is_decimal = |bare: &&str| may_be_decimal(bare) && !bare.ends_with(",0") && number(bare).is_ok();
    StartLength {
        count: lists().map(|bare| list(bare).len()).max().unwrap_or(1),
        may_be_decimal: lists().all(is_decimal),
    }
}

fn numbers(key: &str, text: &str, count: usize) -> Result<Vec<f64>, SetupError> {
    let bare = unbracketed(text);
    let items = match list(bare) {
        _ if count == 1 && may_be_decimal(bare) => vec![bare],
        _ if bare == "0" => vec![bare; count],
        items if items.len() == 1 && count > 1 => bare.split_whitespace().collect(),
        items => items,
    };
    if items.len() != count {
        let wanted = if count == 1 { "one number".into() } else { format!("{count} numbers, parted by commas") };
        return Err(SetupError::value(key, text, &format!("it has {}, and must have {wanted}", items.len())));
    }
    items.into_iter().map(|item| number_in(key, item, FINITE)).collect()
}
