//! The runtime library: functions that are not a single instruction, and that compiled code imports from the engine.

use crate::formula::function::BinaryFunction;
use crate::formula::function::Function::{self, Cos, Exp, Sin};
use crate::numeric::real::Pair;
use crate::numeric::{elementary, exponential};
use strum::VariantArray;
use wasm_encoder::ValType;

/// The index of `pow` among the imports. The scalar functions come before it, in the order of [`Function`]. After it
/// come those of [`BinaryFunction`], and then the SIMD functions.
pub const POWER: u32 = Function::VARIANTS.len() as u32;
const FIRST_SIMD: u32 = POWER + 1 + BinaryFunction::VARIANTS.len() as u32;
pub const COUNT: u32 = FIRST_SIMD + SIMD_FUNCTIONS.len() as u32;

/// Wraps a function in the C calling convention, because Rust's own would pass the pair through memory.
macro_rules! in_registers {
    ($function:path) => {{
        #[allow(improper_ctypes_definitions, reason = "in WebAssembly a pair is a v128")]
        extern "C" fn wrapper(x: Pair) -> Pair {
            $function(x)
        }
        wrapper as *const ()
    }};
}

const SIMD_FUNCTIONS: [(Function, *const ()); 3] = [
    (Sin, in_registers!(elementary::sin)),
    (Cos, in_registers!(elementary::cos)),
    (Exp, in_registers!(exponential::exp_of_pair)),
];

/// The import that takes both lanes at once, if there is one.
pub fn simd_import(function: Function) -> Option<u32> {
    SIMD_FUNCTIONS.iter().position(|&(known, _)| known == function).map(|index| FIRST_SIMD + index as u32)
}

pub fn binary_import(function: BinaryFunction) -> u32 {
    POWER + 1 + function as u32
}

/// The type of an import's operands and result, and how many operands it takes.
pub fn signature(index: u32) -> (ValType, usize) {
    match index {
        ..POWER => (ValType::F64, 1),
        POWER..FIRST_SIMD => (ValType::F64, 2),
        FIRST_SIMD.. => (ValType::V128, 1),
    }
}

/// In WebAssembly a function pointer is an index into the module's table.
pub fn pointers() -> Vec<usize> {
    let mut pointers: Vec<usize> = Function::VARIANTS.iter().map(|function| function.code() as usize).collect();
    pointers.push(libm::pow as fn(f64, f64) -> f64 as usize);
    pointers.extend(BinaryFunction::VARIANTS.iter().map(|function| function.code() as usize));
    pointers.extend(SIMD_FUNCTIONS.map(|(_, pointer)| pointer as usize));
    pointers
}
