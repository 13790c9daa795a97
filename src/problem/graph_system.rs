//! A system whose equations are a formula graph: one that was typed, derived from another, or recorded from symbols.

use super::system::{Energy, Formulas, Singularity, Structure, System, canonical_gradient};
use super::traced::{Traced, paired_form};
use crate::compile::program::Program;
use crate::formula::graph::{Graph, Node};
use crate::formula::symbol::{Symbol, record, replay};
use crate::numeric::real::{Pair, map_states};

pub struct GraphSystem {
    graph: Graph,
    dimension: usize,
    structure: Structure,
    energy: Option<GraphEnergy>,
    has_unknown_potential: bool,
    velocity: Program,
    force: Program,
    field: Program,
    paired: Program,
}

struct GraphEnergy {
    whole: Program,
    /// The energy without its constant terms, which would only round its changes away.
    varying: Program,
    /// A canonical system has none, because its field is the gradient rearranged.
    gradient: Option<Program>,
}

impl GraphSystem {
    /// Hamilton's equations for the H that is the node `energy`. The graph's first variables are all q and then all p.
    pub fn canonical(mut graph: Graph, energy: Node, dof: usize) -> Self {
        let field = graph.hamiltonian_field(energy, dof);
        let structure = structure(&graph, &field[..dof], &field[dof..]);
        let mut system = Self::new(graph, 2 * dof, field, structure);
        system.energy = Some(GraphEnergy::new(&mut system.graph, energy, None));
        system
    }

    /// Any system y′ = f(y), from code that computes its formulas on symbols.
    pub fn recorded(dimension: usize, formulas: impl FnOnce(&[Symbol]) -> Formulas) -> Self {
        let Traced { graph, energy, field } = Traced::of(record(dimension, formulas));
        Self::new(graph, dimension, field, Structure::General).with_invariant(energy)
    }

    /// A system whose state is its positions and then their velocities.
    pub fn second_order(graph: Graph, field: Vec<Node>) -> Self {
        let (velocity, acceleration) = field.split_at(field.len() / 2);
        let structure = structure(&graph, velocity, acceleration);
        Self::new(graph, field.len(), field, structure)
    }

    /// Gives it a node of its graph for an invariant, whose change is then measured in place of the energy's.
    pub fn with_invariant(mut self, invariant: Option<Node>) -> Self {
        self.energy = invariant.map(|invariant| {
            let gradient = self.graph.gradient(invariant, self.dimension);
            GraphEnergy::new(&mut self.graph, invariant, Some(&gradient))
        });
        self
    }

    /// Declares that its force is minus the gradient of some potential.
    pub fn with_unknown_potential(self) -> Self {
        Self { has_unknown_potential: true, ..self }
    }

    /// A system with no energy. The field may end with a clock's rate: see [`System::has_clock`].
    pub fn new(mut graph: Graph, dimension: usize, field: Vec<Node>, structure: Structure) -> Self {
        let (velocity, force) = (field[..dimension / 2].to_vec(), field[dimension / 2..dimension].to_vec());
        let paired = paired_form(&mut graph, &structure, &field);
        let [velocity, force, field, paired] =
            [velocity, force, field, paired].map(|outputs| Program::new(&graph, &outputs));
        Self { graph, dimension, structure, energy: None, has_unknown_potential: false, velocity, force, field, paired }
    }

    fn graph_energy(&self) -> &GraphEnergy {
        self.energy.as_ref().expect("`System::energy` hands out only a system that has one")
    }
}

impl GraphEnergy {
    fn new(graph: &mut Graph, energy: Node, gradient: Option<&[Node]>) -> Self {
        let varying = graph.without_constant_terms(energy);
        let [whole, varying] = [energy, varying].map(|node| Program::new(graph, &[node]));
        Self { whole, varying, gradient: gradient.map(|nodes| Program::new(graph, nodes)) }
    }
}

/// The equations separate when no velocity depends on a position, and no force on a momentum.
fn structure(graph: &Graph, velocity: &[Node], force: &[Node]) -> Structure {
    let positions = (1u128 << force.len()) - 1;
    let depends = |nodes: &[Node], on: u128| nodes.iter().any(|&node| graph.variables[node] & on != 0);
    if depends(velocity, positions) || depends(force, !positions) {
        return Structure::General;
    }
    let factors = graph.linear_factors();
    let inverse_mass = |(i, &node): (usize, &Node)| {
        factors[node].filter(|factor| factor.is_normal() && graph.variables[node] == 1 << (force.len() + i))
    };
    let inverse_masses: Option<Vec<f64>> = velocity.iter().enumerate().map(inverse_mass).collect();
    inverse_masses.map_or(Structure::Separable, |inverse_masses| Structure::Mechanical { inverse_masses })
}

impl System for GraphSystem {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn structure(&self) -> Structure {
        self.structure.clone()
    }

    fn energy(&self) -> Option<&dyn Energy> {
        self.energy.is_some().then_some(self)
    }

    fn is_canonical(&self) -> bool {
        self.has_unknown_potential || self.energy.as_ref().is_some_and(|energy| energy.gradient.is_none())
    }

    fn has_unknown_potential(&self) -> bool {
        self.has_unknown_potential
    }

    fn velocity(&self, y: &[f64], out: &mut [f64]) {
        self.velocity.run(y, out);
    }

    fn force(&self, y: &[f64], out: &mut [f64]) {
        self.force.run(y, out);
    }

    fn field(&self, y: &[f64], out: &mut [f64]) {
        self.field.run(y, out);
    }

    fn paired(&self, x: &[Pair], out: &mut [Pair]) {
        self.paired.run_paired(x, out);
    }

    fn trace(&self, y: &[Symbol]) -> Formulas {
        let symbols = replay(&self.graph, y);
        Formulas {
            energy: self.energy.as_ref().map(|energy| symbols[energy.whole.outputs[0]]),
            field: self.field.outputs.iter().map(|&node| symbols[node]).collect(),
        }
    }

    fn has_clock(&self) -> bool {
        self.field.outputs.len() > self.dimension
    }

    fn operations(&self) -> usize {
        self.field.steps.len()
    }

    fn takes_limits(&self) -> bool {
        true
    }

    fn singularity_between(&self, from: &[f64], to: &[f64]) -> Option<Singularity> {
        // The poles of a canonical field are those of H, which has fewer divisors to search.
        let last_node = match &self.energy {
            Some(energy) if self.is_canonical() => energy.whole.outputs[0],
            _ => *self.field.outputs.iter().max()?,
        };
        let pole = self.graph.collision_between(last_node, from, to);
        let fault = || {
            let mut field = vec![0.0; to.len()];
            self.field(to, &mut field);
            let is_finite = field.into_iter().chain(self.energy().map(|energy| energy.at(to))).all(f64::is_finite);
            if is_finite { None } else { self.graph.fault_at(to) }
        };
        pole.or_else(fault).map(Singularity)
    }
}

impl Energy for GraphSystem {
    fn at(&self, y: &[f64]) -> f64 {
        let mut energy = [0.0];
        self.graph_energy().whole.run(y, &mut energy);
        energy[0]
    }

    fn at_each(&self, states: &[f64], out: &mut [f64]) {
        let varying = &self.graph_energy().varying;
        map_states(
            states,
            &mut vec![Pair::ZERO; self.dimension],
            out,
            #[inline(always)]
            |_, y| {
                let mut energy = [Pair::ZERO];
                varying.run_paired(y, &mut energy);
                energy[0]
            },
        );
    }

    fn gradient(&self, y: &[f64], out: &mut [f64]) {
        match &self.graph_energy().gradient {
            Some(gradient) => gradient.run(y, out),
            None => canonical_gradient(self, y, out),
        }
    }

    fn largest_term(&self, y: &[f64]) -> f64 {
        self.graph.largest_term(self.graph_energy().varying.outputs[0], y)
    }
}
