//! Computes the reference solution, a few dozen steps at a time.
//!
//! It is a run of 12-stage Gauss, whose steps are as long as its polynomials allow at round-off accuracy. A twin with
//! fewer stages takes the same steps. Both are exact but for rounding, so their distance shows how far the motion has
//! magnified that rounding. The steps depend on the problem alone.

use crate::numeric::real::Pair;
use crate::numeric::{EPSILON, dot, norm};
use crate::step::collocation::{GaussSteps, Interpolator, Polynomials, STAGES};
use crate::survey::Survey;
use std::rc::Rc;

/// At the ends of a step, this many stages are still exact to round-off.
const TWIN_STAGES: usize = 8;
/// The defect may be this fraction of the state. A polynomial's own error is about a hundredth of its defect.
const TOLERANCE: f64 = 1e-12;
/// The first step to try, as a fraction of the motion's period.
const FIRST_STEP: f64 = 1.0 / 32.0;
/// A new step is this fraction of the one that would just meet the tolerance, so that few are rejected.
const SAFETY: f64 = 0.9;
/// One change of the step stays within these factors, since the estimate holds only for nearby steps.
const LEAST_FACTOR: f64 = 0.2;
const MOST_FACTOR: f64 = 3.0;
/// The step grows only after this many in a row have been accepted. One defect alone may be small by chance.
const STEPS_BEFORE_GROWTH: u32 = 8;
/// A segment ends after this many attempted steps, which takes about a millisecond on the largest problems.
pub const ATTEMPTS_IN_SEGMENT: u64 = 32;
/// On a regular motion the twins part no faster than rounding times t². Beyond this many times that, the motion
/// magnifies errors exponentially.
const SENSITIVE: f64 = 1e6;

/// One step of the reference solution.
pub struct Piece {
    pub start: f64,
    pub length: f64,
    /// The distance of the twins at its end.
    pub doubt: f64,
    /// Whether the motion has by now shown itself to be chaotic or unstable.
    pub is_sensitive: bool,
}

pub struct Segment {
    pub number: u64,
    pub pieces: Vec<Piece>,
    /// For each piece in turn, those of each pair of entries.
    pub polynomials: Vec<Polynomials>,
    /// What the next segment starts from. It is `None` if the reference cannot go on.
    integration: Option<Integration>,
}

#[derive(Clone)]
struct Integration {
    survey: Rc<Survey>,
    interpolator: Rc<Interpolator>,
    main: GaussSteps,
    twin: GaussSteps,
    /// The present time, and the field at the present state.
    t: f64,
    slope: Vec<f64>,
    /// A typical size of the state.
    size: f64,
    length: f64,
    /// How many steps have been accepted at this length, and the largest of their defects, in tolerances.
    accepted: u32,
    largest_defect: f64,
    is_sensitive: bool,
}

/// Keeps four binary digits of a step, so that the times add up without rounding.
fn shortened(length: f64) -> f64 {
    f64::from_bits(length.to_bits() & !((1 << 49) - 1))
}

impl Segment {
    /// The segment before the first step.
    pub fn empty(survey: &Rc<Survey>) -> Self {
        let problem = &survey.problem;
        let [main, twin] = [STAGES, TWIN_STAGES].map(|stages| GaussSteps::new(stages, &problem.system, &problem.start));
        let integration = Integration {
            survey: survey.clone(),
            interpolator: Rc::new(Interpolator::new(&problem.system)),
            main,
            twin,
            t: 0.0,
            slope: problem.field(&problem.start),
            size: norm(&problem.layout.physical(&problem.state_scales())),
            length: shortened(FIRST_STEP * survey.period()),
            accepted: 0,
            largest_defect: 0.0,
            is_sensitive: false,
        };
        Self { number: 0, pieces: vec![], polynomials: vec![], integration: Some(integration) }
    }

    pub fn next(&self) -> Option<Self> {
        let mut integration = self.integration.clone()?;
        let (mut pieces, mut polynomials) = (vec![], vec![]);
        let (mut from, mut slope) = (integration.slope.clone(), integration.slope.clone());
        let mut attempt = vec![[Pair::ZERO; _]; from.len().div_ceil(2)];
        let goes_on = (0..ATTEMPTS_IN_SEGMENT).all(|_| {
            from.copy_from_slice(&integration.main.state);
            let defect = integration.attempt(&from, &mut slope, &mut attempt);
            let defect = if defect <= 1.0 && !integration.twin_follows() { f64::INFINITY } else { defect };
            if defect <= 1.0 {
                pieces.push(integration.accept(defect, &slope));
                polynomials.extend_from_slice(&attempt);
            } else {
                integration.main.restart(&from);
                integration.change_step(defect);
            }
            integration.t + integration.length > integration.t && integration.length.is_normal()
        });
        Some(Self { number: self.number + 1, pieces, polynomials, integration: goes_on.then_some(integration) })
    }
}

impl Integration {
    /// The size of the present state, and at least the typical one.
    fn scale(&self) -> f64 {
        let (layout, state) = (self.survey.problem.layout, &self.main.state);
        (0..layout.dimension).fold(self.size, |size, entry| size.max(state[layout.state_index(entry)].abs()))
    }

    /// Takes a step, and writes the field at its end and its polynomials. Returns its defect in tolerances.
    fn attempt(&mut self, from: &[f64], slope: &mut [f64], polynomials: &mut [Polynomials]) -> f64 {
        if !self.main.step(self.length) {
            return f64::INFINITY;
        }
        self.survey.problem.system.field(&self.main.state, slope);
        self.interpolator.interpolate(&self.main, from, [&self.slope, slope], polynomials) / (TOLERANCE * self.scale())
    }

    /// With fewer stages its iteration contracts more slowly, so it may fail on a step that the main run could take.
    fn twin_follows(&mut self) -> bool {
        let from = self.twin.state.clone();
        let has_followed = self.twin.step(self.length);
        if !has_followed {
            self.twin.restart(&from);
        }
        has_followed
    }

    fn accept(&mut self, defect: f64, slope: &[f64]) -> Piece {
        self.slope.copy_from_slice(slope);
        let doubt = self.survey.problem.layout.squared_distance(&self.main.state, &self.twin.state).sqrt();
        let regular = SENSITIVE * EPSILON * self.scale() * (1.0 + self.t / self.survey.period()).powi(2);
        self.is_sensitive = self.is_sensitive || (doubt > regular && self.distance_across_flow() > regular);
        let piece = Piece { start: self.t, length: self.length, doubt, is_sensitive: self.is_sensitive };
        (self.t, self.accepted, self.largest_defect) =
            (self.t + self.length, self.accepted + 1, self.largest_defect.max(defect));
        if self.accepted == STEPS_BEFORE_GROWTH {
            self.change_step(self.largest_defect);
        }
        piece
    }

    /// The twins' distance without its part along the motion. At a close encounter a slight delay makes that part large.
    fn distance_across_flow(&self) -> f64 {
        let layout = self.survey.problem.layout;
        let [main, twin, flow] = [&self.main.state, &self.twin.state, &self.slope].map(|whole| layout.physical(whole));
        let apart: Vec<f64> = main.iter().zip(twin).map(|(main, twin)| main - twin).collect();
        (dot(&apart, &apart) - (dot(&apart, &flow) / norm(&flow)).powi(2)).max(0.0).sqrt()
    }

    /// Chooses the next step from a defect, which falls as the power `STAGES + 1` of the step.
    fn change_step(&mut self, defect: f64) {
        let factor = SAFETY * libm::pow(defect, -1.0 / (STAGES + 1) as f64);
        let least = if defect <= 1.0 { 1.0 } else { LEAST_FACTOR };
        // A defect that is NaN gives the least factor.
        let factor = if factor > least { factor.min(MOST_FACTOR) } else { least };
        (self.length, self.accepted, self.largest_defect) = (shortened(factor * self.length), 0, 0.0);
    }
}
