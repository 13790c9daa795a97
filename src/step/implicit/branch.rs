//! At a long step the stage equations have several roots. The method's own is the one that is connected to h = 0.
//! This finds it by continuation: the step grows from nothing, in increments so short that the root cannot jump.

use super::metered::{Factors, Metered};
use super::newton::MOST_UNKNOWNS;
use crate::method::tableau::Matrix;
use crate::numeric::largest_magnitude;
use nalgebra::DVector;

/// An increment is at most this fraction of the step, so that no step is crossed without a check on the way.
const LONGEST_INCREMENT: f64 = 0.25;
/// Increments shrink without end where the branch turns back or meets a singularity. These two limits end the search.
const SHORTEST_INCREMENT: f64 = 1e-9;
const MOST_INCREMENTS: usize = 1000;
/// Relative to the stages, a change this small may be rounding.
const NOISE: f64 = 1e-12;
/// Stages that were solved to a tolerance may lie this many tolerances from their root.
const TOLERANCES_OFF: f64 = 100.0;
/// A corrector that does not contract by this factor may be heading for another root.
const BRISK_CONTRACTION: f64 = 0.25;
/// The corrector stops at this fraction of its first correction. The root is then known to within the second fraction.
const CORRECTED: f64 = 1e-3;
const ROOT_RADIUS: f64 = 0.01;
/// g is nearly straight between two roots if its second difference is below this fraction of g, or if that difference
/// would move the stages by less than the second fraction of the distance between the roots.
const STRAIGHT: f64 = 0.05;
const HARMLESS: f64 = 1e-4;

/// The stage equations for a fraction θ of the step: X = start + θ drift_term + θᵖ (fsal + A g(X)).
/// Each vector holds one stage after another.
pub struct Equations {
    pub start: Vec<f64>,
    pub drift_term: Vec<f64>,
    pub fsal: Vec<f64>,
    pub a: Matrix,
    /// Whether p is 2 rather than 1.
    pub second_order: bool,
}

/// A point of the branch.
pub struct Root {
    pub stages: Vec<f64>,
    slopes: Vec<f64>,
    /// A distance that is well above the root's error, and well below the distance to any other root.
    radius: f64,
}

impl Root {
    /// Whether stages that were solved to a relative tolerance are this root.
    pub fn is(&self, stages: &[f64], tolerance: f64) -> bool {
        distance(&self.stages, stages)
            <= self.radius + TOLERANCES_OFF * tolerance.max(NOISE) * largest_magnitude(stages)
    }
}

impl Equations {
    /// Whether g is linear from the start to these stages, and far beyond. There is then no other root.
    pub fn are_linear(&self, g: &Metered, stages: &[f64]) -> bool {
        // It is irrational, so that no symmetry or period of g can hide its curvature.
        const THETA: f64 = std::f64::consts::FRAC_1_PI;
        let (start, last) = (&self.start[..self.width()], &stages[stages.len() - self.width()..]);
        let reach = 1.0 + largest_magnitude(stages) + largest_magnitude(&self.drift_term);
        let far: Vec<f64> = start.iter().zip(2..).map(|(x, i)| x + reach * f64::from(i).sqrt()).collect();
        let opposite = blend(start, &far, -1.0);
        [(last, &far), (start, &opposite)].into_iter().all(|(from, to)| {
            let [first, middle, end] = [from, &blend(from, to, THETA), to].map(|x| self.slopes(g, x));
            let line = blend(&first, &end, THETA);
            (0..line.len()).all(|i| (middle[i] - line[i]).abs() <= NOISE * (first[i].abs() + end[i].abs()))
        })
    }

    /// The root for the whole step, unless the branch ends before it.
    pub async fn follow(&self, g: &Metered) -> Option<Root> {
        let mut root = Root { stages: self.start.clone(), slopes: self.slopes(g, &self.start), radius: 0.0 };
        let (mut reached, mut increment) = (0.0, LONGEST_INCREMENT);
        for _ in 0..MOST_INCREMENTS {
            let theta = f64::min(reached + increment, 1.0);
            // The first increment is left to plain iteration, which keeps it shorter than the fastest motion.
            let mut next = self.corrected(g, theta, &root, None).await;
            if next.is_none()
                && reached > 0.0
                && root.stages.len() <= MOST_UNKNOWNS
                && let Some(factors) = self.regular_factors(g, theta, &root.stages).await
            {
                next = self.corrected(g, theta, &root, Some(&factors)).await;
            }
            match next.filter(|next| self.is_nearly_straight(g, theta, &root, next)) {
                Some(next) if theta == 1.0 => return Some(next),
                Some(next) => {
                    (root, reached, increment) = (next, theta, (2.0 * increment).min(theta).min(LONGEST_INCREMENT))
                }
                None if increment < SHORTEST_INCREMENT * reached => return None,
                None => increment = 0.5 * (theta - reached),
            }
        }
        None
    }

    fn width(&self) -> usize {
        self.start.len() / self.a.len()
    }

    /// θᵖ.
    fn force_factor(&self, theta: f64) -> f64 {
        if self.second_order { theta * theta } else { theta }
    }

    fn slopes(&self, g: &Metered, stages: &[f64]) -> Vec<f64> {
        g.slopes(stages, self.width())
    }

    /// The determinant is 1 at h = 0, and cannot change its sign along the branch.
    async fn regular_factors(&self, g: &Metered, theta: f64, stages: &[f64]) -> Option<Factors> {
        let a = self.a.iter().map(|row| row.iter().map(|a| a * self.force_factor(theta)).collect()).collect();
        let factors = g.factorised(&a, stages).await;
        (factors.determinant() > 0.0).then_some(factors)
    }

    /// Iterates from the last root, plainly or with a frozen Jacobian, and gives up unless that contracts briskly.
    async fn corrected(&self, g: &Metered, theta: f64, from: &Root, factors: Option<&Factors>) -> Option<Root> {
        let (width, mut stages, mut slopes) = (self.width(), from.stages.clone(), from.slopes.clone());
        let (mut first, mut last, mut before_last) = (None, f64::INFINITY, f64::INFINITY);
        loop {
            g.pause_if_due().await;
            let mut correction = DVector::from_fn(stages.len(), |row, _| {
                let column = slopes[row % width..].iter().step_by(width);
                let force = self.fsal[row] + self.a[row / width].iter().zip(column).map(|(a, g)| a * g).sum::<f64>();
                self.start[row] - stages[row] + theta * self.drift_term[row] + self.force_factor(theta) * force
            });
            let solved = factors.is_none_or(|factors| factors.solve_mut(&mut correction));
            let (size, noise) = (largest_magnitude(correction.as_slice()), NOISE * largest_magnitude(&stages));
            // Plain sweeps pass changes between q and p, so these fall steadily only over two sweeps.
            let allowed = BRISK_CONTRACTION * if factors.is_some() { last } else { before_last };
            if !solved || correction.iter().any(|entry| !entry.is_finite()) || size > allowed.max(noise) {
                return None;
            }
            stages.iter_mut().zip(correction.iter()).for_each(|(x, correction)| *x += correction);
            slopes = self.slopes(g, &stages);
            let first = *first.get_or_insert(size);
            if size <= noise || size.max(last) <= CORRECTED * first {
                return Some(Root { stages, slopes, radius: ROOT_RADIUS * first });
            }
            (last, before_last) = (size, last);
        }
    }

    /// Whether g bends so little between two roots that no stage can have passed a fold or a singularity unseen.
    fn is_nearly_straight(&self, g: &Metered, theta: f64, from: &Root, to: &Root) -> bool {
        let middle = self.slopes(g, &blend(&from.stages, &to.stages, 0.5));
        let gain = self.force_factor(theta) * largest_magnitude(&self.a.concat());
        let harmless = HARMLESS * distance(&from.stages, &to.stages) + NOISE * largest_magnitude(&to.stages);
        let [first, middle, last] = [&from.slopes, &middle, &to.slopes].map(|slopes| slopes.chunks(self.width()));
        first.zip(middle).zip(last).all(|((first, middle), last)| {
            let second_difference = distance(middle, &blend(first, last, 0.5));
            second_difference <= STRAIGHT * largest_magnitude(first).max(largest_magnitude(last))
                || gain * second_difference <= harmless
        })
    }
}

fn blend(from: &[f64], to: &[f64], theta: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + theta * (to - from)).collect()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}
