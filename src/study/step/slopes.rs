//! The moves of a Runge–Kutta or general linear method: its trial slopes, and then their weighted sum.

use super::moves::{Anatomy, Mark, Move, OneStep, State, combined, tip_to_tail};
use super::wording::{fractions, share_of_step, signed_terms, slope_name, times_h};
use crate::explain::listed;
use crate::method::general_linear::GeneralLinear;
use crate::method::tableau::Tableau;
use crate::step::StageSolver;
use crate::text::readable_to;

/// The stages of a general linear method are found by this many sweeps.
const SWEEPS: usize = 200;
/// They count as found if they lead to the live run's end, to within this fraction of the step's length.
const SAME_END: f64 = 1e-6;
/// A sentence names at most this many slopes or weights.
const MOST_LISTED: usize = 4;

pub fn of_runge_kutta(tableau: &Tableau, step: OneStep) -> Option<Anatomy> {
    let (start, general) = (&step.problem.start, tableau.general_linear());
    let stages = match tableau.is_explicit() {
        true => explicit_stages(&tableau.a, step),
        false => solved_stages(tableau, step)?,
    };
    let mut anatomy = Anatomy::default();
    add_stages_and_sum(&mut anatomy, &general, std::slice::from_ref(start), &stages, step);
    anatomy.summary = match (stages.len(), tableau.is_explicit()) {
        (1, true) => "It follows the slope at the start, the tangent, for the whole step.".into(),
        (count, true) => format!("It finds {count} trial slopes (thin). Their weighted sum, tip to tail, is the step."),
        (_, false) => {
            "It solves for trial points whose own slopes (thin) lead to them. Their weighted sum is the step.".into()
        }
    };
    Some(anatomy)
}

pub fn solved_stages(tableau: &Tableau, OneStep { problem, h, .. }: OneStep) -> Option<Vec<State>> {
    let all: Vec<usize> = (0..tableau.stages()).collect();
    StageSolver::new(tableau, &problem.system, h).stage_values(&problem.start, 1.0, &all).ok()
}

fn explicit_stages(a: &[Vec<f64>], step: OneStep) -> Vec<State> {
    let (mut stages, mut slopes) = (vec![], vec![]);
    for row in a {
        stages.push(combined(&step.problem.start, row, &slopes));
        slopes.extend(step.slopes(&stages[stages.len() - 1..]));
    }
    stages
}

/// `end` is where the live run gets to.
pub fn of_general_linear(method: &GeneralLinear, step: OneStep, end: &[f64]) -> Option<Anatomy> {
    let (start, mut anatomy) = (&step.problem.start, Anatomy::default());
    let (zero, starting_slopes) = (vec![0.0; start.len()], step.slopes(&explicit_stages(&method.start_a, step)));
    let extra = method.start_weights.iter().map(|weights| combined(&zero, weights, &starting_slopes));
    let inputs: Vec<State> = std::iter::once(start.clone()).chain(extra).collect();
    let output = |by_slopes: &[f64], by_inputs: &[f64], slopes: &[State]| {
        combined(&combined(&zero, by_inputs, &inputs), by_slopes, slopes)
    };
    let sweep = |stages: Vec<State>, _| {
        let slopes = step.slopes(&stages);
        method.a.iter().zip(&method.u).map(|(a, u)| output(a, u, &slopes)).collect()
    };
    let stages = (0..SWEEPS).fold(vec![start.clone(); method.a.len()], sweep);
    let slopes = step.slopes(&stages);
    let is_found =
        step.distance(&output(&method.b[0], &method.v[0], &slopes), end) <= SAME_END * step.distance(start, end);

    let sizes = |vectors: &[State]| {
        listed(&vectors.iter().map(|z| readable_to(step.distance(z, &zero), 2)).collect::<Vec<_>>())
    };
    let from = |y: &[f64], vectors: &[State]| -> Vec<Mark> {
        let arrow = |(index, z): (usize, &State)| {
            Mark::Trial(
                vec![y.to_vec(), combined(y, &[1.0], std::slice::from_ref(z))],
                format!("z{}", crate::text::subscript(index + 1)),
            )
        };
        vectors.iter().enumerate().map(arrow).collect()
    };
    let sentence = format!(
        "Beside the state it carries extra inputs z, here of length {}. A starting procedure makes the first ones.",
        sizes(&inputs[1..])
    );
    let names: Vec<String> = (0..inputs.len()).map(input_name).collect();
    anatomy.add(format!(r"\text{{inputs: }} {}", names.join(r",\ ")), sentence, from(start, &inputs[1..]));
    add_stages_and_sum(&mut anatomy, method, &inputs, &stages, step);
    let next: Vec<State> = method.b.iter().zip(&method.v).skip(1).map(|(b, v)| output(b, v, &slopes)).collect();
    let sentence =
        format!("Other sums of the slopes and inputs give the next step its extra inputs, of length {}.", sizes(&next));
    anatomy.add(r"z \leftarrow V z + h B k".into(), sentence, from(end, &next));
    anatomy.summary =
        "It mixes trial slopes as Runge–Kutta does, but also takes extra inputs z from the step before.".into();
    is_found.then_some(anatomy)
}

fn input_name(index: usize) -> String {
    if index == 0 { "y_0".into() } else { format!("z_{index}") }
}

fn add_stages_and_sum(
    anatomy: &mut Anatomy,
    method: &GeneralLinear,
    inputs: &[State],
    stages: &[State],
    step: OneStep,
) {
    let (start, slopes) = (&inputs[0], step.slopes(stages));
    let sum = |by_inputs: &[f64], by_slopes: &[f64]| {
        let slopes = times_h(by_slopes, &|stage| format!("k_{{{}}}", stage + 1));
        format!("{}{slopes}", signed_terms(by_inputs, &input_name).trim_start_matches(" + "))
    };
    for (index, stage) in stages.iter().enumerate() {
        let line = format!("k_{{{}}} = f({})", index + 1, sum(&method.u[index], &method.a[index]));
        let marks =
            vec![Mark::Construction([start.clone(), stage.clone()]), Mark::Slope(stage.clone(), slope_name(index))];
        anatomy.add(line, stage_sentence(index, &method.a[index], inputs.len() > 1), marks);
    }
    let weights = &method.b[0];
    let sentence = match weights.len() {
        1 => format!("Follow k₁ from the start for {}.", share_of_step(weights[0])),
        2..=MOST_LISTED => {
            format!("Follow the slopes from the start, tip to tail, for {} of the step.", fractions(weights))
        }
        _ => "Follow the slopes from the start, tip to tail, each for its share of the step.".into(),
    };
    anatomy.lines.push(format!("y_1 = {}", sum(&method.v[0], weights)));
    let marks = tip_to_tail(start, weights, &slopes);
    anatomy.moves.push(Move { line: anatomy.lines.len() - 1, sentence, marks, passing: vec![] });
}

fn stage_sentence(index: usize, row: &[f64], has_extra_inputs: bool) -> String {
    let (name, used): (_, Vec<usize>) =
        (slope_name(index), (0..row.len()).filter(|&stage| row[stage] != 0.0).collect());
    let start = if has_extra_inputs { "the start, shifted by the extra inputs" } else { "the start" };
    let way = match used[..] {
        [] => return format!("Find the slope {name} at {start}."),
        [only] => format!("along {} for {}", slope_name(only), share_of_step(row[only])),
        _ if used.len() > MOST_LISTED => format!("along a mix of {} slopes", used.len()),
        _ => format!("along a mix of {}", listed(&used.iter().map(|&stage| slope_name(stage)).collect::<Vec<_>>())),
    };
    let is_implicit = used.iter().any(|&stage| stage >= index);
    let remark =
        if is_implicit { " That way needs a slope that is not yet known, so it is found by iteration." } else { "" };
    format!("From {start}, go {way}, and find the slope {name} at that trial point.{remark}")
}
