//! Errors at every step, kept in constant memory.

pub mod growth;
pub mod history;
mod reference;
mod section;

use crate::numeric::{EPSILON, norm, total_magnitude};
use crate::problem::system::Exact;
use crate::problem::{Problem, Reading};
use crate::step::Options;
use crate::step::integrator::Block;
use growth::Growth;
use history::{History, extremes};
use reference::Reference;

/// Beyond this a squared error would overflow, so the state counts as infinite.
const LARGEST: f64 = 1e150;

/// What a run's global error is measured against.
enum Truth {
    ClosedForm(Box<dyn Exact>),
    Reference(Box<Reference>),
    Unknown,
}

/// What to measure besides the energy and any closed form.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub reference: bool,
    pub reading: Option<Reading>,
}

pub struct Meter {
    pub problem: Problem,
    pub h: f64,
    truth: Truth,
    reading: Option<Reading>,
    start_energy: f64,
    /// |H₀|, or 1 if that is zero.
    energy_unit: f64,
    /// The problem's energy sensitivity, in that unit.
    sensitivity: f64,
    /// A step that changes H by more than this may have jumped over a singularity.
    suspicious_jump: f64,
    /// The share of the state that each step rounds: with compensated sums only its increment.
    rounded_share: f64,
    /// The last good step: its state, its tick and H − H₀.
    pub state: Vec<f64>,
    pub tick: f64,
    energy_change: f64,
    pub steps: u64,
    /// Of H − H₀, with its sign.
    energy: History,
    /// Of the squared global error.
    global: History,
    pub observed: History,
    pub section: Vec<[f64; 2]>,
    values: Vec<f64>,
}

impl Meter {
    pub fn new(problem: &Problem, h: f64, extras: Extras, options: Options) -> Self {
        let truth = match problem.exact(h) {
            Some(exact) => Truth::ClosedForm(exact),
            None if extras.reference => Truth::Reference(Box::new(Reference::new(problem, h))),
            None => Truth::Unknown,
        };
        let (unit, sensitivity) = (problem.energy_unit(), problem.energy_sensitivity());
        let energy_unit = unit.unwrap_or(1.0);
        Self {
            problem: problem.clone(),
            h,
            truth,
            reading: extras.reading,
            start_energy: problem.system.energy(&problem.start),
            energy_unit,
            sensitivity: sensitivity / energy_unit,
            suspicious_jump: 0.01 * unit.unwrap_or(sensitivity),
            rounded_share: if options.compensated && options.jitter == 0.0 {
                (20.0 * h / problem.time_scale()).min(1.0)
            } else {
                1.0
            },
            state: problem.start.clone(),
            tick: 0.0,
            energy_change: 0.0,
            steps: 0,
            energy: History::default(),
            global: History::default(),
            observed: History::default(),
            section: vec![],
            values: vec![],
        }
    }

    /// Measures the block. At a step that cannot stand, it cuts the block short and says why.
    pub fn measure(&mut self, block: &mut Block) -> Result<(), String> {
        self.values.resize(block.room(), 0.0);
        self.problem.system.energies(&block.states, &mut self.values[..block.count]);
        self.values[..block.count].iter_mut().for_each(|energy| *energy -= self.start_energy);
        let fault = self.first_fault(block);
        block.count = fault.as_ref().map_or(block.count, |(index, _)| *index);
        if let Some(last) = block.count.checked_sub(1) {
            self.energy.record(&block.ticks[..=last], &self.values);
            self.energy_change = self.values[last];
            self.record_global_errors(block);
            self.record_reading(block);
            self.state.copy_from_slice(block.state(last));
            (self.tick, self.steps) = (block.ticks[last], self.steps + block.count as u64);
        }
        fault.map_or(Ok(()), |(_, reason)| Err(reason))
    }

    fn first_fault(&self, block: &Block) -> Option<(usize, String)> {
        let changes = &self.values[..block.count];
        let [low, high] = extremes(changes);
        let calm = high.max(self.energy_change) - low.min(self.energy_change) <= self.suspicious_jump;
        if calm && total_magnitude(changes) + total_magnitude(&block.states[..block.count * block.dimension]) < LARGEST
        {
            return None;
        }
        let finite = |values: &[f64]| values.iter().all(|x| x.abs() < LARGEST);
        (0..block.count).find_map(|i| {
            let (from, before) =
                if i == 0 { (&self.state[..], self.energy_change) } else { (block.state(i - 1), changes[i - 1]) };
            let obstacle = || self.problem.system.obstacle(from, block.state(i)).map(|what| format!("it met {what}"));
            if !(finite(block.state(i)) && finite(&changes[i..=i])) {
                let known = if finite(block.state(i)) { obstacle() } else { None };
                let overflow = || "the state left the finite numbers; a smaller step may help".into();
                return Some((i, known.or_else(|| self.obstacle_ahead(from)).unwrap_or_else(overflow)));
            }
            ((changes[i] - before).abs() > self.suspicious_jump).then(obstacle).flatten().map(|reason| (i, reason))
        })
    }

    /// What lies within two steps straight ahead of a state, to explain a step that failed.
    pub fn obstacle_ahead(&self, y: &[f64]) -> Option<String> {
        let field = self.problem.field(y);
        let ahead =
            |ticks: f64| y.iter().zip(&field).map(|(y, slope)| y + ticks * self.h * slope).collect::<Vec<f64>>();
        // An adaptive method's last steps are far shorter than h.
        let what = [2.0, 1e-4, 1e-8].into_iter().find_map(|ticks| self.problem.system.obstacle(y, &ahead(ticks)))?;
        Some(format!("it met {what}"))
    }

    fn record_global_errors(&mut self, block: &Block) {
        let ticks = &block.ticks[..block.count];
        let known = match &mut self.truth {
            Truth::ClosedForm(exact) => {
                exact.squared_errors(ticks, &block.states, &mut self.values);
                ticks.len()
            }
            Truth::Reference(reference) => {
                let errors = (0..ticks.len()).map_while(|i| reference.squared_error(ticks[i], block.state(i)));
                errors.zip(&mut self.values).map(|(error, value)| *value = error).count()
            }
            Truth::Unknown => 0,
        };
        self.global.record(&ticks[..known], &self.values);
    }

    fn record_reading(&mut self, block: &Block) {
        match self.reading {
            Some(Reading::Drift(read) | Reading::Level(read)) => {
                // `min` also replaces a NaN.
                (0..block.count).for_each(|i| self.values[i] = read(&self.problem, block.state(i)).min(LARGEST));
                self.observed.record(&block.ticks[..block.count], &self.values);
            }
            Some(Reading::Section) => {
                for i in 0..block.count {
                    let (from, tick) =
                        if i == 0 { (&self.state[..], self.tick) } else { (block.state(i - 1), block.ticks[i - 1]) };
                    section::add_crossing(
                        &mut self.section,
                        &self.problem,
                        from,
                        block.state(i),
                        (block.ticks[i] - tick) * self.h,
                    );
                }
            }
            None => {}
        }
    }

    pub fn time(&self) -> f64 {
        self.tick * self.h
    }

    /// The exact or reference solution at the last step.
    pub fn true_state(&mut self) -> Option<Vec<f64>> {
        match &mut self.truth {
            Truth::ClosedForm(exact) => {
                let mut state = self.state.clone();
                exact.state(self.tick, &mut state);
                Some(state)
            }
            Truth::Reference(reference) => reference.state().map(<[f64]>::to_vec),
            Truth::Unknown => None,
        }
    }

    /// The time at which the reference stopped being trusted, and why.
    pub fn reference_end(&self) -> Option<(f64, &'static str)> {
        let Truth::Reference(reference) = &self.truth else { return None };
        reference.ended.map(|(tick, reason)| (tick * self.h, reason))
    }

    pub fn max_global_error(&self) -> Option<f64> {
        let unmeasured =
            matches!(self.truth, Truth::Unknown) || (self.global.bins.is_empty() && self.reference_end().is_some());
        (!unmeasured).then(|| self.global.highest().sqrt())
    }

    pub fn max_energy_error(&self) -> f64 {
        (self.energy.largest_magnitude() / self.energy_unit).min(f64::MAX)
    }

    /// The largest (H − H₀)/H₀ with its sign, which some of the paper's rows report.
    pub fn max_signed_energy_error(&self) -> f64 {
        let signed = |bin: &history::Bin| if self.start_energy < 0.0 { -bin.low } else { bin.high };
        self.energy.bins.iter().map(signed).fold(0.0, f64::max) / self.energy_unit
    }

    pub fn global_curve(&self) -> Vec<[f64; 2]> {
        self.global.peaks(self.h, &f64::sqrt)
    }

    pub fn energy_curve(&self) -> Vec<[f64; 2]> {
        self.energy.peaks(self.h, &|change| change / self.energy_unit)
    }

    /// About the most that rounding alone does to the energy error by now, as a random walk.
    pub fn energy_floor(&self) -> f64 {
        EPSILON * self.sensitivity.max(1.0) * (8.0 + 0.5 * self.rounded_share * (self.steps as f64).sqrt())
    }

    /// Likewise for the global error: a frequency that is off in its last bits shifts the phase in proportion to t.
    pub fn global_floor(&self) -> f64 {
        let speed = norm(&self.problem.field(&self.problem.start));
        4.0 * EPSILON * norm(&self.problem.state_scales()) + 0.1 * self.energy_floor() * speed * self.time()
    }

    pub fn global_growth(&self) -> Option<Growth> {
        Growth::fitted(
            &self.global_curve(),
            self.global_floor(),
            0.5 * norm(&self.problem.start).max(f64::MIN_POSITIVE),
        )
    }

    pub fn energy_growth(&self) -> Option<Growth> {
        // Where H₀ is nearly zero, even a small error is many times H₀.
        let ceiling = (0.01 * self.sensitivity).max(0.5);
        Growth::fitted(&self.energy_curve(), self.energy_floor(), ceiling)
    }
}
