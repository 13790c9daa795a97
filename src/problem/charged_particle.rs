//! A charge in a plane, in the magnetic field B = r across it and the electric potential k/r.
//! It gyrates in small circles, whose centre drifts slowly round the origin. The state is its position and its velocity.

use super::graph_system::GraphSystem;
use super::split::{KnownMethod, Part, Split, SplitSpec, rotation_increments};
use super::system::Formulas;
use super::{EnergyKind, InitialValueProblem, Parameter, Problem, ProblemSpec, Quantity, relative_change};
use crate::formula::symbol::Symbol;
use crate::numeric::real::Number;
use std::rc::Rc;

pub const SPEC: ProblemSpec = ProblemSpec {
    id: "charged-particle",
    title: "Charged particle",
    formula: r"\ddot x = \frac{k x}{r^3} + r \, (\dot x_2, -\dot x_1), \quad r = |x|",
    parameters: &[Parameter::not_negative("k", "electric repulsion", "0.01", [0.0, 0.1])],
    build: Some(build),
    names: &["x1", "x2", "v1", "v2"],
    kind_of_invariant: EnergyKind::Energy,
    default_step: "pi/5",
    default_length: ("t", "640pi"),
    step_presets: &["pi/2", "pi/5", "pi/10", "pi/50"],
    reference_step: 0.3,
    invariants: &[Quantity {
        id: "angular-momentum",
        title: "Canonical angular momentum error",
        at: |problem, y| relative_change(&[angular_momentum(&problem.start)], &[angular_momentum(y)]),
    }],
    splits: &[SplitSpec {
        id: "",
        known_as: Some(KnownMethod { id: "boris", title: "Boris", source: "Boris (1970)" }),
        expect: "The magnetic field turns the velocity and never changes the speed, so the gyration keeps its size. \
                 The method keeps volumes in phase space, though it is not symplectic.",
        is_symplectic: false,
        build: split,
    }],
    // The centre of the gyration drifts round the axis.
    slow_size: |problem| libm::hypot(problem.start[0], problem.start[1]),
    ..ProblemSpec::PLAIN
};

/// The term in r³ is the field's share, which the vector potential gives.
fn angular_momentum(y: &[f64]) -> f64 {
    y[0] * y[3] - y[1] * y[2] + radius(y).powi(3) / 3.0
}

fn radius<R: Number>(y: &[R]) -> R {
    (y[0] * y[0] + y[1] * y[1]).sqrt()
}

fn electric_force(k: f64, y: &[Symbol]) -> [Symbol; 2] {
    let r = radius(y);
    [y[0], y[1]].map(|x| x * (k / (r * r * r)))
}

fn build(parameters: &[f64]) -> InitialValueProblem {
    let k = parameters[0];
    let system = GraphSystem::recorded(4, |y| {
        let (r, force) = (radius(y), electric_force(k, y));
        Formulas {
            field: vec![y[2], y[3], force[0] + r * y[3], force[1] - r * y[2]],
            energy: Some((y[2] * y[2] + y[3] * y[3]) * 0.5 + k / r),
        }
    });
    (Rc::new(system), vec![0.0, -1.0, 0.1, 0.01])
}

fn split(problem: &Problem) -> Split {
    let drift = Part::moving("drift", 4, [0, 1], |y, s| vec![s * y[2], s * y[3]]);
    let kick = Part::moving("kick", 4, [2, 3], |y, s| {
        electric_force(problem.parameters[0], y).map(|force| s * force).to_vec()
    });
    // The true angle is sr. Boris turns by 2 atan(sr/2), which takes no sine or cosine.
    let rotation = Part::moving("rotation", 4, [2, 3], |y, s| {
        let half_tangent = s * radius(y) * 0.5;
        let sine = 2.0 * half_tangent / (1.0 + half_tangent * half_tangent);
        rotation_increments([y[2], y[3]], sine, sine * half_tangent).to_vec()
    });
    Split::of(vec![drift, kick, Part { is_exact: false, ..rotation }])
}
