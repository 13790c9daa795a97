//! Some outputs of a graph, ready to evaluate: as machine code where the platform allows, else interpreted.

use super::graph::{Graph, Node, Operation};
use crate::numeric::real::Pair;
use std::cell::RefCell;

/// Evaluates at two points at once, one in each lane, or at one.
pub struct Program {
    pub steps: Vec<(Node, Operation)>,
    pub outputs: Vec<Node>,
    /// How many entries of the input it reads.
    pub inputs: usize,
    values: RefCell<Vec<f64>>,
    #[cfg(feature = "web")]
    compiled: super::compile::Compiled,
}

impl Program {
    pub fn new(graph: &Graph, outputs: &[Node]) -> Self {
        let steps: Vec<_> = graph.needed_for(outputs).into_iter().map(|node| (node, graph.operations[node])).collect();
        Self {
            #[cfg(feature = "web")]
            compiled: Default::default(),
            inputs: 64 - outputs.iter().fold(0, |set, &node| set | graph.variables[node]).leading_zeros() as usize,
            steps,
            outputs: outputs.to_vec(),
            values: RefCell::new(vec![0.0; graph.operations.len()]),
        }
    }

    pub fn run(&self, input: &[f64], output: &mut [f64]) {
        #[cfg(feature = "web")]
        if self.compiled.run(self, input, output) {
            return;
        }
        self.interpret(&|index| input[index], &mut |index, value| output[index] = value);
    }

    pub fn run_paired(&self, input: &[Pair], output: &mut [Pair]) {
        #[cfg(feature = "web")]
        if self.compiled.run(self, input, output) {
            return;
        }
        for lane in 0..2 {
            self.interpret(&|index| input[index].to_array()[lane], &mut |index, value| {
                crate::numeric::real::set_lane(output, 2 * index + lane, value);
            });
        }
    }

    fn interpret(&self, variable: &dyn Fn(usize) -> f64, store: &mut dyn FnMut(usize, f64)) {
        let values = &mut *self.values.borrow_mut();
        for &(node, operation) in &self.steps {
            values[node] = operation.evaluate(variable, values);
        }
        for (index, &node) in self.outputs.iter().enumerate() {
            store(index, values[node]);
        }
    }
}
