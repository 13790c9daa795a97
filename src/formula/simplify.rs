//! Shortens a gradient to what one would write by hand. Like terms are collected, and so are the constants, signs and
//! powers of each product. The formula's own sums and calls stay as typed, so no new cancellation can arise.

use super::function::BinaryFunction::Hypot;
use super::function::Function::Sqrt;
use super::graph::Binary::{self, *};
use super::graph::{Graph, MAX_VARIABLES, Node, Operation};

/// Products of a higher degree are not rearranged, since a part of one might overflow where the whole does not.
const MAX_DEGREE: f64 = 8.0;
/// The limit is higher for the power of a single base, which has no parts that offset each other. It leaves room for
/// the force of Lennard-Jones's r⁻¹².
const MAX_DEGREE_OF_ONE_BASE: f64 = 24.0;
/// The product or quotient of two coefficients in this range can neither overflow nor underflow.
const SAFE_COEFFICIENTS: std::ops::Range<f64> = 1e-150..1e150;
/// Two limits agree within this tolerance. Rounding stays far below it, and a failed cancellation lies far above it.
const LIMIT_TOLERANCE: f64 = 1e-9;
/// A division, a power or a function call is taken to cost as much as this many multiplications.
const SLOW_OPERATION_COST: usize = 8;
/// A sum is searched this far back for a like term, which keeps the time linear in its length.
const MAX_TERMS_SEARCHED: usize = 32;
/// A product is multiplied out only if that gives at most this many terms, as two binomials do.
const MAX_TERMS_MULTIPLIED: usize = 4;

/// The monomial coefficient · ∏ base^exponent, with whole and half exponents.
#[derive(Clone)]
struct Term {
    coefficient: f64,
    /// The bases are sorted from the latest node to the earliest. Terms tend to differ in their earliest base, so in
    /// this order they share the start of their products.
    powers: Vec<(Node, f64)>,
}

impl Term {
    fn power(base: Node, exponent: f64) -> Self {
        Self { coefficient: 1.0, powers: vec![(base, exponent)] }
    }

    fn multiply_by(&mut self, base: Node, exponent: f64) {
        let place = self.powers.iter().take_while(|power| power.0 > base).count();
        match self.powers.get_mut(place) {
            Some(power) if power.0 == base => power.1 += exponent,
            _ => self.powers.insert(place, (base, exponent)),
        }
        self.powers.retain(|power| power.1 != 0.0);
    }

    /// The product or the quotient, if it is safe to rearrange.
    fn combined(&self, binary: Binary, other: &Self) -> Option<Self> {
        let mut term = Self { coefficient: binary.apply(self.coefficient, other.coefficient), ..self.clone() };
        for &(base, exponent) in &other.powers {
            term.multiply_by(base, if binary == Divide { -exponent } else { exponent });
        }
        let degree: f64 = term.powers.iter().map(|power| power.1.abs()).sum();
        let most = if term.powers.len() == 1 { MAX_DEGREE_OF_ONE_BASE } else { MAX_DEGREE };
        (degree <= most && SAFE_COEFFICIENTS.contains(&term.coefficient.abs())).then_some(term)
    }
}

fn collect_term(sum: &mut Vec<Term>, term: Term) {
    match sum.iter_mut().rev().take(MAX_TERMS_SEARCHED).find(|like| like.powers == term.powers) {
        Some(like) => like.coefficient += term.coefficient,
        None => sum.push(term),
    }
}

/// The product or quotient of two sums, term by term, if that is short and safe.
fn multiplied_out(a: &[Term], binary: Binary, b: &[Term]) -> Option<Vec<Term>> {
    if a.len() * b.len() > MAX_TERMS_MULTIPLIED || (binary == Divide && b.len() > 1) {
        return None;
    }
    let mut sum = vec![];
    for a in a {
        for b in b {
            collect_term(&mut sum, a.combined(binary, b)?);
        }
    }
    Some(sum)
}

/// Rewriting rules that shorten some formulas and lengthen others, so each is tried and kept only if it lowers the
/// cost.
#[derive(Clone, Copy, Default)]
struct RewriteOptions {
    /// Multiplying out uncovers like terms in a polynomial, such as that of Hénon and Heiles.
    multiplies_out: bool,
    /// Each base is inverted once, which suits the Lennard-Jones force. Otherwise each term has one division, which
    /// suits Kepler's 1/(s√s).
    takes_reciprocals: bool,
    /// The sign is applied after the product, so that opposite forces can share that product.
    negates_last: bool,
}

struct Rewriter<'a> {
    graph: &'a mut Graph,
    options: RewriteOptions,
}

impl Rewriter<'_> {
    /// The nodes before `first_derived` are the formula's own.
    fn rewrite(&mut self, outputs: &[Node], first_derived: Node) -> Vec<Node> {
        let needed = self.graph.needed_for(outputs);
        let mut uses = vec![0; self.graph.operations.len()];
        outputs.iter().for_each(|&output| uses[output] += 1);
        needed.iter().for_each(|&node| self.graph.operations[node].operands().for_each(|operand| uses[operand] += 1));

        let mut sums: Vec<Vec<Term>> = vec![vec![]; uses.len()];
        for node in needed {
            let mut take =
                |node: Node| if uses[node] == 1 { std::mem::take(&mut sums[node]) } else { sums[node].clone() };
            let sum = match self.graph.operations[node] {
                Operation::Constant(bits) => vec![Term { coefficient: f64::from_bits(bits), powers: vec![] }],
                Operation::Call(Sqrt, a) => vec![Term::power(a, 0.5)],
                Operation::Negate(a) => {
                    let mut sum = take(a);
                    sum.iter_mut().for_each(|term| term.coefficient = -term.coefficient);
                    sum
                }
                Operation::Binary(Add, a, b) if node >= first_derived => {
                    let mut sum = take(a);
                    take(b).into_iter().for_each(|term| collect_term(&mut sum, term));
                    sum
                }
                // Collecting these divisors would form the square that `hypot` is there to avoid.
                Operation::Binary(Divide, _, b)
                    if matches!(self.graph.operations[b], Operation::Binary(Call(Hypot), ..)) =>
                {
                    vec![Term::power(node, 1.0)]
                }
                Operation::Binary(binary @ (Multiply | Divide), a, b) => self.combined(take(a), binary, take(b)),
                _ => vec![Term::power(node, 1.0)],
            };
            // A sum that is used twice is computed once, unless it is to be multiplied out.
            let stays_expanded = uses[node] == 1 || (self.options.multiplies_out && sum.len() <= MAX_TERMS_MULTIPLIED);
            sums[node] = if stays_expanded { sum } else { vec![self.one_term(sum)] };
        }
        let mut rewritten = vec![];
        for &output in outputs {
            let term = self.one_term(sums[output].clone());
            rewritten.push(self.product(&term));
        }
        rewritten
    }

    fn combined(&mut self, a: Vec<Term>, binary: Binary, b: Vec<Term>) -> Vec<Term> {
        if let Some(sum) = self.options.multiplies_out.then(|| multiplied_out(&a, binary, &b)).flatten() {
            return sum;
        }
        let (a, b) = (self.one_term(a), self.one_term(b));
        vec![a.combined(binary, &b).unwrap_or_else(|| {
            let (a, b) = (self.product(&a), self.product(&b));
            Term::power(self.graph.binary(binary, a, b), 1.0)
        })]
    }

    fn one_term(&mut self, mut sum: Vec<Term>) -> Term {
        if sum.len() == 1 {
            return sum.remove(0);
        }
        let mut term = Term { coefficient: 1.0, powers: vec![] };
        if let Some((base, exponent)) = common_divisor(&sum) {
            sum.iter_mut().for_each(|term| term.multiply_by(base, -exponent));
            term.multiply_by(base, exponent);
        }
        // Terms are subtracted from a positive one. If there is none, the first keeps its sign.
        let first = sum.iter().position(|term| term.coefficient > 0.0).unwrap_or(0);
        sum.swap(0, first);
        term.multiply_by(self.pairwise_sum(&sum, 1.0), 1.0);
        term
    }

    /// Returns `sign` times the sum. Pairwise summation keeps the chain of dependent additions short.
    fn pairwise_sum(&mut self, sum: &[Term], sign: f64) -> Node {
        if let [term] = sum {
            return self.product(&Term { coefficient: sign * term.coefficient, ..term.clone() });
        }
        let (left, right) = sum.split_at(sum.len() / 2);
        let right_sign = right[0].coefficient.signum();
        let (left, right) = (self.pairwise_sum(left, sign), self.pairwise_sum(right, right_sign));
        self.graph.binary(if right_sign == sign { Add } else { Subtract }, left, right)
    }

    fn product(&mut self, term: &Term) -> Node {
        let sign = if self.options.negates_last { term.coefficient.signum() } else { 1.0 };
        let (mut product, one) = (self.graph.constant(sign * term.coefficient), self.graph.constant(1.0));
        let mut divisor = one;
        for &(base, exponent) in term.powers.iter().filter(|power| power.1 < 0.0) {
            if self.options.takes_reciprocals {
                let unit = if exponent.fract() == 0.0 { -1.0 } else { -0.5 };
                let reciprocal = self.graph.small_power(base, unit);
                product = self.times_power(product, reciprocal, exponent / unit);
            } else {
                divisor = self.times_power(divisor, base, -exponent);
            }
        }
        product = self.graph.binary(Divide, product, divisor);
        for &(base, exponent) in term.powers.iter().filter(|power| power.1 > 0.0) {
            product = self.times_power(product, base, exponent);
        }
        if sign < 0.0 { self.graph.negate(product) } else { product }
    }

    fn times_power(&mut self, factor: Node, base: Node, exponent: f64) -> Node {
        let power = self.graph.small_power(base, exponent);
        self.graph.multiply(factor, power)
    }
}

/// The power that divides every term, if all are powers of one base. Taking it out can spare a square root.
/// Other sums keep their divisors, since the slope of sin(q)/q has its limit at 0 only as it stands.
fn common_divisor(sum: &[Term]) -> Option<(Node, f64)> {
    let &(base, _) = sum[0].powers.first()?;
    let highest = sum.iter().try_fold(f64::MIN, |highest, term| match term.powers[..] {
        [(own, exponent)] if own == base => Some(highest.max(exponent)),
        _ => None,
    })?;
    (highest < 0.0).then_some((base, highest))
}

/// For a gradient of more operations than this, trying each form would hold up the page, so it gets the first.
const MOST_SEARCHED: usize = 10_000;

impl Graph {
    /// Hamilton's equations, ∂H/∂p and then −∂H/∂q, in the cheapest form that is found.
    pub fn hamiltonian_field(&mut self, energy: Node, dof: usize) -> Vec<Node> {
        let first_derived = self.operations.len();
        let plain = self.plain_field(energy, dof);
        let size = self.operations.len();
        if size - first_derived > MOST_SEARCHED {
            return Rewriter { graph: self, options: RewriteOptions::default() }.rewrite(&plain, first_derived);
        }
        let mut cost_in = |options: RewriteOptions| {
            let field = Rewriter { graph: self, options }.rewrite(&plain, first_derived);
            let cost = self.cost(&field);
            self.truncate(size);
            cost
        };
        let changes: [fn(&mut RewriteOptions); 3] = [
            |options| options.takes_reciprocals = true,
            |options| options.multiplies_out = true,
            |options| options.negates_last = true,
        ];
        let (mut options, mut least) = (RewriteOptions::default(), cost_in(RewriteOptions::default()));
        for change in changes {
            let mut changed = options;
            change(&mut changed);
            let cost = cost_in(changed);
            if cost < least {
                (options, least) = (changed, cost);
            }
        }
        let field = Rewriter { graph: self, options }.rewrite(&plain, first_derived);
        if least <= self.cost(&plain) && self.keeps_limits_at_origin(&plain, &field) { field } else { plain }
    }

    /// Whether the rewritten field has the same limits at the origin. The derivative of sin(r)/r there is a difference
    /// of two infinities, which cancel only if both are rounded alike.
    fn keeps_limits_at_origin(&self, plain: &[Node], field: &[Node]) -> bool {
        let limits = self.limits_at(&[0.0; MAX_VARIABLES]);
        let is_kept = |old: f64, new: f64| !old.is_finite() || (new - old).abs() <= LIMIT_TOLERANCE * (1.0 + old.abs());
        plain.iter().zip(field).all(|(&old, &new)| is_kept(limits[old], limits[new]))
    }

    fn plain_field(&mut self, energy: Node, dof: usize) -> Vec<Node> {
        let gradient = self.gradient(energy, 2 * dof);
        (0..2 * dof).map(|i| if i < dof { gradient[dof + i] } else { self.negate(gradient[i - dof]) }).collect()
    }

    /// Estimates the time of one evaluation, in multiplications.
    fn cost(&self, outputs: &[Node]) -> usize {
        let cost = |node: Node| match self.operations[node] {
            Operation::Constant(_) | Operation::Variable(_) => 0,
            Operation::Call(..) | Operation::Binary(Divide | Power | Call(_), ..) => SLOW_OPERATION_COST,
            _ => 1,
        };
        self.needed_for(outputs).into_iter().map(cost).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::tests::smooth_formulas;
    use crate::notation::hamiltonian::{Hamiltonian, StartLength};
    use crate::testing::{problem, seeded};
    use proptest::prelude::*;

    fn lowered(text: &str) -> (Graph, Node, usize) {
        let (hamiltonian, mut graph) =
            (Hamiltonian::read(text, &[], StartLength::default()).unwrap(), Graph::default());
        let energy = hamiltonian.lower(&mut graph, &|graph, _| graph.constant(3.0));
        (graph, energy, hamiltonian.dof())
    }

    /// Divisions, square roots, and all operations.
    fn counts(text: &str) -> [usize; 3] {
        let (mut graph, energy, dof) = lowered(text);
        let field = graph.hamiltonian_field(energy, dof);
        let needed = graph.needed_for(&field);
        let count = |is: fn(Operation) -> bool| needed.iter().filter(|&&node| is(graph.operations[node])).count();
        [
            count(|operation| matches!(operation, Operation::Binary(Divide, ..))),
            count(|operation| matches!(operation, Operation::Call(Sqrt, _))),
            count(|operation| operation.operands().next().is_some()),
        ]
    }

    /// The simplified field and the plain one.
    fn fields_at(text: &str, y: &[f64]) -> Vec<(f64, f64)> {
        let (mut graph, energy, dof) = lowered(text);
        let (field, plain) = (graph.hamiltonian_field(energy, dof), graph.plain_field(energy, dof));
        let values = graph.values_at(y);
        field.into_iter().zip(plain).map(|(short, plain)| (values[short], values[plain])).collect()
    }

    #[test]
    fn fields_are_as_short_as_those_written_by_hand() {
        let cases = [
            ("p^2/2", [0, 0, 0]),
            ("p^2/2+q^4/4", [0, 0, 3]),
            ("p^2/2-cos(q)", [0, 0, 2]),
            ("p^2/(2m)+k*q^2/2", [0, 0, 2]),
            ("(p1^2+p2^2)/2-1/sqrt(q1^2+q2^2)", [1, 1, 8]),
            ("(p1^2+p2^2)/2-k*(q1^2+q2^2)^-0.5", [1, 1, 8]),
            ("(p1^2+p2^2)/2+(q1^2+q2^2)/2+q1^2*q2-q2^3/3", [0, 0, 7]),
            ("(p1^2+p2^2)/2+4/sqrt(q1^2+q2^2)^12-4/sqrt(q1^2+q2^2)^6", [1, 0, 16]),
            ("(p1^2+p2^2)/2+(a/sqrt(q1^2+q2^2))^12-(a/sqrt(q1^2+q2^2))^6", [1, 0, 15]),
            ("(p1^2+p2^2+p3^2+p4^2)/2-1/sqrt((q1-q3)^2+(q2-q4)^2)", [1, 1, 13]),
            ("(p1^2+2p2^2-2p1 p2 cos(q1-q2))/(2+2sin(q1-q2)^2)-9.81(2cos(q1)+cos(q2))", [1, 0, 39]),
        ];
        assert_eq!(cases.map(|(text, _)| (text, counts(text))), cases);
    }

    #[test]
    fn extreme_scales_keep_their_digits() {
        for (potential, q) in [
            ("(3.4e-10/q)^12-(3.4e-10/q)^6", 4e-10),
            ("(1e-10/q)^40", 1.1e-10),
            ("(q/1e30)^12", 2e30),
            ("(q/(q+1e27))^12", 1e27),
            ("1e-200*q^2*1e-200*q^2", 1e100),
            ("(q-1e8)^2", 1e8 + 1e-7),
        ] {
            let (short, plain) = fields_at(&format!("p^2/2+{potential}"), &[q, 1.0])[1];
            assert!((short - plain).abs() <= 1e-13 * plain.abs(), "{potential}: {short} against {plain}");
        }
    }

    #[test]
    fn a_limit_at_the_origin_is_kept() {
        for radius in ["sqrt(q1^2+q2^2)", "sqrt(q1^2+5*q2^2)", "(q1+6*q2)", "(q1+48*q2)"] {
            let problem = problem(&format!("custom&hamiltonian=p1^2+p2^2+sin({radius})/{radius}&q0=0,0&p0=0,0"));
            assert_eq!(problem.field(&problem.start), [0.0; 4], "{radius}");
        }
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn only_rounding_changes(text in smooth_formulas(), y in [-1.0..1.0, -1.0..1.0, -1.0..1.0, -1.0..1.0]) {
            for (short, plain) in fields_at(&format!("q2+{text}"), &y) {
                prop_assert!((short - plain).abs() <= 1e-13 * (1.0 + plain.abs()));
            }
        }
    }
}
