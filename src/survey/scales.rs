//! The sizes of the true motion, against which errors are judged. None changes when a constant is added to H.

use super::periodicity::{Dependence, dependence_on};
use super::pilot::{PilotRun, Sample, time_average};
use crate::numeric::{distance_squared, extremes, largest_magnitude, norm};
use crate::platform::resumable::pause;
use crate::problem::system::Structure;
use crate::problem::{EnergyKind, Problem};
use std::ops::Range;

/// Scales need only a few digits, and a loose tolerance lets the pilot run cover many periods.
const TOLERANCE: f64 = 1e-6;
/// The pilot run takes the first number of steps, and the second if it has not seen the motion repeat by then.
const STEPS: [usize; 2] = [400, 3000];
/// The pilot run may cover this many time scales, so that it follows a problem in any units.
const HORIZON: f64 = 1e40;
/// A motion that never repeats is measured over this many time scales.
const APERIODIC_SPAN: f64 = 8.0;
/// The pilot run is trusted while its energy error is below this fraction of the motion's energy.
const TRUSTED_ENERGY_ERROR: f64 = 0.01;
/// An entry counts toward the period if it carries at least this fraction of the largest entry's energy.
const SIGNIFICANT_ENERGY: f64 = 0.1;
/// The times that are left to the end of the pilot run, as fractions of it, at which a blow-up is tested for.
const TIMES_LEFT: [f64; 3] = [1e-3, 1e-6, 1e-9];
/// A logarithm, the slowest blow-up that counts, gains the same between each two of those. This leaves it some slack.
const LEAST_GAIN_RATIO: f64 = 0.75;

/// A motion that gets this many times as far in twice the time is not bounded.
const STILL_SPREADING: f64 = 1.2;

#[derive(Clone, Debug)]
pub struct MotionScales {
    /// The characteristic period: about how long the motion takes to repeat. It is `None` if it escapes or stands still.
    pub period: Option<f64>,
    /// The mean kinetic energy p·q′/2. A planet that gains this much escapes, and a spring has twice this to lose.
    /// For another invariant H it is the mean of Σ|(yᵢ − ȳᵢ) ∂H/∂yᵢ|/2, which for a quadratic H is the height above the minimum.
    pub energy: f64,
    /// This is −1 where the kinetic energy is negative, so that the motion grows as H falls. Otherwise it is 1.
    pub orientation: f64,
    /// The root mean square distance of the state from its mean.
    pub size: f64,
    /// The same for the positions alone, as [`Self::squared_separation`] measures it.
    pub position_size: f64,
    /// Whether the positions may outgrow that size: the motion does not repeat or is driven, and is not that of an angle.
    pub may_grow: bool,
    /// The mass of each coordinate, as a fraction of the largest. They are all 1 in a system that has no masses.
    weights: Vec<f64>,
    /// The state of the first period at which the positions move fastest.
    pub fastest_state: Vec<f64>,
    /// How far the state gets from its start. It is `None` unless the pilot run has seen it stay within that.
    pub extent: Option<f64>,
    /// The size of each [group](crate::problem::layout::Layout::groups) of entries alone, such as q and p.
    pub group_sizes: Vec<f64>,
    /// The largest [`Problem::energy_rounding`] within a period, or without a period that at the start.
    pub rounding: f64,
    /// The time at which a coordinate becomes infinite, if one does before the motion has repeated.
    pub blow_up: Option<f64>,
    /// The motion is known to exist until this time, because the pilot run kept its energy so far.
    pub valid_until: f64,
}

impl MotionScales {
    /// The squared distance between the positions of two states, with each weighted by its mass.
    pub fn squared_separation(&self, a: &[f64], b: &[f64]) -> f64 {
        weighted_square(&self.weights, a, b)
    }
}

fn weighted_square(weights: &[f64], a: &[f64], b: &[f64]) -> f64 {
    weights.iter().zip(a.iter().zip(b)).map(|(weight, (a, b))| weight * (a - b) * (a - b)).sum()
}

fn relative_masses(problem: &Problem) -> Vec<f64> {
    let count = problem.layout.coordinates();
    let Structure::Mechanical { inverse_masses } = problem.system.structure() else { return vec![1.0; count] };
    let masses: Vec<f64> = inverse_masses[..count].iter().map(|inverse| 1.0 / inverse.abs()).collect();
    masses.iter().map(|mass| mass / largest_magnitude(&masses)).collect()
}

/// The physical entries of a pilot run's states, and the rates of their coordinates.
struct Motion<'a> {
    samples: &'a [Sample],
    states: Vec<Vec<f64>>,
    velocities: Vec<Vec<f64>>,
}

/// Makes the pilot run, and measures it.
pub(super) async fn surveyed(problem: &Problem) -> (PilotRun, MotionScales) {
    let mut pilot = PilotRun::new(problem, HORIZON * problem.time_scale(), TOLERANCE);
    // A built-in problem knows its slow motion, which a short run may miss under a fast one.
    let least_period = if problem.spec.build.is_some() { problem.spec.time_scale } else { 0.0 };
    let mut period = None;
    for steps in STEPS {
        pilot.extend_to(steps).await;
        period =
            problem.period().or_else(|| Some(Motion::new(problem, &pilot.samples).slowest_period()?.max(least_period)));
        pause().await;
        if period.is_some() {
            break;
        }
    }
    let scales = Motion::new(problem, &pilot.samples).scales(problem, period);
    (pilot, scales)
}

impl<'a> Motion<'a> {
    fn new(problem: &Problem, samples: &'a [Sample]) -> Self {
        let layout = problem.layout;
        let velocity = |sample: &Sample| problem.field(&sample.state)[..layout.coordinates()].to_vec();
        let states = samples.iter().map(|sample| layout.physical(&sample.state)).collect();
        Self { samples, states, velocities: samples.iter().map(velocity).collect() }
    }

    fn until(&self, t: f64) -> &'a [Sample] {
        &self.samples[..self.samples.partition_point(|sample| sample.t <= t)]
    }

    /// The momentum of coordinate `i` at a sample. Without momenta the coordinate stands in for it.
    fn momentum(&self, sample: usize, i: usize) -> f64 {
        self.states[sample][self.states[0].len() - self.velocities[0].len() + i]
    }

    fn scales(&self, problem: &Problem, period: Option<f64>) -> MotionScales {
        let (layout, end) = (problem.layout, self.samples[self.samples.len() - 1].t);
        let span =
            period.map_or(APERIODIC_SPAN * problem.time_scale(), |period| period * (end / period).floor().max(1.0));
        // An angle that goes round and round has a size only within one period.
        let (whole_periods, first_period) = (self.until(span), self.until(period.unwrap_or(span)));
        let centre: Vec<f64> =
            (0..layout.dimension).map(|entry| time_average(first_period, &|n| self.states[n][entry])).collect();
        let spread = |entries: Range<usize>| {
            let squared = |n: usize| distance_squared(&self.states[n][entries.clone()], &centre[entries.clone()]);
            time_average(first_period, &squared).sqrt()
        };
        let height = |n: usize| {
            let gradient = layout.physical(&problem.energy_gradient(&self.samples[n].state));
            0.5 * (0..layout.dimension).map(|i| ((self.states[n][i] - centre[i]) * gradient[i]).abs()).sum::<f64>()
        };
        let energy = match layout.has_momenta && problem.energy_kind() != Some(EnergyKind::Invariant) {
            true => (0..layout.coordinates()).map(|i| self.mean_kinetic_energy(whole_periods, i)).sum(),
            false => time_average(whole_periods, &height),
        };
        let start_energy = problem.energy(&problem.start);
        let has_strayed = |sample: &Sample| {
            (problem.energy(&sample.state) - start_energy).abs() > TRUSTED_ENERGY_ERROR * energy.abs()
        };
        let roundings = self.until(period.unwrap_or(0.0)).iter().map(|sample| problem.energy_rounding(&sample.state));
        let reach = |t: f64| {
            let squares =
                self.states[..self.until(t).len()].iter().map(|state| distance_squared(state, &self.states[0]));
            squares.fold(0.0, f64::max).sqrt()
        };
        let (weights, speed) = (relative_masses(problem), |n: &usize| norm(&self.velocities[*n]));
        let trusted = first_period.iter().take_while(|sample| !has_strayed(sample)).count();
        let fastest = (0..trusted).max_by(|a, b| speed(a).total_cmp(&speed(b))).unwrap_or(0);
        // The angles of a full circle have a spread of 1/√12 of it, however often the motion goes round.
        let circle = match (layout.coordinates() == 1).then(|| dependence_on(problem, 0)) {
            Some(Dependence::Periodic(circle)) => Some(circle),
            _ => None,
        };
        // So an angle can be measured for longer, while a drive builds its swing up.
        let measured = if circle.is_some() { whole_periods } else { first_period };
        let off_centre = |n: usize| weighted_square(&weights, &self.states[n], &centre);
        // A motion that dies away is as large as a steady swing from its start would be.
        let position_size = time_average(measured, &off_centre).max(0.5 * off_centre(0)).sqrt();
        let position_size = position_size.max((problem.spec.slow_size)(problem));
        MotionScales {
            position_size: circle.map_or(position_size, |circle| position_size.min(circle / 12f64.sqrt())),
            may_grow: circle.is_none() && (period.is_none() || layout.has_time),
            weights,
            fastest_state: self.samples[fastest].state.clone(),
            period,
            energy: energy.abs(),
            orientation: energy.signum(),
            size: spread(0..layout.dimension),
            extent: (period.is_some() && reach(end) <= STILL_SPREADING * reach(0.5 * end)).then(|| reach(end)),
            group_sizes: layout.groups().map(|(_, group)| spread(group)).collect(),
            valid_until: self
                .samples
                .iter()
                .take_while(|sample| !has_strayed(sample))
                .last()
                .map_or(0.0, |last| last.t),
            rounding: roundings.fold(0.0, f64::max),
            blow_up: (period.is_none() && self.ends_at_infinity()).then_some(end),
        }
    }

    /// Whether the coordinates go on growing as the end comes nearer. At a collision or an overflow they would settle.
    fn ends_at_infinity(&self) -> bool {
        let end = self.samples[self.samples.len() - 1].t;
        let [early, late, last] = TIMES_LEFT.map(|left| {
            let sample = self.samples.partition_point(|sample| sample.t < (1.0 - left) * end);
            largest_magnitude(&self.states[sample][..self.velocities[0].len()])
        });
        late > early && last - late > LEAST_GAIN_RATIO * (late - early)
    }

    /// The mean of pᵢqᵢ′/2. If the coordinate swings to and fro, its momentum counts from its own mean, so that it
    /// does not matter where the formula puts the zero of p.
    fn mean_kinetic_energy(&self, samples: &[Sample], i: usize) -> f64 {
        let velocities = &self.velocities[..samples.len()];
        let swings = [-1.0, 1.0].iter().all(|sign| velocities.iter().any(|velocity| sign * velocity[i] > 0.0));
        let at_rest = if swings { time_average(samples, &|n| self.momentum(n, i)) } else { 0.0 };
        0.5 * time_average(samples, &|n| (self.momentum(n, i) - at_rest) * velocities[n][i])
    }

    /// The longest period among the momenta that carry a significant part of the energy.
    fn slowest_period(&self) -> Option<f64> {
        let range = |value: &dyn Fn(usize) -> f64| extremes(&(0..self.samples.len()).map(value).collect::<Vec<_>>());
        let swing = |i: usize| {
            let ([low, high], [slow, fast]) = (range(&|n| self.momentum(n, i)), range(&|n| self.velocities[n][i]));
            ([low, high], (high - low) * (fast - slow))
        };
        let swings: Vec<([f64; 2], f64)> = (0..self.velocities[0].len()).map(swing).collect();
        let largest = swings.iter().map(|&(_, energy)| energy).fold(0.0, f64::max);
        let significant = (0..swings.len()).filter(|&i| swings[i].1 > SIGNIFICANT_ENERGY * largest);
        let periods: Option<Vec<f64>> = significant.map(|i| self.period_of(i, swings[i].0)).collect();
        periods?.into_iter().reduce(f64::max)
    }

    /// The mean time between the rises of one momentum, if it has at least three. A rise counts once it has come from
    /// the lower third of the range to the upper third, so that ripples do not count.
    fn period_of(&self, i: usize, [low, high]: [f64; 2]) -> Option<f64> {
        let (mut rises, mut is_low) = (vec![], false);
        for (n, sample) in self.samples.iter().enumerate() {
            let height = (self.momentum(n, i) - low) / (high - low);
            rises.extend((is_low && height > 2.0 / 3.0).then_some(sample.t));
            is_low = height < 1.0 / 3.0 || (is_low && height <= 2.0 / 3.0);
        }
        (rises.len() >= 3).then(|| (rises[rises.len() - 1] - rises[0]) / (rises.len() - 1) as f64)
    }
}
