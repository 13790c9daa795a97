//! The functions a formula may call.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Sqrt,
    Cbrt,
    Abs,
    Sign,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

use Function::*;

/// The first spelling of a function is the one that is typeset.
const NAMES: [(&str, Function); 20] = [
    ("sqrt", Sqrt),
    ("cbrt", Cbrt),
    ("abs", Abs),
    ("sign", Sign),
    ("exp", Exp),
    ("ln", Log),
    ("log", Log),
    ("log10", Log10),
    ("sin", Sin),
    ("cos", Cos),
    ("tan", Tan),
    ("arcsin", Asin),
    ("asin", Asin),
    ("arccos", Acos),
    ("acos", Acos),
    ("arctan", Atan),
    ("atan", Atan),
    ("sinh", Sinh),
    ("cosh", Cosh),
    ("tanh", Tanh),
];

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, function)| function)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|&&(_, function)| function == self).map_or("", |&(name, _)| name)
    }

    /// The interpreter and compiled formulas call this same code, so they agree to the bit.
    pub fn code(self) -> fn(f64) -> f64 {
        match self {
            Sqrt => f64::sqrt,
            Cbrt => libm::cbrt,
            Abs => f64::abs,
            Sign => |x| if x == 0.0 { 0.0 } else { x.signum() },
            Exp => libm::exp,
            Log => libm::log,
            Log10 => libm::log10,
            Sin => libm::sin,
            Cos => libm::cos,
            Tan => libm::tan,
            Asin => libm::asin,
            Acos => libm::acos,
            Atan => libm::atan,
            Sinh => libm::sinh,
            Cosh => libm::cosh,
            Tanh => libm::tanh,
        }
    }
}
