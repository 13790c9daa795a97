//! Matrices that act on vectors stored two numbers to a SIMD pair.

use crate::numeric::real::{Pair, swapped};

/// A 2 × 2 piece of a matrix.
#[derive(Clone, Copy, Default)]
pub struct Tile {
    diagonal: Pair,
    cross: Pair,
}

impl Tile {
    /// The piece of `entry` that takes pair `column` to pair `row`.
    pub fn of(entry: &dyn Fn(usize, usize) -> f64, row: usize, column: usize) -> Self {
        let at = |i: usize, j: usize| entry(2 * row + i, 2 * column + j);
        Self { diagonal: Pair::from_array([at(0, 0), at(1, 1)]), cross: Pair::from_array([at(0, 1), at(1, 0)]) }
    }

    #[inline(always)]
    pub fn times(self, x: Pair) -> Pair {
        self.diagonal * x + self.cross * swapped(x)
    }
}

/// A row of at least one tile, times a vector.
#[inline(always)]
pub fn row_times(row: &[Tile], x: &[Pair]) -> Pair {
    let mut sum = row[0].times(x[0]);
    for (tile, &x) in row[1..].iter().zip(&x[1..]) {
        sum += tile.times(x);
    }
    sum
}
