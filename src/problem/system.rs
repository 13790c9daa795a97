//! A system of ordinary differential equations y′ = f(y), of any dimension.
//!
//! The vector field is all that a system must have. An energy, a canonical form and masses are optional, and
//! [`Capability`](super::Capability) names them for the methods, charts and studies that need them.

use crate::formula::symbol::Symbol;
use crate::numeric::real::Pair;
use std::rc::Rc;

/// How far the equations separate. The first two variants have a state that is all q and then all p.
#[derive(Clone, Debug, PartialEq)]
pub enum Structure {
    /// q′ = p/m and p′ = F(q), so the stage equations can be solved for the positions alone.
    Mechanical {
        inverse_masses: Vec<f64>,
    },
    /// q′ depends only on p, and p′ only on q, as for H = T(p) + V(q).
    Separable,
    General,
}

/// What a system computes from a state of symbols. [`Traced`](super::traced::Traced) makes a graph of it.
pub struct Formulas {
    pub energy: Option<Symbol>,
    pub field: Vec<Symbol>,
}

/// A place where the equations have no value. The text names it, as in “a collision with the Moon”.
#[derive(Clone, Debug, PartialEq)]
pub struct Singularity(pub String);

pub trait System {
    /// The number of entries in a state.
    fn dimension(&self) -> usize;

    /// Writes f(y) into `out`.
    fn field(&self, y: &[f64], out: &mut [f64]);

    /// Evaluates two points at once: q ↦ q″ if the structure is mechanical, and otherwise y ↦ f(y).
    fn paired(&self, x: &[Pair], out: &mut [Pair]);

    /// Runs the equations on symbols, so that they can be differentiated and compiled.
    fn trace(&self, y: &[Symbol]) -> Formulas;

    fn structure(&self) -> Structure {
        Structure::General
    }

    /// The invariant that is measured at every step, if the system has one.
    fn energy(&self) -> Option<&dyn Energy> {
        None
    }

    /// Whether the equations are Hamilton's: q′ = ∂H/∂p and p′ = −∂H/∂q, with the energy, if any, for H.
    fn is_canonical(&self) -> bool {
        false
    }

    /// Whether the force is minus the gradient of a potential for which there is no formula. Such a system is canonical,
    /// and changes of its energy are found from the [work](super::work).
    fn has_unknown_potential(&self) -> bool {
        false
    }

    /// Writes q′, the first half of f(y). Splitting methods call this, so a system that separates should be quicker.
    fn velocity(&self, y: &[f64], out: &mut [f64]) {
        out.copy_from_slice(&field_at(self, y)[..y.len() / 2]);
    }

    /// Writes p′, the second half of f(y).
    fn force(&self, y: &[f64], out: &mut [f64]) {
        out.copy_from_slice(&field_at(self, y)[y.len() / 2..]);
    }

    /// Whether f(y) has one entry more than y. That entry is the rate of a clock, which counts the ticks of the steps
    /// and acts on nothing. Only a system in Sundman's time has one.
    fn has_clock(&self) -> bool {
        false
    }

    /// Whether [`Self::field`] may find a finite limit where the traced formula, in doubles, gives none.
    fn takes_limits(&self) -> bool {
        false
    }

    /// Roughly the arithmetic in one evaluation. It is that of n bodies, unless the system knows better.
    fn operations(&self) -> usize {
        self.dimension().pow(2)
    }

    /// The singularity that lies on the straight path between two states, if there is one.
    fn singularity_between(&self, _from: &[f64], _to: &[f64]) -> Option<Singularity> {
        None
    }
}

/// A function of the state that the true motion keeps constant. For a Hamiltonian system it is H.
pub trait Energy {
    fn at(&self, y: &[f64]) -> f64;

    /// Evaluates a block of states, one after another. A constant term may be left out, since only changes are wanted.
    fn at_each(&self, states: &[f64], out: &mut [f64]);

    fn gradient(&self, y: &[f64], out: &mut [f64]);

    /// The size of the terms that cancel when [`Self::at_each`] is computed at `y`.
    fn largest_term(&self, y: &[f64]) -> f64 {
        self.at(y).abs()
    }
}

fn field_at(system: &(impl System + ?Sized), y: &[f64]) -> Vec<f64> {
    let mut field = vec![0.0; y.len()];
    system.field(y, &mut field);
    field
}

/// Writes ∇H for a canonical system, whose field holds the same numbers: ∇H = (−p′, q′).
pub fn canonical_gradient(system: &dyn System, y: &[f64], out: &mut [f64]) {
    system.field(y, out);
    let (by_q, by_p) = out.split_at_mut(y.len() / 2);
    by_q.swap_with_slice(by_p);
    by_q.iter_mut().for_each(|slope| *slope = -*slope);
}

/// A solution in closed form, sampled at the times tick · h.
/// The product is never rounded: at t = 10⁷ that alone would cost nine digits.
pub trait Exact {
    fn state(&mut self, tick: f64, out: &mut [f64]);

    /// The squared distance of each of a block of states from the solution.
    fn squared_errors(&mut self, ticks: &[f64], states: &[f64], out: &mut [f64]);
}

/// A system with its structure hidden, so that an implicit method solves for whole states and not for positions alone.
pub struct Unstructured(pub Rc<dyn System>);

impl System for Unstructured {
    fn operations(&self) -> usize {
        self.0.operations()
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn field(&self, y: &[f64], out: &mut [f64]) {
        self.0.field(y, out);
    }

    fn trace(&self, y: &[Symbol]) -> Formulas {
        self.0.trace(y)
    }

    fn paired(&self, y: &[Pair], out: &mut [Pair]) {
        let [first, second] =
            [0, 1].map(|lane| field_at(self, &y.iter().map(|pair| pair.to_array()[lane]).collect::<Vec<_>>()));
        out.iter_mut().zip(first.into_iter().zip(second)).for_each(|(out, (a, b))| *out = Pair::from_array([a, b]));
    }
}
