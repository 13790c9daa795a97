//! Generates the instructions of a formula, either inline in other code or as a function from one array to another.

use super::assembler::{Assembler, Local, size_of_kind};
use super::operand::Operand;
use super::{Compiled, Unit, exponential};
use crate::compile::program::Program;
use crate::formula::function::Function::Exp;
use crate::formula::graph::{Binary, Node, Operation};
use crate::numeric::real::Pair;
use crate::platform::linker::ARGUMENTS;
use std::cell::{Cell, OnceCell};
use wasm_encoder::ValType;

/// A formula's function takes the addresses of its input and its output in these parameters.
const INPUT: Local = 1;
const OUTPUT: Local = 2;
const SCRATCH: Local = 3;
/// The browser needs a time that grows as the square of a function's length to compile it. A program with more than
/// the first number of operations is therefore cut into parts of the second.
const LONGEST_WHOLE: usize = 8000;
const LONGEST_PART: usize = 500;

/// Up to this many operations, a program has its exponentials in place. A longer one would be slow to compile so.
const SHORT_PROGRAM: usize = 400;

/// Writes the program's operations, and returns its outputs.
pub fn inline<'a>(
    program: &Program,
    assembler: &'a Assembler<'a>,
    kind: ValType,
    input: &dyn Fn(usize) -> Operand<'a>,
) -> Vec<Operand<'a>> {
    let mut results: Vec<Operand> = Vec::with_capacity(program.steps.len());
    for &(_, operation) in &program.steps {
        results.push(written(program, operation, assembler, kind, input, &|node| results[position(program, node)]));
    }
    outputs(program, &|node| results[position(program, node)])
}

fn position(program: &Program, node: Node) -> usize {
    program.steps.partition_point(|&(earlier, _)| earlier < node)
}

fn written<'a>(
    program: &Program,
    operation: Operation,
    assembler: &'a Assembler<'a>,
    kind: ValType,
    input: &dyn Fn(usize) -> Operand<'a>,
    result: &dyn Fn(Node) -> Operand<'a>,
) -> Operand<'a> {
    match operation {
        Operation::Constant(bits) => Operand::constant(assembler, kind, Pair::splat(f64::from_bits(bits))),
        Operation::Variable(index) => input(index),
        Operation::Negate(a) => result(a).negated(),
        Operation::Call(Exp, a) if kind == ValType::V128 && program.steps.len() <= SHORT_PROGRAM => {
            exponential::in_place(result(a))
        }
        Operation::Call(function, a) => result(a).call(function),
        Operation::Binary(binary, a, b) => result(a).binary(binary, result(b)),
    }
}

fn outputs<'a>(program: &Program, result: &dyn Fn(Node) -> Operand<'a>) -> Vec<Operand<'a>> {
    let mut outputs: Vec<Operand> = program.outputs.iter().map(|&node| result(node)).collect();
    // Subtracting x − x changes no bit if x is finite, and gives NaN if x has overflowed.
    for divisor in program.overflow_checks.iter().map(|&node| result(node)) {
        outputs[0] = outputs[0].binary(Binary::Subtract, divisor.binary(Binary::Subtract, divisor));
    }
    outputs
}

fn load<'a>(assembler: &'a Assembler<'a>, kind: ValType, array: Local, index: usize) -> Operand<'a> {
    assembler.get(array);
    assembler.load(kind, index * size_of_kind(kind));
    Operand::pop(assembler, kind)
}

fn store(array: Local, index: usize, value: Operand) {
    value.assembler.get(array);
    value.push();
    value.assembler.store(value.kind, index * size_of_kind(value.kind));
}

fn end_with(assembler: &Assembler, outputs: Vec<Operand>) {
    outputs.into_iter().enumerate().for_each(|(index, output)| store(OUTPUT, index, output));
    assembler.write(|code| code.i32_const(0));
}

/// Adds a function that takes the addresses of its input and its output, and returns its index.
pub fn function(program: &Program, unit: &Unit, kind: ValType) -> u32 {
    unit.function(|assembler| {
        end_with(assembler, inline(program, assembler, kind, &|index| load(assembler, kind, INPUT, index)))
    })
}

/// The same as several functions, which hand their results on through a scratch array.
fn function_in_parts(program: &Program, unit: &Unit, kind: ValType) {
    let part = |(number, steps): (usize, &[(Node, Operation)])| {
        unit.function(|assembler| {
            let (first, mut results) = (number * LONGEST_PART, Vec::<Operand>::new());
            for &(_, operation) in steps {
                let result = |node: Node| match position(program, node) {
                    earlier if earlier < first => load(assembler, kind, SCRATCH, earlier),
                    own => results[own - first],
                };
                let value =
                    written(program, operation, assembler, kind, &|index| load(assembler, kind, INPUT, index), &result);
                store(SCRATCH, first + results.len(), value);
                results.push(value);
            }
            end_with(assembler, vec![]);
        })
    };
    let parts: Vec<u32> = program.steps.chunks(LONGEST_PART).enumerate().map(part).collect();
    unit.function(|assembler| {
        for part in parts {
            (0..ARGUMENTS as Local).for_each(|argument| assembler.get(argument));
            assembler.write(|code| code.call(part).drop());
        }
        end_with(assembler, outputs(program, &|node| load(assembler, kind, SCRATCH, position(program, node))));
    });
}

/// A program's code for one lane and for two SIMD lanes, each compiled on first use. `None` means that the browser
/// refused it.
#[derive(Default)]
pub struct CompiledProgram([OnceCell<Option<Standalone>>; 2]);

struct Standalone {
    compiled: Compiled,
    /// It has an entry for each operation if the program is in parts.
    scratch: Vec<Cell<Pair>>,
}

impl CompiledProgram {
    /// `T` is `f64` or `Pair`. Returns false if the caller has to interpret.
    #[inline(always)]
    pub fn run<T>(&self, program: &Program, input: &[T], output: &mut [T]) -> bool {
        let paired = size_of::<T>() == 16;
        let Some(Standalone { compiled, scratch }) =
            self.0[usize::from(paired)].get_or_init(|| compile_standalone(program, paired))
        else {
            return false;
        };
        let (input, output) = (&input[..program.inputs], &mut output[..program.outputs.len()]);
        // SAFETY: the code reads `program.inputs` values and writes one for each output, which the slices hold.
        // Code in parts also writes a cell of the scratch array for each operation.
        unsafe {
            compiled.call([input.as_ptr() as usize, output.as_mut_ptr() as usize, scratch.as_ptr() as usize, 0, 0, 0])
        };
        true
    }
}

fn compile_standalone(program: &Program, paired: bool) -> Option<Standalone> {
    let (unit, kind, mut scratch) = (Unit::default(), if paired { ValType::V128 } else { ValType::F64 }, vec![]);
    if program.steps.len() <= LONGEST_WHOLE {
        function(program, &unit, kind);
    } else {
        function_in_parts(program, &unit, kind);
        scratch.resize(program.steps.len(), Cell::default());
    }
    Some(Standalone { compiled: unit.link()?, scratch })
}
