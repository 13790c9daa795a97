//! Explicit Runge–Kutta steps.

use super::{Options, Stepper, Taken};
use crate::method::tableau::{Matrix, Tableau};
use crate::numeric::accumulate;
use crate::problem::system::System;
use std::rc::Rc;

/// The slopes kᵢ = f(y + h Σⱼ aᵢⱼ kⱼ) of one step.
pub struct Slopes {
    system: Rc<dyn System>,
    a: Matrix,
    pub k: Matrix,
    stage: Vec<f64>,
}

impl Slopes {
    pub fn new(a: &Matrix, system: &Rc<dyn System>) -> Self {
        let stage = vec![0.0; 2 * system.dof()];
        Self { system: system.clone(), a: a.clone(), k: vec![stage.clone(); a.len()], stage }
    }

    /// Evaluates the stages from `first` on.
    pub fn evaluate(&mut self, y: &[f64], h: f64, first: usize) {
        for i in first..self.a.len() {
            let (earlier, rest) = self.k.split_at_mut(i);
            for (entry, (stage, y)) in self.stage.iter_mut().zip(y).enumerate() {
                *stage = y + h * combination(&self.a[i], earlier, entry);
            }
            self.system.field(&self.stage, &mut rest[0]);
        }
    }

    /// One entry of Σⱼ weightsⱼ kⱼ.
    #[inline(always)]
    pub fn combined(&self, weights: &[f64], entry: usize) -> f64 {
        combination(weights, &self.k, entry)
    }
}

#[inline(always)]
fn combination(weights: &[f64], k: &[Vec<f64>], entry: usize) -> f64 {
    weights.iter().zip(k).map(|(weight, k)| weight * k[entry]).sum()
}

pub struct Explicit {
    slopes: Slopes,
    b: Vec<f64>,
    h: f64,
    stretch: f64,
    compensated: bool,
    y: Vec<f64>,
    lost: Vec<f64>,
    evaluations: u64,
}

impl Explicit {
    pub fn new(tableau: &Tableau, system: &Rc<dyn System>, h: f64, options: Options) -> Self {
        let (slopes, b) = (Slopes::new(&tableau.a, system), tableau.b.clone());
        Self { slopes, b, h, stretch: 1.0, compensated: options.compensated, y: vec![], lost: vec![], evaluations: 0 }
    }
}

impl Stepper for Explicit {
    fn start(&mut self, y: &[f64]) {
        (self.y, self.lost, self.evaluations) = (y.to_vec(), vec![0.0; y.len()], 0);
    }

    fn stretch(&mut self, factor: f64) {
        self.stretch = factor;
    }

    fn fill(&mut self, states: &mut [f64], evaluations: &mut [u64]) -> Taken {
        let h = self.h * self.stretch;
        for (state, count) in states.chunks_exact_mut(self.y.len()).zip(&mut *evaluations) {
            self.slopes.evaluate(&self.y, h, 0);
            for (entry, ((y, lost), out)) in self.y.iter_mut().zip(&mut self.lost).zip(state).enumerate() {
                accumulate(y, lost, h * self.slopes.combined(&self.b, entry), self.compensated);
                *out = *y;
            }
            self.evaluations += self.b.len() as u64;
            *count = self.evaluations;
        }
        (evaluations.len(), Ok(()))
    }
}
