//! Whether a run has turned into another kind of motion than the true one.

use super::Cause;
use crate::problem::{Capability, EnergyKind, Problem};
use crate::run::Run;
use crate::survey::well::EnergyBase;

/// A body has been thrown out once the run is off by this many times the size of the motion.
const THROWN_OUT: f64 = 10.0;
/// The top of a pendulum's barrier is sought at this many angles, which finds its height to about 1e-5.
const ANGLES: u32 = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Escaped,
    /// An angle goes round, while the true one swings.
    OverTheTop,
    /// An angle swings, while the true one goes round.
    Trapped,
}

/// `has_lost_energy` tells a lasting loss from an error that swings.
pub fn fate(run: &Run, has_lost_energy: bool) -> Option<Fate> {
    let has_left_well = super::energy(run)?.loss.is_some_and(|loss| loss.cause == Cause::Escaped);
    if has_left_well || is_unbound(run) { Some(Fate::Escaped) } else { crossed_separatrix(run, has_lost_energy) }
}

/// Only bodies that attract each other have a binding energy. One may be thrown out while the rest stay bound.
fn is_unbound(Run { trajectory, global, .. }: &Run) -> bool {
    let scales = trajectory.survey.scales();
    let Some(EnergyBase::Binding(binding)) = trajectory.survey.energy_base() else { return false };
    let is_far = |truth: Vec<f64>| {
        scales.squared_separation(&truth, &trajectory.state).sqrt() > THROWN_OUT * scales.position_size
    };
    !scales.may_grow && (trajectory.energy_change > binding || global.true_state().is_some_and(is_far))
}

fn crossed_separatrix(Run { trajectory, .. }: &Run, has_lost_energy: bool) -> Option<Fate> {
    let problem = trajectory.problem();
    let is_pendulum = problem.start.len() == 2
        && problem.has(Capability::SecondOrder)
        && problem.energy_kind() == Some(EnergyKind::Energy);
    let circle = trajectory.survey.section().ok().filter(|_| is_pendulum)?.circle?;
    let has_gone_round = (trajectory.state[0] - problem.start[0]).abs() > circle;
    match height_of_barrier(problem, circle) {
        height if height > 0.0 => has_gone_round.then_some(Fate::OverTheTop),
        height => (has_lost_energy && trajectory.energy_change < height).then_some(Fate::Trapped),
    }
}

/// The energy of rest at the top, less that of the start.
fn height_of_barrier(problem: &Problem, circle: f64) -> f64 {
    let at_rest = |place: u32| [circle * f64::from(place) / f64::from(ANGLES), 0.0];
    (0..ANGLES).map(|place| problem.energy_change(&problem.start, &at_rest(place))).fold(f64::MIN, f64::max)
}
