//! The exponential of a SIMD pair, written in place. A call would save and restore all registers around it.

use super::operand::Operand;
use crate::formula::function::Function;
use crate::formula::graph::Binary;
use crate::numeric::exponential::{Arithmetic, MANTISSA_BITS, NORMAL_RANGE, in_normal_range};
use crate::numeric::real::Pair;
use std::ops::{Add, Mul, Sub};
use wasm_encoder::BlockType;
use wasm_encoder::ValType::V128;

#[derive(Clone, Copy)]
struct Lanes<'a>(Operand<'a>);

macro_rules! operator {
    ($trait:ident, $method:ident, $binary:ident) => {
        impl $trait for Lanes<'_> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.binary(Binary::$binary, other.0))
            }
        }
    };
}

operator!(Add, add, Add);
operator!(Sub, sub, Subtract);
operator!(Mul, mul, Multiply);

impl Arithmetic for Lanes<'_> {
    fn constant(self, value: f64) -> Self {
        Self(Operand::constant(self.0.assembler, V128, Pair::splat(value)))
    }

    fn bits_as_exponent(self) -> Self {
        self.0.push();
        self.0.assembler.write(|code| code.i32_const(MANTISSA_BITS as i32).i64x2_shl());
        Self(Operand::pop(self.0.assembler, V128))
    }
}

/// A rare argument, whose exponential is no normal number, still goes to the library.
pub fn in_place(x: Operand) -> Operand {
    x.call(Function::Abs).push();
    Lanes(x).constant(NORMAL_RANGE).0.push();
    x.assembler.write(|code| code.f64x2_lt().i64x2_all_true().if_(BlockType::Result(V128)));
    in_normal_range(Lanes(x)).0.push();
    x.assembler.write(|code| code.else_());
    x.call(Function::Exp).push();
    x.assembler.write(|code| code.end());
    Operand::pop(x.assembler, V128)
}
