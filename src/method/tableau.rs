//! A Runge–Kutta method's coefficients, and the properties that can be read from them.

use super::general_linear::GeneralLinear;
use crate::numeric::dot;

/// By rows.
pub type Matrix = Vec<Vec<f64>>;

pub fn matrix(rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> f64) -> Matrix {
    (0..rows).map(|i| (0..columns).map(|j| entry(i, j)).collect()).collect()
}

pub fn product(a: &Matrix, b: &Matrix) -> Matrix {
    matrix(a.len(), b[0].len(), &|i, j| a[i].iter().zip(b).map(|(entry, row)| entry * row[j]).sum())
}

/// A condition on coefficients counts as met within this, which allows for rounding and no more.
pub const ROUNDING: f64 = 1e-12;
pub const HIGHEST_ORDER_CHECKED: usize = 8;

/// Yᵢ = yₙ + h Σⱼ aᵢⱼ f(Yⱼ), and yₙ₊₁ = yₙ + h Σᵢ bᵢ f(Yᵢ).
#[derive(Clone, Debug, PartialEq)]
pub struct Tableau {
    pub a: Matrix,
    pub b: Vec<f64>,
}

impl Tableau {
    /// Short rows are filled with zeros.
    pub fn new(rows: &[&[f64]], b: &[f64]) -> Self {
        Self { a: matrix(b.len(), b.len(), &|i, j| rows[i].get(j).copied().unwrap_or(0.0)), b: b.to_vec() }
    }

    pub fn stages(&self) -> usize {
        self.b.len()
    }

    /// The nodes c.
    pub fn nodes(&self) -> Vec<f64> {
        self.a.iter().map(|row| row.iter().sum()).collect()
    }

    fn holds_for_all(&self, residual: &dyn Fn(usize, usize) -> f64) -> bool {
        (0..self.stages()).all(|i| (0..self.stages()).all(|j| residual(i, j).abs() < ROUNDING))
    }

    pub fn is_explicit(&self) -> bool {
        self.a.iter().enumerate().all(|(i, row)| row[i..].iter().all(|&entry| entry == 0.0))
    }

    /// bᵢaᵢⱼ + bⱼaⱼᵢ = bᵢbⱼ.
    pub fn is_symplectic(&self) -> bool {
        let Self { a, b } = self;
        self.holds_for_all(&|i, j| b[i] * a[i][j] + b[j] * a[j][i] - b[i] * b[j])
    }

    /// The method run backward is itself, with the stages in reverse order or in reverse order of their nodes.
    pub fn is_symmetric(&self) -> bool {
        let (Self { a, b }, nodes, last) = (self, self.nodes(), self.stages() - 1);
        let rank = |i: usize| (0..=last).filter(|&j| (nodes[j], j) < (nodes[i], i)).count();
        let by_node = |i: usize| (0..=last).find(|&j| rank(j) == last - rank(i)).unwrap_or(i);
        let mirrors: [&dyn Fn(usize) -> usize; 2] = [&|i| last - i, &by_node];
        mirrors.iter().any(|mirror| self.holds_for_all(&|i, j| a[mirror(i)][mirror(j)] + a[i][j] - b[j]))
    }

    /// The highest order, up to 8, whose conditions b·Φ(t) = 1/γ(t) all hold, one for each rooted tree t.
    pub fn order(&self, tolerance: f64) -> usize {
        struct Tree {
            order: usize,
            density: f64,
            weights: Vec<f64>,
            /// The index of its last subtree. Grafting only later ones makes each tree once.
            last_branch: usize,
        }
        let mut trees = vec![Tree { order: 1, density: 1.0, weights: vec![1.0; self.stages()], last_branch: 0 }];
        for order in 1..=HIGHEST_ORDER_CHECKED {
            let mut grown = Vec::new();
            for trunk in &trees {
                for (index, branch) in trees.iter().enumerate().skip(trunk.last_branch) {
                    if trunk.order + branch.order == order {
                        let weights = self.a.iter().zip(&trunk.weights).map(|(row, w)| w * dot(row, &branch.weights));
                        let density = trunk.density / trunk.order as f64 * branch.density * order as f64;
                        grown.push(Tree { order, density, weights: weights.collect(), last_branch: index });
                    }
                }
            }
            trees.append(&mut grown);
            let holds =
                |tree: &Tree| (dot(&self.b, &tree.weights) * tree.density - 1.0).abs() <= tolerance * order as f64;
            if !trees.iter().filter(|tree| tree.order == order).all(holds) {
                return order - 1;
            }
        }
        HIGHEST_ORDER_CHECKED
    }

    /// The same method, as a general linear method with one input.
    pub fn general_linear(&self) -> GeneralLinear {
        let u = vec![vec![1.0]; self.stages()];
        GeneralLinear {
            a: self.a.clone(),
            u,
            b: vec![self.b.clone()],
            v: vec![vec![1.0]],
            start_a: vec![],
            start_weights: vec![],
        }
    }
}
