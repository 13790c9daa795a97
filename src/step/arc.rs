//! A method's own polynomial between two steps.
//!
//! The fast steppers keep no stage values, so a step that is to be drawn is solved again.

use super::implicit::StageSolver;
use crate::method::{Method, Rule};
use crate::numeric::polynomial::lagrange;
use crate::problem::system::System;
use std::rc::Rc;

pub struct Arcs {
    solver: StageSolver,
    /// The stages that, with the step's start, determine the polynomial.
    stages: Vec<usize>,
    /// 0, then their nodes.
    nodes: Vec<f64>,
}

impl Arcs {
    /// `None` for a method that has no polynomial.
    pub fn new(method: &Method, system: &Rc<dyn System>, h: f64) -> Option<Self> {
        let (Rule::RungeKutta(tableau), Some(degree)) = (&method.rule, method.degree) else { return None };
        let stages: Vec<usize> = (1..=degree).map(|i| (i * tableau.stages()).div_ceil(degree) - 1).collect();
        let all_nodes = tableau.nodes();
        let nodes = std::iter::once(0.0).chain(stages.iter().map(|&stage| all_nodes[stage])).collect();
        Some(Self { solver: StageSolver::new(tableau, system, h), stages, nodes })
    }

    /// The solution at the given shares of a step of `ticks` · h from `y`.
    pub fn at(&mut self, y: &[f64], ticks: f64, shares: &[f64]) -> Option<Vec<Vec<f64>>> {
        let mut values = self.solver.stage_values(y, ticks, &self.stages)?;
        values.insert(0, y.to_vec());
        let interpolated = |&share: &f64| {
            let weights: Vec<f64> = (0..values.len()).map(|j| lagrange(&self.nodes, j, share)).collect();
            (0..y.len()).map(|entry| weights.iter().zip(&values).map(|(w, value)| w * value[entry]).sum()).collect()
        };
        Some(shares.iter().map(interpolated).collect())
    }
}
