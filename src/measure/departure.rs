//! How far a run strays from the true path, and when it leaves it.
//!
//! Only positions count, as only they are seen: at a close encounter a planet that is a little late has a very wrong
//! momentum. Each is weighted by its mass, so that a lost Jupiter is not hidden by the size of Pluto's orbit.

use crate::survey::Survey;

/// A run has left the path once it is off by this fraction of the size of the motion. Two points at random on one orbit
/// are √2 apart, in the root mean square.
const OUT_OF_PHASE: f64 = 0.7;
/// An error of this fraction of the motion's size can be seen in the scene.
const VISIBLE: f64 = 0.05;

#[derive(Clone)]
pub struct Departure {
    /// A step whose whole squared error is below this need not be watched.
    pub least_squared_error: f64,
    squared_separation: f64,
    /// How far the true motion has been from its start, squared, if it may outgrow its first size.
    squared_reach: f64,
    pub left_at: Option<f64>,
}

/// A motion that goes off and does not repeat has no size until it has been followed.
fn first_size(survey: &Survey) -> f64 {
    let scales = survey.scales();
    if scales.may_grow && scales.period.is_none() { 0.0 } else { scales.position_size }
}

impl Departure {
    pub fn new(survey: &Survey) -> Self {
        let least_squared_error = (VISIBLE * first_size(survey)).powi(2);
        Self { least_squared_error, squared_separation: 0.0, squared_reach: 0.0, left_at: None }
    }

    pub fn watch(&mut self, survey: &Survey, t: f64, truth: &[f64], y: &[f64]) {
        let scales = survey.scales();
        let reached = if scales.may_grow { scales.squared_separation(truth, &survey.problem.start) } else { 0.0 };
        self.squared_reach = self.squared_reach.max(reached);
        self.squared_separation = self.squared_separation.max(scales.squared_separation(truth, y));
        if self.squared_separation > OUT_OF_PHASE.powi(2) * self.squared_reach.max(scales.position_size.powi(2)) {
            (self.left_at, self.least_squared_error) = (Some(t), f64::INFINITY);
        }
    }

    /// The largest error in the positions, as a fraction of the motion's size, if that is enough to see.
    pub fn visible_fraction(&self, survey: &Survey) -> Option<f64> {
        let fraction = self.squared_separation.sqrt() / self.squared_reach.sqrt().max(first_size(survey));
        (fraction > VISIBLE && fraction.is_finite()).then_some(fraction)
    }
}
