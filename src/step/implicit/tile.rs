//! Matrices that act on vectors stored two numbers to a SIMD pair.

use crate::numeric::real::{Pair, spread};

/// A 2 × 2 piece of a matrix, by columns.
#[derive(Clone, Copy, Default)]
pub struct Tile([Pair; 2]);

impl Tile {
    /// The piece of `entry` that takes pair `column` to pair `row`.
    #[inline(never)]
    pub fn of(entry: &dyn Fn(usize, usize) -> f64, row: usize, column: usize) -> Self {
        Self([2 * column, 2 * column + 1].map(|j| Pair::from_array([entry(2 * row, j), entry(2 * row + 1, j)])))
    }

    #[inline(always)]
    pub fn times(&self, x: Pair) -> Pair {
        self.0[0] * spread(x, 0) + self.times_second(x)
    }

    /// The whole product, for a tile whose first column is zero.
    #[inline(always)]
    pub fn times_second(&self, x: Pair) -> Pair {
        self.0[1] * spread(x, 1)
    }
}

/// A row of at least one tile, times a vector.
#[inline(always)]
pub fn row_times(row: &[Tile], x: &[Pair]) -> Pair {
    plus_rest(row[0].times(x[0]), row, x)
}

/// Adds the products of all but the first tile.
#[inline(always)]
pub fn plus_rest(mut sum: Pair, row: &[Tile], x: &[Pair]) -> Pair {
    let x = &x[..row.len()];
    for column in 1..row.len() {
        sum += row[column].times(x[column]);
    }
    sum
}
