//! One formula serves a single number and a SIMD pair of them.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// Two numbers that one instruction works on. The implicit stepper keeps two stages in the lanes.
pub type Pair = wide::f64x2;

pub trait Real:
    Copy
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Mul<f64, Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    fn sqrt(self) -> Self;
    /// Applies `function` to each lane.
    fn map(self, function: impl Fn(f64) -> f64) -> Self;
}

impl Real for f64 {
    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    fn map(self, function: impl Fn(f64) -> f64) -> Self {
        function(self)
    }
}

impl Real for Pair {
    #[inline(always)]
    fn sqrt(self) -> Self {
        Pair::sqrt(self)
    }

    fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Pair::from_array(self.to_array().map(function))
    }
}

/// Number `index` of a list that is stored two to a pair.
#[inline(always)]
pub fn lane(pairs: &[Pair], index: usize) -> f64 {
    pairs[index / 2].to_array()[index % 2]
}

pub fn set_lane(pairs: &mut [Pair], index: usize, value: f64) {
    let mut lanes = pairs[index / 2].to_array();
    lanes[index % 2] = value;
    pairs[index / 2] = Pair::from_array(lanes);
}

#[inline(always)]
pub fn swapped(pair: Pair) -> Pair {
    let [first, second] = pair.to_array();
    Pair::from_array([second, first])
}

#[inline(always)]
pub fn lane_sum(pair: Pair) -> f64 {
    let [first, second] = pair.to_array();
    first + second
}
