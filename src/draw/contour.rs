//! Level curves of a function sampled on a grid, by marching squares.

use super::Point;
pub use super::geometry::Rect;
use super::geometry::between;

pub struct Grid {
    pub area: Rect,
    /// Samples along each side.
    pub side: usize,
    /// Row after row, from the bottom.
    pub values: Vec<f64>,
}

impl Grid {
    pub fn empty(area: Rect, side: usize) -> Self {
        Self { area, side, values: Vec::new() }
    }

    pub fn point(&self, index: usize) -> Point {
        let shares = [index % self.side, index / self.side].map(|step| step as f64 / (self.side - 1) as f64);
        [0, 1].map(|i| self.area.low[i] + shares[i] * self.area.size()[i])
    }

    pub fn sampled(area: Rect, side: usize, function: &dyn Fn(Point) -> f64) -> Self {
        let empty = Self::empty(area, side);
        Self { values: (0..side * side).map(|index| function(empty.point(index))).collect(), ..empty }
    }

    /// Closed loops round the places below `level`, all turning the same way. The outermost samples count as above it,
    /// so the grid should reach a little beyond what is shown.
    pub fn loops(&self, level: f64) -> Vec<Vec<Point>> {
        let side = self.side;
        let inner = |step: usize| step > 0 && step < side - 1;
        let below = |index: usize| self.values[index] < level && inner(index % side) && inner(index / side);
        // Edge 2i runs right from sample i, and edge 2i + 1 runs up.
        let mut next: Vec<Option<usize>> = vec![None; 2 * side * side];
        for corner in (0..side * (side - 1)).filter(|corner| corner % side < side - 1) {
            let inside = [corner, corner + 1, corner + side + 1, corner + side].map(below);
            let edges = [2 * corner, 2 * corner + 3, 2 * (corner + side), 2 * corner + 1];
            for exit in (0..4).filter(|&k| inside[k] && !inside[(k + 1) % 4]) {
                next[edges[exit]] =
                    (1..4).map(|turn| (exit + turn) % 4).find(|&k| inside[(k + 1) % 4]).map(|k| edges[k]);
            }
        }
        let crossing = |edge: usize| {
            let (from, to) = (edge / 2, edge / 2 + if edge.is_multiple_of(2) { 1 } else { side });
            let share = (level - self.values[from]) / (self.values[to] - self.values[from]);
            between(self.point(from), self.point(to), if (0.0..=1.0).contains(&share) { share } else { 0.5 })
        };
        let follow = |start: usize| {
            next[start]?;
            Some(std::iter::successors(Some(start), |&edge| next[edge].take()).map(crossing).collect())
        };
        (0..2 * side * side).filter_map(follow).collect()
    }
}
