//! What is known about a problem's true motion before any method runs: its period, its size and its section.
//!
//! All of it comes from one short adaptive [pilot run](pilot), which is made when it is first needed.

pub mod periodicity;
pub mod pilot;
pub mod scales;
pub mod section;
pub mod spectrum;
pub mod step_density;
pub mod well;

use crate::method::Method;
use crate::numeric::{Complex, extremes};
use crate::platform::resumable::{finish, pause};
use crate::problem::Problem;
use crate::problem::step_size::StepSizeFunction;
use crate::step::integrator::Integrator;
use crate::step::{Options, ScaledStepSize, Stepper, controlled_stepper};
use pilot::{PilotRun, Sample};
use scales::MotionScales;
use section::{NoSection, PoincareSection};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

/// This many characteristic periods show where a motion goes.
const PERIODS_FOR_REACH: f64 = 8.0;
/// A pilot run that goes beyond this has blown up, and says nothing of the motion's range.
const LARGEST_REACH: f64 = 1e50;

/// All runs of a setup share one survey.
pub struct Survey {
    pub problem: Problem,
    surveyed: OnceCell<(PilotRun, MotionScales)>,
    eigenvalues: OnceCell<Vec<Complex>>,
    energy_base: OnceCell<Option<well::EnergyBase>>,
    section: OnceCell<Result<PoincareSection, NoSection>>,
    step_size_function: OnceCell<Rc<StepSizeFunction>>,
    /// The length of a run, and the mean step density over it.
    mean_density: Cell<Option<[f64; 2]>>,
}

impl Survey {
    pub fn new(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            surveyed: OnceCell::new(),
            section: OnceCell::new(),
            step_size_function: OnceCell::new(),
            mean_density: Cell::new(None),
            eigenvalues: OnceCell::new(),
            energy_base: OnceCell::new(),
        }
    }

    fn surveyed(&self) -> &(PilotRun, MotionScales) {
        self.surveyed.get_or_init(|| finish(scales::surveyed(&self.problem)))
    }

    /// Does the long parts of its work ahead of need, with pauses. Variable steps need the length of their run.
    pub async fn prepare(&self, length_with_variable_steps: Option<f64>) {
        if self.surveyed.get().is_none() {
            _ = self.surveyed.set(scales::surveyed(&self.problem).await);
        }
        pause().await;
        self.energy_base();
        if let Some(length) = length_with_variable_steps {
            pause().await;
            self.step_size_function();
            pause().await;
            self.mean_density(length).await;
        }
    }

    async fn mean_density(&self, length: f64) -> f64 {
        if let Some([_, mean]) = self.mean_density.get().filter(|&[known, _]| known == length) {
            return mean;
        }
        let mean = step_density::mean_density(&self.problem, &self.step_size_function().program(), length).await;
        self.mean_density.set(Some([length, mean]));
        mean
    }

    pub fn scales(&self) -> &MotionScales {
        &self.surveyed().1
    }

    /// The characteristic period of the motion, or the problem's time scale if the motion does not repeat.
    pub fn period(&self) -> f64 {
        self.scales().period.unwrap_or(self.problem.time_scale())
    }

    /// The energy that a drive gives the motion, of which a start at rest shows nothing. It is zero without a drive.
    pub fn driven_energy(&self) -> f64 {
        if self.problem.layout.has_time { self.scales().energy } else { 0.0 }
    }

    /// The true motion from the start to the time `t`, or as far as the pilot run got.
    pub fn path_until(&self, t: f64) -> Vec<Sample> {
        self.surveyed().0.until(&self.problem, t)
    }

    /// The least and the largest value of each entry of the state, over the first few periods.
    pub fn reach(&self) -> Vec<[f64; 2]> {
        let path = self.path_until(PERIODS_FOR_REACH * self.period());
        let range = |entry: usize| {
            let values = path.iter().map(|sample| sample.state[entry]).filter(|value| value.abs() < LARGEST_REACH);
            extremes(&values.chain([self.problem.start[entry]]).collect::<Vec<_>>())
        };
        (0..self.problem.start.len()).map(range).collect()
    }

    /// How the motion is brought into a plane, or why it cannot be.
    pub fn section(&self) -> Result<PoincareSection, NoSection> {
        *self.section.get_or_init(|| PoincareSection::of(self))
    }

    /// The eigenvalues where the motion oscillates fastest.
    pub fn eigenvalues(&self) -> &[Complex] {
        self.eigenvalues.get_or_init(|| spectrum::eigenvalues(self))
    }

    /// The rate of the fastest decay, or zero. In a Hamiltonian system each is paired with a true growth, so none counts.
    pub fn decay_rate(&self) -> f64 {
        let real = self.eigenvalues().iter().filter(|value| value.im == 0.0 && !self.problem.system.is_canonical());
        real.fold(0.0, |rate: f64, value| rate.max(-value.re))
    }

    /// A step in which the fastest part of the motion, at its start, turns by a radian. One such step shows what a method does.
    pub fn long_step(&self) -> f64 {
        let at_start = spectrum::eigenvalues_at(&self.problem)(&self.problem.start);
        let rates = at_start.iter().map(|value| value.re.hypot(value.im)).filter(|rate| rate.is_finite());
        1.0 / rates.fold(std::f64::consts::TAU / self.period(), f64::max)
    }

    /// The energy of which a percentage is taken. It is `None` if the problem has no such natural size.
    pub fn energy_base(&self) -> Option<well::EnergyBase> {
        *self.energy_base.get_or_init(|| well::energy_base(self))
    }

    /// The size beside which a change of energy is small or large. A motion that runs away has none but that of its start.
    pub fn energy_scale(&self) -> f64 {
        match (self.energy_base(), self.scales()) {
            (Some(base), _) => base.size(),
            // Under friction the mean is that of a motion which has died down.
            (None, scales) if self.problem.layout.has_time => {
                scales.energy.max(self.kinetic_energy(&scales.fastest_state))
            }
            (None, scales) if scales.period.is_some() => scales.energy,
            (None, _) => self.problem.energy_sensitivity(&self.problem.start),
        }
    }

    /// p · q′/2, or zero if the system has no momenta.
    fn kinetic_energy(&self, y: &[f64]) -> f64 {
        let (layout, field) = (self.problem.layout, self.problem.field(y));
        let momenta = &layout.physical(y)[layout.coordinates()..];
        0.5 * momenta.iter().zip(field).map(|(p, velocity)| p * velocity).sum::<f64>().abs()
    }

    pub fn step_size_function(&self) -> &Rc<StepSizeFunction> {
        self.step_size_function.get_or_init(|| Rc::new(StepSizeFunction::of(&self.problem, &|| self.period())))
    }

    /// The method's stepper for a run of this length. Variable steps are scaled so that their mean is h.
    pub fn stepper(&self, method: &Method, h: f64, length: f64, options: Options) -> Box<dyn Stepper> {
        let step_size = method.is_step_controlled().then(|| ScaledStepSize {
            function: self.step_size_function().clone(),
            mean_density: finish(self.mean_density(length)),
        });
        controlled_stepper(method, &self.problem, h, options, step_size)
    }

    /// That stepper, placed at the problem's start.
    pub fn integrator(&self, method: &Method, h: f64, length: f64, options: Options) -> Integrator {
        Integrator::new(self.stepper(method, h, length, options), method, &self.problem.start, length / h)
    }
}
