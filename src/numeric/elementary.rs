//! The sine and cosine of two numbers at once. Each lane has the bits that the `libm` crate gives.
//!
//! That fixes the order of every operation here. Rare arguments go to `libm` itself.
//! The algorithms and coefficients are fdlibm's:
//!
//! Copyright (C) 1993, 2004 by Sun Microsystems, Inc. All rights reserved.
//! Permission to use, copy, modify, and distribute this software is freely granted,
//! provided that this notice is preserved.

use super::extended::{WHOLE_SHIFT, nearest_whole};
use super::real::{Pair, Real};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_4};

/// Of x³, x⁵ and so on.
const SIN: [f64; 6] = [
    -0.16666666666666632,
    0.00833333333332249,
    -0.0001984126982985795,
    2.7557313707070068e-06,
    -2.5050760253406863e-08,
    1.58969099521155e-10,
];
/// Of x⁴, x⁶ and so on.
const COS: [f64; 6] = [
    0.0416666666666666,
    -0.001388888888887411,
    2.480158728947673e-05,
    -2.7557314351390663e-07,
    2.087572321298175e-09,
    -1.1359647557788195e-11,
];
/// This is a short head, whose small multiples are exact, and the rest.
const QUARTER_TURN: [f64; 2] = [1.5707963267341256, 6.077100506506192e-11];

/// `libm` tells ranges apart by an argument's upper 32 bits, so each ends a little above its name.
const EIGHTH_TURN: f64 = f64::from_bits(0x3fe9_21fc << 32);
const THREE_EIGHTHS_TURN: f64 = f64::from_bits(0x4002_d97d << 32);

pub fn sin(x: Pair) -> Pair {
    let size = x.abs();
    let is_small = below(size, EIGHTH_TURN);
    let of_size = if is_small.all() {
        small_sin(size)
    } else if let Some(angle) = Angle::past_quarter_turn(size) {
        if is_small.any() { is_small.select(small_sin(size), angle.cos()) } else { angle.cos() }
    } else if let Some((angle, quarters)) = Angle::past_nearest_quarter(size) {
        is_small.select(small_sin(size), angle.sin_after(quarters))
    } else {
        return x.map(libm::sin);
    };
    of_size ^ sign_bit(x)
}

pub fn cos(x: Pair) -> Pair {
    let size = x.abs();
    let (is_small, small) = (below(size, EIGHTH_TURN), Angle { head: size, tail: Pair::ZERO });
    if is_small.all() {
        small.cos()
    } else if let Some(angle) = Angle::past_quarter_turn(size) {
        if is_small.any() { is_small.select(small.cos(), -angle.sin()) } else { -angle.sin() }
    } else if let Some((angle, quarters)) = Angle::past_nearest_quarter(size) {
        angle.sin_after(quarters + 1.0)
    } else {
        x.map(libm::cos)
    }
}

/// Of at most about π/4, with what its rounding dropped.
#[derive(Clone, Copy)]
struct Angle {
    head: Pair,
    tail: Pair,
}

impl Angle {
    /// `size` less so many quarter turns, and the lanes in which that has cancelled at most 16 bits.
    #[inline(always)]
    fn past(size: Pair, quarters: Pair) -> (Self, Pair) {
        let (rough, excess) = (size - quarters * QUARTER_TURN[0], quarters * QUARTER_TURN[1]);
        let head = rough - excess;
        (Self { head, tail: (rough - head) - excess }, head.abs().simd_ge(size * (1.0 / 65536.0)))
    }

    /// Spares the common sizes the search for a quadrant. A lane below π/4 is of no use, but does no harm.
    #[inline(always)]
    fn past_quarter_turn(size: Pair) -> Option<Self> {
        let (angle, is_accurate) = Self::past(size, Pair::ONE);
        if (is_accurate & below(size, THREE_EIGHTHS_TURN)).all() { Some(angle) } else { None }
    }

    /// With the number of quarter turns. A huge or non-finite size fails the test of accuracy.
    #[inline(always)]
    fn past_nearest_quarter(size: Pair) -> Option<(Self, Pair)> {
        let quarters = nearest_whole(size * FRAC_2_PI);
        let (angle, is_accurate) = Self::past(size, quarters);
        // Midway between two quarters, `libm` may take the farther.
        let is_clear = below(angle.head.abs(), FRAC_PI_4 - 2e-5);
        if (is_accurate & is_clear).all() { Some((angle, quarters)) } else { None }
    }

    #[inline(always)]
    fn sin(self) -> Pair {
        let Self { head, tail } = self;
        let z = head * head;
        let cube = z * head;
        head - ((z * (0.5 * tail - cube * sin_from_fifth_power(z)) - tail) - cube * SIN[0])
    }

    #[inline(always)]
    fn cos(self) -> Pair {
        let z = self.head * self.head;
        let (w, half) = (z * z, 0.5 * z);
        let series = z * (COS[0] + z * (COS[1] + z * COS[2])) + w * w * (COS[3] + z * (COS[4] + z * COS[5]));
        let rough = 1.0 - half;
        rough + (((1.0 - rough) - half) + (z * series - self.head * self.tail))
    }

    /// The sine of this angle and so many quarter turns.
    #[inline(always)]
    fn sin_after(self, quarters: Pair) -> Pair {
        let is_even = shifted_left(quarters, 63).is_sign_positive();
        is_even.select(self.sin(), self.cos()) ^ sign_bit(shifted_left(quarters, 62))
    }
}

/// An angle that was never reduced has no tail, and a shorter formula that rounds differently.
#[inline(always)]
fn small_sin(x: Pair) -> Pair {
    let z = x * x;
    x + z * x * (SIN[0] + z * sin_from_fifth_power(z))
}

/// The sine's terms from x⁵ on, over x⁵, where z = x².
#[inline(always)]
fn sin_from_fifth_power(z: Pair) -> Pair {
    SIN[1] + z * (SIN[2] + z * SIN[3]) + z * (z * z) * (SIN[4] + z * SIN[5])
}

#[inline(always)]
fn below(x: Pair, limit: f64) -> Pair {
    x.simd_lt(Pair::splat(limit))
}

#[inline(always)]
fn sign_bit(x: Pair) -> Pair {
    x & Pair::splat(-0.0)
}

/// The double whose bits are those of a whole number, moved up by at least 13 places.
#[inline(always)]
fn shifted_left(whole: Pair, places: u32) -> Pair {
    Pair::from_bits((whole + WHOLE_SHIFT).to_bits() << places)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::seeded_uniform;

    /// In (−1, 1), with all its bits in use.
    fn uniform(seed: u64, index: u64) -> f64 {
        (0..4).fold(0.0, |low, part| seeded_uniform(seed, 4 * index + part) + low / 65536.0)
    }

    fn assert_bits_of_libm(x: [f64; 2]) {
        let check = |name: &str, ours: Pair, theirs: fn(f64) -> f64| {
            for (ours, theirs) in ours.to_array().into_iter().zip(x.map(theirs)) {
                let is_same = ours.to_bits() == theirs.to_bits() || (ours.is_nan() && theirs.is_nan());
                assert!(is_same, "{name} of {x:?}: {ours:e} for {theirs:e}");
            }
        };
        check("sin", sin(x.into()), libm::sin);
        check("cos", cos(x.into()), libm::cos);
    }

    /// The other lane decides which path a number takes.
    fn assert_in_any_company(x: f64) {
        for other in [x, -x, 0.3, -2.0, 5.0, f64::NAN] {
            assert_bits_of_libm([x, other]);
            assert_bits_of_libm([other, -x]);
        }
    }

    #[test]
    fn has_the_bits_of_libm_at_every_scale() {
        for exponent in (-60..40).chain([-1070, -1022, -500, 500, 1023]) {
            for index in 0..10_000 {
                let scaled = |seed| libm::scalbn(uniform(seed, index), exponent);
                assert_bits_of_libm([scaled(1), scaled(2)]);
                assert_in_any_company(scaled(3));
            }
        }
    }

    #[test]
    fn has_the_bits_of_libm_where_a_reduction_cancels_or_changes() {
        for multiple in (0..40).chain([400, 401, 402, 2042, 2043, 60_000, 1 << 21]) {
            for index in 0..5500 {
                let offset = libm::scalbn(uniform(multiple, index), -(index as i32 % 55));
                assert_in_any_company(multiple as f64 * FRAC_PI_4 + offset);
            }
        }
    }

    #[test]
    fn has_the_bits_of_libm_at_the_ends_of_ranges() {
        let ours = [EIGHTH_TURN, THREE_EIGHTHS_TURN];
        let theirs = [0x3e46_a09e, 0x3e50_0000, 0x400f_6a7b, 0x4015_fdbd, 0x401c_463c, 0x4139_21fb];
        let special = [0.0, f64::MIN_POSITIVE, f64::INFINITY, f64::NAN];
        for end in [&ours[..], &theirs.map(|upper: u64| f64::from_bits(upper << 32)), &special].concat() {
            [end.next_down(), end, end.next_up()].into_iter().for_each(assert_in_any_company);
        }
    }
}
