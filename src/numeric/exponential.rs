//! The exponential that formulas use. One formula serves a number, a SIMD pair and compiled code, so all get the same bits.
//!
//! With x = k ln 2 + r and |r| ≤ ½ ln 2, it is 2ᵏ (1 + r + r² P(r)). P is summed by Estrin's scheme, whose products need not
//! wait for each other. That is why it is faster than the library's, which is a long chain with a division.

use super::extended::WHOLE_SHIFT;
use super::real::{Pair, Real};
use std::f64::consts::LOG2_E;
use std::ops::{Add, Mul, Sub};

/// The coefficients of P, from its Chebyshev interpolant of degree 9. It leaves a relative error below 2e-17.
const SERIES: [f64; 10] = [
    0.5000000000000001,
    0.16666666666666669,
    0.04166666666662413,
    0.008333333333330062,
    0.0013888888917213717,
    0.00019841269863053618,
    2.4801521295954376e-05,
    2.7557268459997064e-06,
    2.7620088445409746e-07,
    2.510038549551032e-08,
];
/// A short head, whose multiples are exact, and the rest.
const LN_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
/// Below this, eˣ and e⁻ˣ are normal numbers. Other arguments are rare, and go to the library.
pub const NORMAL_RANGE: f64 = 708.0;
/// These two describe a double.
const EXPONENT_BIAS: f64 = 1023.0;
pub const MANTISSA_BITS: u32 = 52;

/// What the formula needs of its numbers.
pub trait Arithmetic: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// A constant of the same kind as this.
    fn constant(self, value: f64) -> Self;
    /// The double whose exponent field holds the lowest bits of this one.
    fn bits_as_exponent(self) -> Self;
}

#[inline(always)]
pub fn in_normal_range<T: Arithmetic>(x: T) -> T {
    // Adding the shift rounds to a whole number, and leaves k plus the bias in the lowest bits.
    let shift = x.constant(WHOLE_SHIFT + EXPONENT_BIAS);
    let shifted = x * x.constant(LOG2_E) + shift;
    let k = shifted - shift;
    let r = (x - k * x.constant(LN_2[0])) - k * x.constant(LN_2[1]);
    let square = r * r;
    let fourth = square * square;
    let low = two_terms(r, 0) + square * two_terms(r, 2);
    let high = (two_terms(r, 4) + square * two_terms(r, 6)) + fourth * two_terms(r, 8);
    (x.constant(1.0) + (r + square * (low + fourth * high))) * shifted.bits_as_exponent()
}

#[inline(always)]
fn two_terms<T: Arithmetic>(r: T, first: usize) -> T {
    r.constant(SERIES[first]) + r * r.constant(SERIES[first + 1])
}

pub fn exp(x: f64) -> f64 {
    if x.abs() < NORMAL_RANGE { in_normal_range(x) } else { libm::exp(x) }
}

pub fn exp_of_pair(x: Pair) -> Pair {
    if x.abs().simd_lt(Pair::splat(NORMAL_RANGE)).all() { in_normal_range(x) } else { x.map(exp) }
}

impl Arithmetic for f64 {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn bits_as_exponent(self) -> Self {
        Self::from_bits(self.to_bits() << MANTISSA_BITS)
    }
}

impl Arithmetic for Pair {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(value)
    }

    #[inline(always)]
    fn bits_as_exponent(self) -> Self {
        Self::from_bits(self.to_bits() << MANTISSA_BITS)
    }
}

#[cfg(test)]
mod tests {
    use super::{exp, exp_of_pair};
    use crate::numeric::seeded_uniform;

    /// Each of the two is within one last place of the truth, so they are neighbours at most.
    #[test]
    fn it_is_the_librarys_to_the_last_place_and_has_no_bias() {
        let mut sum = 0;
        for index in 0..400_000 {
            let fine = seeded_uniform(1, index)
                + seeded_uniform(2, index) / 65536.0
                + seeded_uniform(3, index) / 65536f64.powi(3);
            let x = fine * [1e-9, 0.4, 5.0, 750.0][index as usize % 4];
            let apart = exp(x).to_bits() as i64 - libm::exp(x).to_bits() as i64;
            assert!(apart.abs() <= 1, "{x}");
            assert_eq!(exp_of_pair([x, 1.0].into()).to_array(), [exp(x), exp(1.0)]);
            sum += apart;
        }
        assert!(sum.abs() < 4000, "{sum}");
        assert!(exp(0.0) == 1.0 && exp(f64::NEG_INFINITY) == 0.0 && exp(f64::NAN).is_nan());
    }
}
