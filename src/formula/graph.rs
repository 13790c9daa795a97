//! An expression graph: a list of operations, each of which acts on earlier results. Common subexpressions are stored
//! once, and constants are folded.

use super::function::{BinaryFunction, Function};
use super::syntax::Syntax;
use crate::numeric::real::Real;
use rustc_hash::FxHashMap;

/// Powers up to this are computed by repeated squaring, whose rounding error grows with the exponent. Others use `pow`.
const MAX_SMALL_EXPONENT: f64 = 64.0;
/// A set of variables is a bit mask of this width. It is enough for the largest state together with a tangent vector.
pub const MAX_VARIABLES: usize = u128::BITS as usize;

/// The position of an operation in its graph.
pub type Node = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Call(BinaryFunction),
}

impl Binary {
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a / b,
            Binary::Power => libm::pow(a, b),
            Binary::Call(function) => function.code()(a, b),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// The number is kept as its bits, so that it can be hashed.
    Constant(u64),
    /// An entry of the state (q, p).
    Variable(usize),
    Negate(Node),
    Call(Function, Node),
    Binary(Binary, Node, Node),
}

impl Operation {
    pub fn operands(self) -> impl Iterator<Item = Node> {
        let operands = match self {
            Operation::Constant(_) | Operation::Variable(_) => [None, None],
            Operation::Negate(a) | Operation::Call(_, a) => [Some(a), None],
            Operation::Binary(_, a, b) => [Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }

    pub fn evaluate(self, variable: impl Fn(usize) -> f64, earlier: &[f64]) -> f64 {
        match self {
            Operation::Constant(bits) => f64::from_bits(bits),
            Operation::Variable(index) => variable(index),
            Operation::Negate(a) => -earlier[a],
            Operation::Call(function, a) => earlier[a].map(function.code()),
            Operation::Binary(binary, a, b) => binary.apply(earlier[a], earlier[b]),
        }
    }
}

#[derive(Default, Clone)]
pub struct Graph {
    pub operations: Vec<Operation>,
    /// For each node, this mask has a bit for each variable that the node depends on.
    pub variables: Vec<u128>,
    known: FxHashMap<Operation, Node>,
}

impl Graph {
    fn push(&mut self, operation: Operation) -> Node {
        *self.known.entry(operation).or_insert_with(|| {
            let own = if let Operation::Variable(index) = operation { 1 << index } else { 0 };
            self.variables.push(operation.operands().fold(own, |set, operand| set | self.variables[operand]));
            self.operations.push(operation);
            self.operations.len() - 1
        })
    }

    /// Forgets all but the first `size` nodes.
    pub fn truncate(&mut self, size: usize) {
        self.operations.truncate(size);
        self.variables.truncate(size);
        self.known.retain(|_, node| *node < size);
    }

    pub fn constant(&mut self, value: f64) -> Node {
        self.push(Operation::Constant(value.to_bits()))
    }

    pub fn variable(&mut self, index: usize) -> Node {
        self.push(Operation::Variable(index))
    }

    /// The node's value, if it is constant.
    pub fn value(&self, node: Node) -> Option<f64> {
        if let Operation::Constant(bits) = self.operations[node] { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn negate(&mut self, a: Node) -> Node {
        match self.operations[a] {
            Operation::Constant(bits) => self.constant(-f64::from_bits(bits)),
            Operation::Negate(inner) => inner,
            _ => self.push(Operation::Negate(a)),
        }
    }

    pub fn call(&mut self, function: Function, a: Node) -> Node {
        match self.value(a) {
            Some(value) => self.constant(function.code()(value)),
            None => self.push(Operation::Call(function, a)),
        }
    }

    pub fn binary(&mut self, binary: Binary, a: Node, b: Node) -> Node {
        use Binary::*;
        match (binary, self.value(a), self.value(b)) {
            (_, Some(x), Some(y)) => self.constant(binary.apply(x, y)),
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide, _, Some(1.0)) | (Multiply, Some(0.0), _) => a,
            (Add, Some(0.0), _) | (Multiply, Some(1.0), _) | (Multiply, _, Some(0.0)) => b,
            (Multiply, Some(-1.0), _) => self.negate(b),
            (Power, _, Some(exponent)) if exponent.abs() <= MAX_SMALL_EXPONENT && (2.0 * exponent).fract() == 0.0 => {
                self.small_power(a, exponent)
            }
            (Power, Some(std::f64::consts::E), _) => self.call(Function::Exp, b),
            _ => self.push(Operation::Binary(binary, a, b)),
        }
    }

    pub fn multiply(&mut self, a: Node, b: Node) -> Node {
        self.binary(Binary::Multiply, a, b)
    }

    /// Σ aᵢbᵢ.
    pub fn dot(&mut self, a: &[Node], b: &[Node]) -> Node {
        a.iter().zip(b).fold(self.constant(0.0), |sum, (&a, &b)| {
            let product = self.multiply(a, b);
            self.binary(Binary::Add, sum, product)
        })
    }

    /// Σ cᵢaᵢ.
    pub fn combination(&mut self, coefficients: &[f64], nodes: &[Node]) -> Node {
        let constants: Vec<Node> = coefficients.iter().map(|&coefficient| self.constant(coefficient)).collect();
        self.dot(&constants, nodes)
    }

    /// Computes a whole or half power by repeated squaring and a square root, which is many times faster than `pow`.
    pub fn small_power(&mut self, base: Node, exponent: f64) -> Node {
        let one = self.constant(1.0);
        let mut result = if exponent.fract() == 0.0 { one } else { self.call(Function::Sqrt, base) };
        let (mut square, mut remaining) = (base, exponent.abs() as u32);
        while remaining > 0 {
            if remaining % 2 == 1 {
                result = self.multiply(result, square);
            }
            remaining /= 2;
            if remaining > 0 {
                square = self.multiply(square, square);
            }
        }
        if exponent < 0.0 { self.binary(Binary::Divide, one, result) } else { result }
    }

    /// Adds a parsed formula, with `resolve` giving the node for each name.
    pub fn lower(&mut self, syntax: &Syntax, resolve: &dyn Fn(&mut Self, &str) -> Node) -> Node {
        let chain = |graph: &mut Self, parts: &[(bool, Syntax)], neutral: f64, binaries: [Binary; 2]| {
            parts.iter().fold(graph.constant(neutral), |so_far, (inverted, part)| {
                let part = graph.lower(part, resolve);
                graph.binary(binaries[usize::from(*inverted)], so_far, part)
            })
        };
        match syntax {
            Syntax::Number(value) => self.constant(*value),
            Syntax::Name { name, .. } => resolve(self, name),
            Syntax::Sum(terms) => chain(self, terms, 0.0, [Binary::Add, Binary::Subtract]),
            Syntax::Product(factors) => chain(self, factors, 1.0, [Binary::Multiply, Binary::Divide]),
            Syntax::Negative(inner) => {
                let inner = self.lower(inner, resolve);
                self.negate(inner)
            }
            Syntax::Call(function, argument) => {
                let argument = self.lower(argument, resolve);
                self.call(*function, argument)
            }
            Syntax::BinaryCall(function, first, second) => {
                let (first, second) = (self.lower(first, resolve), self.lower(second, resolve));
                self.binary(Binary::Call(*function), first, second)
            }
            Syntax::Power(base, exponent) => {
                let (base, exponent) = (self.lower(base, resolve), self.lower(exponent, resolve));
                self.binary(Binary::Power, base, exponent)
            }
        }
    }

    /// The nodes that the outputs depend on, in the order of evaluation.
    pub fn needed_for(&self, outputs: &[Node]) -> Vec<Node> {
        let mut needed = vec![false; self.operations.len()];
        outputs.iter().for_each(|&output| needed[output] = true);
        for node in (0..needed.len()).rev() {
            if needed[node] {
                self.operations[node].operands().for_each(|operand| needed[operand] = true);
            }
        }
        (0..needed.len()).filter(|&node| needed[node]).collect()
    }

    /// The value of every node at the state `y`.
    pub fn values_at(&self, y: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.operations.len());
        for operation in &self.operations {
            values.push(operation.evaluate(|index| y[index], &values));
        }
        values
    }
}
