//! The functions a formula may call.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::VariantArray)]
pub enum Function {
    Sqrt,
    Cbrt,
    Abs,
    Sign,
    Exp,
    Log,
    Log10,
    Log2,
    Log1p,
    Expm1,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Sech,
    Asinh,
    Acosh,
    Atanh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::VariantArray)]
pub enum BinaryFunction {
    Min,
    Max,
    Hypot,
    Atan2,
}

use crate::text::is_among;
use Function::*;

/// Each function has its names, of which the first is the one that is typeset.
const NAMES: [(&str, Function); 23] = [
    ("sqrt", Sqrt),
    ("cbrt", Cbrt),
    ("abs", Abs),
    ("sign", Sign),
    ("exp", Exp),
    ("ln log", Log),
    ("log10", Log10),
    ("log2", Log2),
    ("log1p", Log1p),
    ("expm1", Expm1),
    ("sin", Sin),
    ("cos", Cos),
    ("tan", Tan),
    ("arcsin asin", Asin),
    ("arccos acos", Acos),
    ("arctan atan", Atan),
    ("sinh", Sinh),
    ("cosh", Cosh),
    ("tanh", Tanh),
    ("sech", Sech),
    ("arsinh arcsinh asinh", Asinh),
    ("arcosh arccosh acosh", Acosh),
    ("artanh arctanh atanh", Atanh),
];

const BINARY_NAMES: [(&str, BinaryFunction); 4] = [
    ("min minimum", BinaryFunction::Min),
    ("max maximum", BinaryFunction::Max),
    ("hypot", BinaryFunction::Hypot),
    ("atan2 arctan2", BinaryFunction::Atan2),
];

/// Functions that are defined in terms of the others. Each has its names, and its formula in the arguments x and y.
/// No formula here may add or subtract, since a sum can cancel: such a function belongs among those above.
const DERIVED: [(&str, &str); 13] = [
    ("sec", "1/cos(x)"),
    ("csc", "1/sin(x)"),
    ("cot", "1/tan(x)"),
    ("csch", "1/sinh(x)"),
    ("coth", "1/tanh(x)"),
    ("exp2", "2^x"),
    ("exp10", "10^x"),
    ("sgn", "sign(x)"),
    ("fabs", "abs(x)"),
    ("square abs2", "x^2"),
    ("inv", "1/x"),
    ("pow power", "x^y"),
    ("rational fraction", "x/y"),
];

/// These functions take vectors or indices, and are gone once the formula is expanded.
const VECTOR_FUNCTIONS: &str = "norm dot sum total symsum len length array subscript";

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    let is_named = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    table.iter().find(|(names, _)| is_named(names)).map(|&(_, meaning)| meaning)
}

fn first_name<T: PartialEq>(table: &[(&'static str, T)], function: T) -> &'static str {
    table.iter().find(|(_, known)| *known == function).and_then(|(names, _)| names.split(' ').next()).unwrap_or("")
}

/// The first name of every function of numbers.
#[cfg(test)]
pub fn all_names() -> impl Iterator<Item = &'static str> {
    let lists = NAMES.iter().map(|row| row.0).chain(BINARY_NAMES.map(|row| row.0)).chain(DERIVED.map(|row| row.0));
    lists.filter_map(|names| names.split(' ').next())
}

/// The formula in x and y for which a function stands.
pub fn derived(name: &str) -> Option<&'static str> {
    look_up(&DERIVED, name)
}

/// Whether the function may be written without brackets, as in sech x.
pub fn is_elementary(name: &str) -> bool {
    Function::named(name).is_some() || is_among("sec csc cot csch coth sgn", name)
}

pub fn is_function(name: &str) -> bool {
    is_elementary(name)
        || BinaryFunction::named(name).is_some()
        || derived(name).is_some()
        || is_among(VECTOR_FUNCTIONS, &name.to_ascii_lowercase())
}

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        look_up(&NAMES, name)
    }

    pub fn name(self) -> &'static str {
        first_name(&NAMES, self)
    }

    /// The interpreter and compiled formulas call this same code, so they agree to the bit.
    pub fn code(self) -> fn(f64) -> f64 {
        match self {
            Sqrt => f64::sqrt,
            Cbrt => libm::cbrt,
            Abs => f64::abs,
            Sign => |x| if x == 0.0 { 0.0 } else { x.signum() },
            Exp => crate::numeric::exponential::exp,
            Log => libm::log,
            Log10 => libm::log10,
            Log2 => libm::log2,
            Log1p => libm::log1p,
            Expm1 => libm::expm1,
            Sin => libm::sin,
            Cos => libm::cos,
            Tan => libm::tan,
            Asin => libm::asin,
            Acos => libm::acos,
            Atan => libm::atan,
            Sinh => libm::sinh,
            Cosh => libm::cosh,
            Tanh => libm::tanh,
            Sech => |x| 1.0 / libm::cosh(x),
            Asinh => libm::asinh,
            // The library leaves the domain to its logarithm, whose argument can round to a positive number.
            Acosh => |x| if x < 1.0 { f64::NAN } else { libm::acosh(x) },
            Atanh => libm::atanh,
        }
    }
}

impl BinaryFunction {
    pub fn named(name: &str) -> Option<Self> {
        look_up(&BINARY_NAMES, name)
    }

    pub fn name(self) -> &'static str {
        first_name(&BINARY_NAMES, self)
    }

    /// Unlike Rust's own `min` and `max`, these pass a NaN on, so that leaving the domain is noticed.
    pub fn code(self) -> fn(f64, f64) -> f64 {
        match self {
            Self::Min => |a, b| if a <= b || a.is_nan() { a } else { b },
            Self::Max => |a, b| if a >= b || a.is_nan() { a } else { b },
            Self::Hypot => libm::hypot,
            Self::Atan2 => libm::atan2,
        }
    }
}
