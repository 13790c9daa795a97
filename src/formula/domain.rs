//! Says why a formula cannot be evaluated at a point, or somewhere between two points.

use super::function::Function;
use super::graph::{Binary, Graph, Node, Operation};

const COLLISION: &str = "a collision, where a divisor in H reaches zero";
/// The search along a path costs about a hundred evaluations for each divisor.
const MOST_DIVISORS_SEARCHED: usize = 8;

impl Graph {
    /// The first operation at `y` that makes finite operands into something else, unless it merely overflows.
    pub fn fault_at(&self, y: &[f64]) -> Option<String> {
        let values = self.values_at(y);
        let node = values.iter().position(|value| !value.is_finite())?;
        Some(match self.operations[node] {
            Operation::Call(Function::Log | Function::Log10, a) if values[a] == 0.0 => "the log of zero".into(),
            Operation::Call(Function::Log | Function::Log10, _) => "the log of a negative number".into(),
            Operation::Call(Function::Sqrt, _) => "the square root of a negative number".into(),
            Operation::Call(function @ (Function::Asin | Function::Acos), _) => {
                format!("{} outside [−1, 1]", function.name())
            }
            Operation::Binary(Binary::Power, base, _) if values[base] < 0.0 => {
                "a fractional power of a negative number".into()
            }
            Operation::Binary(Binary::Divide, _, divisor) if values[divisor] == 0.0 => COLLISION.into(),
            _ => return None,
        })
    }

    /// Whether a divisor of `output` vanishes on the straight path between two states.
    /// A fixed step can jump over such a point and land on finite numbers.
    pub fn collision_between(&self, output: Node, from: &[f64], to: &[f64]) -> Option<String> {
        let at =
            |share: f64| self.values_at(&from.iter().zip(to).map(|(a, b)| a + share * (b - a)).collect::<Vec<_>>());
        let (start, middle, end) = (at(0.0), at(0.5), at(1.0));
        let mut divisors: Vec<Node> = self.operations[..=output]
            .iter()
            .filter_map(|operation| match *operation {
                Operation::Binary(Binary::Divide, _, divisor) if self.variables[divisor] != 0 => Some(divisor),
                _ => None,
            })
            .collect();
        if divisors.iter().any(|&node| start[node] * end[node] < 0.0) {
            return Some(COLLISION.into());
        }
        // A distance that passes through zero changes, over half the path, by as much as its smallest sampled value.
        divisors.retain(|&node| {
            let sizes = [start[node], middle[node], end[node]].map(f64::abs);
            sizes.iter().any(|a| sizes.iter().any(|b| *a >= 1.5 * b))
        });
        let vanishes = |&node: &Node| {
            let (mut low, mut high) = (0.0, 1.0);
            for _ in 0..60 {
                let (left, right) = (low + 0.4 * (high - low), low + 0.6 * (high - low));
                if at(left)[node].abs() < at(right)[node].abs() { high = right } else { low = left }
            }
            at(low)[node].abs() <= 1e-10 * start[node].abs().min(end[node].abs())
        };
        divisors.iter().take(MOST_DIVISORS_SEARCHED).any(vanishes).then(|| COLLISION.into())
    }
}
