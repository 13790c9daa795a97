//! Small numerical tools that know nothing of problems or methods.
//!
//! Functions beyond `+ - * / sqrt` come from the `libm` crate or match it, so every platform computes the same bits.

pub mod elementary;
pub mod exponential;
pub mod extended;
mod extremes;
pub mod order;
pub mod polynomial;
pub mod real;
pub mod roots;
pub mod uncertain;

pub use extremes::{extremes, extremes_visiting};
use real::{Pair, lane_sum, load};

pub type Complex = nalgebra::Complex<f64>;

pub const EPSILON: f64 = f64::EPSILON;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

#[inline(always)]
pub fn distance_squared(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum()
}

pub fn largest_magnitude(a: &[f64]) -> f64 {
    a.iter().fold(0.0, |largest, x| largest.max(x.abs()))
}

/// NaN if any entry is.
pub fn total_magnitude(values: &[f64]) -> f64 {
    let ((eights, rest), mut sum) = (values.as_chunks::<8>(), Pair::ZERO);
    for eight in eights {
        let pairs = eight.as_chunks::<2>().0;
        sum += (load(&pairs[0]).abs() + load(&pairs[1]).abs()) + (load(&pairs[2]).abs() + load(&pairs[3]).abs());
    }
    rest.iter().fold(lane_sum(sum), |sum, x| sum + x.abs())
}

pub fn subtract_from_each(values: &mut [f64], amount: f64) {
    let (pairs, rest) = values.as_chunks_mut::<2>();
    for pair in pairs {
        *pair = (load(pair) - amount).to_array();
    }
    rest.iter_mut().for_each(|value| *value -= amount);
}

/// The slope of the least-squares line through at least two points.
pub fn fitted_slope(points: &[[f64; 2]]) -> Option<f64> {
    let mean = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
    let (mean_x, mean_y) = (mean(0), mean(1));
    let covariance: f64 = points.iter().map(|[x, y]| (x - mean_x) * (y - mean_y)).sum();
    let variance: f64 = points.iter().map(|[x, _]| (x - mean_x) * (x - mean_x)).sum();
    Some(covariance / variance).filter(|slope| slope.is_finite())
}

/// The `index`-th number of a seeded sequence, uniform in (−1, 1) on a grid of 2⁻¹⁶ (SplitMix64).
pub fn seeded_uniform(seed: u64, index: u64) -> f64 {
    let mut z = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (2 * (z >> 48) + 1) as f64 / 65536.0 - 1.0
}
