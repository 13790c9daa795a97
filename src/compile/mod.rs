//! Writes WebAssembly while the page runs: a function for a formula, or a loop for one method on one problem.
//!
//! The native build has only [`program`], which interprets the formula instead.
//!
//! Constants are not part of the code, but lie in a constant pool beside it. So other values of h or of a parameter
//! give the same bytes, and the linker finds the compiled module in its cache.

#[cfg(feature = "web")]
pub mod assembler;
#[cfg(feature = "web")]
mod exponential;
#[cfg(feature = "web")]
pub mod formula;
#[cfg(feature = "web")]
mod library;
#[cfg(feature = "web")]
pub mod operand;
pub mod program;
#[cfg(feature = "web")]
mod unit;

#[cfg(feature = "web")]
pub use unit::{Compiled, Unit};
