//! The step-size function g(y) of variable steps: a local time scale, to which the steps are in proportion.
//!
//! The page calls it the step rule, and its key in a link is `pace`.

use super::Problem;
use super::graph_system::GraphSystem;
use super::system::{Structure, System};
use super::traced::Traced;
use crate::compile::program::Program;
use crate::formula::function::Function::Sqrt;
use crate::formula::graph::Binary::{Add, Divide, Subtract};
use crate::formula::graph::{Graph, Node};
use crate::formula::symbol::{record, replay};
use std::cell::RefCell;
use std::f64::consts::TAU;
use std::rc::Rc;

/// The limit on the operations in f(y) times the dimension. Beyond it, the Jacobian takes too long to write out.
const MOST_JACOBIAN_WORK: usize = 400_000;
/// Up to this, deriving and compiling the function takes some milliseconds.
const QUICK_JACOBIAN_WORK: usize = 20_000;

/// A function that the user typed. Variable i of the graph is entry i of the state.
pub struct TypedStepSize {
    pub graph: Graph,
    pub g: Node,
}

/// A system and its step-size function, in one graph.
pub struct StepSizeFunction {
    graph: Graph,
    /// H, if the system is canonical.
    hamiltonian: Option<Node>,
    field: Vec<Node>,
    g: Node,
    start: Vec<f64>,
    /// The step and the system of the last call of [`Self::rescaled`], which the next method is likely to share.
    last_rescaled: RefCell<Option<(f64, Rc<dyn System>)>>,
}

impl Problem {
    /// The value of a typed g at a time `ahead` along the tangent at `y`, if that value is not positive and finite.
    pub fn bad_step_size(&self, y: &[f64], ahead: f64) -> Option<f64> {
        let typed = self.typed_step_size.as_ref()?;
        let there: Vec<f64> = y.iter().zip(self.field(y)).map(|(y, slope)| y + ahead * slope).collect();
        Some(typed.graph.limits_at(&there)[typed.g]).filter(|&g| !(g > 0.0 && g.is_finite()))
    }

    /// Whether a g is given, or the system is small enough for one to be derived.
    pub fn has_step_size_function(&self) -> bool {
        self.work_for_step_size() <= MOST_JACOBIAN_WORK
    }

    /// Whether that takes so little time that it can be done unasked.
    pub fn has_quick_step_size_function(&self) -> bool {
        self.work_for_step_size() <= QUICK_JACOBIAN_WORK
    }

    fn work_for_step_size(&self) -> usize {
        let is_given = self.typed_step_size.is_some() || self.spec.step_size.is_some();
        if is_given { 0 } else { Traced::new(&*self.system).graph.operations.len() * self.start.len() }
    }
}

impl StepSizeFunction {
    /// The typed function, or else the problem's own, or else one that is derived from the Jacobian.
    /// Only the last needs `period`, the characteristic period of the motion.
    pub fn of(problem: &Problem, period: &dyn Fn() -> f64) -> Self {
        let (graph, (formulas, given)) = record(problem.start.len(), |y| {
            let typed = problem.typed_step_size.as_ref().map(|typed| replay(&typed.graph, y)[typed.g]);
            (problem.system.trace(y), typed.or_else(|| Some(problem.spec.step_size?(problem, y))))
        });
        let Traced { mut graph, energy, field } = Traced::of((graph, formulas));
        let g = given.map_or_else(|| inverse_frequency(&mut graph, &field, problem, period()), |symbol| symbol.0);
        Self {
            graph,
            hamiltonian: energy.filter(|_| problem.system.is_canonical()),
            field,
            g,
            start: problem.start.clone(),
            last_rescaled: RefCell::default(),
        }
    }

    /// A program that computes g.
    pub fn program(&self) -> Program {
        Program::new(&self.graph, &[self.g])
    }

    /// A program that computes g and its rate of change along the motion, ∇g · y′.
    pub fn program_with_rate(&self) -> Program {
        let graph = &mut self.graph.clone();
        let gradient = graph.gradient(self.g, self.field.len());
        let rate = graph.dot(&gradient, &self.field);
        Program::new(graph, &[self.g, rate])
    }

    /// The system in Sundman's time s, with dt = g ds. Its clock counts t in ticks of h.
    ///
    /// In general that is y′ = g f(y). A canonical system gets the Hamiltonian K = g·(H − H₀) instead, which has the
    /// same orbits on H = H₀ and is canonical again.
    pub fn rescaled(&self, h: f64) -> Rc<dyn System> {
        let known = self.last_rescaled.take().filter(|&(step, _)| step == h);
        let system = known.map_or_else(|| Rc::new(self.newly_rescaled(h)) as Rc<dyn System>, |(_, system)| system);
        self.last_rescaled.replace(Some((h, system.clone())));
        system
    }

    fn newly_rescaled(&self, h: f64) -> GraphSystem {
        let (mut graph, &Self { hamiltonian, ref field, g, ref start, .. }) = (self.graph.clone(), self);
        let correction = hamiltonian.map(|energy| {
            let varying = graph.without_constant_terms(energy);
            // The run follows the orbit whose energy is this number, and near a collision H is a small difference.
            let at_start = graph.constant(graph.precise_value(varying, start));
            (graph.binary(Subtract, varying, at_start), graph.hamiltonian_field(g, start.len() / 2))
        });
        let mut rescaled = vec![];
        for (entry, &slope) in field.iter().enumerate() {
            let slowed = graph.multiply(g, slope);
            rescaled.push(match &correction {
                Some((excess, field_of_g)) => add_product(&mut graph, slowed, *excess, field_of_g[entry]),
                None => slowed,
            });
        }
        let ticks = graph.constant(1.0 / h);
        rescaled.push(graph.multiply(g, ticks));
        GraphSystem::new(graph, start.len(), rescaled, Structure::General)
    }
}

/// g = (ω⁴ + ω₀⁴)^(−1/4), where ω is a local frequency. The frequency ω₀ of the whole motion keeps g finite.
///
/// With n degrees of freedom, ω⁴ = ‖H_pp‖² ‖H_qq‖²/n + ‖H_qp‖⁴ in Frobenius norms. For equal masses that is the sum of
/// the fourth powers of the local frequencies. A system without momenta has only the last term, with f′ for H_qp.
fn inverse_frequency(graph: &mut Graph, field: &[Node], problem: &Problem, period: f64) -> Node {
    let (layout, dimension) = (problem.layout, field.len());
    let (coordinates, momenta) = (layout.coordinates(), dimension / 2);
    let add_squares = |graph: &mut Graph, sum: Node, row: &[Node]| {
        row[..coordinates].iter().fold(sum, |sum, &entry| add_product(graph, sum, entry, entry))
    };
    let [mut qq, mut qp, mut pp] = [graph.constant(0.0); 3];
    for i in 0..coordinates {
        let of_velocity = graph.gradient(field[i], dimension);
        if layout.has_momenta {
            let of_force = graph.gradient(field[momenta + i], dimension);
            qq = add_squares(graph, qq, &of_force);
        }
        qp = add_squares(graph, qp, &of_velocity);
        if layout.has_momenta {
            pp = add_squares(graph, pp, &of_velocity[momenta..]);
        }
    }
    let [one, inverse_count, floor] =
        [1.0, 1.0 / coordinates as f64, (TAU / period).powi(4)].map(|value| graph.constant(value));
    let mean_pp = graph.multiply(pp, inverse_count);
    let sum = add_product(graph, floor, mean_pp, qq);
    let fourth_power = add_product(graph, sum, qp, qp);
    let square = graph.call(Sqrt, fourth_power);
    let frequency = graph.call(Sqrt, square);
    graph.binary(Divide, one, frequency)
}

fn add_product(graph: &mut Graph, sum: Node, a: Node, b: Node) -> Node {
    let product = graph.multiply(a, b);
    graph.binary(Add, sum, product)
}
