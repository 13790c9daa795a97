//! Guesses a step's slopes from those of earlier steps. A good guess makes one sweep enough.

use super::tile::Tile;
use crate::numeric::polynomial::lagrange;
use crate::numeric::real::{Pair, lane_sum};

const DEPTH: usize = 8;
const SLOTS: usize = DEPTH + 1;

/// Weights for the last steps, oldest first. Each rule is exact for the solutions of a recurrence, with z one step back.
const RULES: [[f64; DEPTH]; 6] = [
    // (1 − z)ᵏ: polynomials of degree 0, 2, 4 and 7.
    [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
    [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, -3.0, 3.0],
    [0.0, 0.0, 0.0, 1.0, -5.0, 10.0, -10.0, 5.0],
    [-1.0, 8.0, -28.0, 56.0, -70.0, 56.0, -28.0, 8.0],
    // (1 − z)⁶(1 + z + z²) and (1 − z)⁷(1 + z) allow for a general linear method's ripple of period 3 or 2.
    [-1.0, 5.0, -10.0, 11.0, -10.0, 11.0, -10.0, 5.0],
    [1.0, -6.0, 14.0, -14.0, 0.0, 14.0, -14.0, 6.0],
];

pub struct Predictor {
    /// For each coordinate and pair of stages, a ring of past slopes. It is written twice over, so that any run of
    /// steps can be read without wrapping.
    history: Vec<[Pair; 2 * SLOTS]>,
    newest: usize,
    weights: [Pair; DEPTH],
    /// Continues the polynomial through the last step's own stages, which suits long steps of high order.
    continuation: Vec<Tile>,
    continues: bool,
    pairs: usize,
}

impl Predictor {
    pub fn new(coordinates: usize, pairs: usize, nodes: &[f64], weights: &[f64]) -> Self {
        let history = vec![[Pair::ZERO; 2 * SLOTS]; coordinates * pairs];
        let continuation = continuation(pairs, nodes, weights);
        Self { history, newest: 0, weights: RULES[0].map(Pair::splat), continuation, continues: false, pairs }
    }

    pub fn forget(&mut self) {
        self.history.fill([Pair::ZERO; 2 * SLOTS]);
        self.hold();
    }

    /// Guesses the last step's slopes, until the next review.
    pub fn hold(&mut self) {
        (self.weights, self.continues) = (RULES[0].map(Pair::splat), false);
    }

    /// `pairs` is the stepper's own count, which the compiler may know.
    #[inline(always)]
    pub fn guess(&self, coordinate: usize, pair: usize, pairs: usize) -> Pair {
        if pairs > 1 && self.continues {
            return self.continued(coordinate, pair, pairs, self.newest);
        }
        extrapolated(&self.weights, &self.history[coordinate * pairs + pair][self.newest.min(DEPTH) + 2..])
    }

    #[inline(always)]
    fn continued(&self, coordinate: usize, pair: usize, pairs: usize, slot: usize) -> Pair {
        let (row, rings) = (&self.continuation[pair * pairs..][..pairs], &self.history[coordinate * pairs..][..pairs]);
        row.iter().zip(rings).fold(Pair::ZERO, |sum, (tile, ring)| sum + tile.times(ring[slot]))
    }

    #[inline(always)]
    pub fn begin_record(&mut self) {
        self.newest = if self.newest >= DEPTH { 0 } else { self.newest + 1 };
    }

    #[inline(always)]
    pub fn record(&mut self, ring: usize, slopes: Pair) {
        let (ring, slot) = (&mut self.history[ring], self.newest.min(DEPTH));
        (ring[slot], ring[slot + SLOTS]) = (slopes, slopes);
    }

    /// Adopts the rule that would have guessed the newest step best.
    #[inline(never)]
    pub fn review(&mut self) {
        let miss = |guess: &dyn Fn(usize) -> Pair| {
            let misses = self.history.iter().enumerate().map(|(index, ring)| (guess(index) - ring[self.newest]).abs());
            lane_sum(misses.fold(Pair::ZERO, |sum, miss| sum + miss))
        };
        let (mut least, mut best) = (f64::INFINITY, self.weights);
        for weights in RULES.map(|rule| rule.map(Pair::splat)) {
            let miss = miss(&|index| extrapolated(&weights, &self.history[index][self.newest + 1..]));
            if miss < least {
                (least, best) = (miss, weights);
            }
        }
        let continued = |index| self.continued(index / self.pairs, index % self.pairs, self.pairs, self.newest + DEPTH);
        (self.continues, self.weights) = (!self.continuation.is_empty() && miss(&continued) < least, best);
    }
}

/// The newest slope comes last, as the others are ready long before it.
#[inline(always)]
fn extrapolated(weights: &[Pair; DEPTH], past: &[Pair]) -> Pair {
    let term = |m: usize| weights[m] * past[..DEPTH][m];
    ((term(0) + term(1)) + (term(2) + term(3))) + ((term(4) + term(5)) + term(6)) + term(7)
}

/// Empty where the nodes are unknown, too few, or not distinct.
fn continuation(pairs: usize, nodes: &[f64], weights: &[f64]) -> Vec<Tile> {
    if pairs == 1 || nodes.is_empty() || nodes.windows(2).any(|next| next[1] - next[0] < 1e-3) {
        return vec![];
    }
    // More than eight nodes would only amplify round-off.
    let count = nodes.len().min(8);
    let used: Vec<usize> = (0..count).map(|m| m * (nodes.len() - 1) / (count - 1)).collect();
    let used_nodes: Vec<f64> = used.iter().map(|&j| nodes[j]).collect();
    let entry = |i: usize, j: usize| match (nodes.get(i), used.iter().position(|&stage| stage == j)) {
        (Some(node), Some(m)) => weights[i] / weights[j] * lagrange(&used_nodes, m, 1.0 + node),
        _ => 0.0,
    };
    (0..pairs * pairs).map(|index| Tile::of(&entry, index / pairs, index % pairs)).collect()
}
