//! Scales the step-size function g so that h is the mean step. Steps of length εg number about length/h if
//! ε = h · mean(1/g), and 1/g is called the step density.
//!
//! That mean sets every step of a run, so stored links depend on its digits. It is therefore integrated along a pilot
//! run of its own, which is more accurate than the survey's and ends where the run does.

use super::pilot::{PilotRun, interpolated};
use crate::compile::program::Program;
use crate::platform::resumable::{finish, pause};
use crate::problem::Problem;
use crate::text::rounded;

/// The mean is rounded to this many digits, so that the pilot run's own error does not reach the results.
const DIGITS: usize = 3;
/// This is tight enough for those digits, also through a close encounter.
const TOLERANCE: f64 = 1e-8;
/// The mean is taken over as much of the run as this many steps cover, which keeps the set-up quick.
const MOST_STEPS: usize = 4000;
/// Over this many periods or more, the mean is that of one period.
const MANY_PERIODS: f64 = 10.0;
/// If the density grows by this factor within one step, g is near a zero, where 1/g has no mean.
const STEEPEST: f64 = 10.0;
/// In a close encounter the density is this many times its mean. A planet's is so from about e = 0.78.
const CROWDING: f64 = 8.0;

#[derive(Clone, Copy)]
struct Density {
    t: f64,
    value: f64,
    /// The integral of the density from the start to `t`.
    integral: f64,
}

/// The mean of 1/g over a run of this length.
pub async fn mean_density(problem: &Problem, g: &Program, length: f64) -> f64 {
    let period = problem.period().filter(|period| length >= MANY_PERIODS * period);
    let densities = densities(problem, g, period.map_or(length, |period| 2.0 * period)).await;
    // The period runs from one slow point to the next, where it matters least that the pilot run's own is a little off.
    let slowest = |period| densities.iter().filter(|at| at.t <= period).min_by(|a, b| a.value.total_cmp(&b.value));
    let first = period.and_then(slowest).unwrap_or(&densities[0]);
    let end = (first.t + period.unwrap_or(length)).min(densities[densities.len() - 1].t);
    let last = densities[densities.partition_point(|at| at.t <= end) - 1];
    let means = [(last.integral + last.value * (end - last.t) - first.integral) / (end - first.t), first.value];
    means.into_iter().find(|&mean| is_usable(mean)).map_or(1.0, |mean| rounded(mean, DIGITS))
}

/// When the first close encounter begins and when the closest one is, if the pilot run meets any.
pub fn close_encounters(problem: &Problem, g: &Program, length: f64) -> Option<[f64; 2]> {
    let densities = finish(densities(problem, g, problem.period().map_or(length, |period| period.min(length))));
    let last = densities[densities.len() - 1];
    let first = densities.iter().find(|at| at.value > CROWDING * last.integral / last.t)?;
    let closest = densities.iter().max_by(|a, b| a.value.total_cmp(&b.value))?;
    Some([first.t, closest.t])
}

fn is_usable(density: f64) -> bool {
    density > 0.0 && density.is_finite()
}

/// The density at the start and at each step toward the time `span`, for as long as g stays positive and finite.
async fn densities(problem: &Problem, g: &Program, span: f64) -> Vec<Density> {
    let density = |y: &[f64]| {
        let mut value = [0.0];
        g.run(y, &mut value);
        1.0 / value[0]
    };
    let mut pilot = PilotRun::new(problem, span, TOLERANCE).compiled();
    pilot.extend_to(MOST_STEPS).await;
    let mut densities = vec![Density { t: 0.0, value: density(&problem.start), integral: 0.0 }];
    for ends in pilot.samples.windows(2) {
        let (last, t) = (densities[densities.len() - 1], ends[1].t);
        let (middle, end) = (density(&interpolated(problem, &ends[0], &ends[1], 0.5)), density(&ends[1].state));
        let is_steep = end > STEEPEST * last.value || middle > STEEPEST * last.value;
        if is_steep || ![last.value, middle, end].into_iter().all(is_usable) {
            break;
        }
        // This is Simpson's rule.
        let integral = last.integral + (t - last.t) * (last.value + 4.0 * middle + end) / 6.0;
        densities.push(Density { t, value: end, integral });
        pause().await;
    }
    densities
}
