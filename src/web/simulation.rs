//! A comparison that nobody watches.

use super::{parsed, to_js};
use crate::platform::clock;
use crate::platform::resumable::Resumable;
use crate::report::simulation;
use crate::{Report, SetupError};
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Simulation {
    preparation: Resumable<'static, Result<simulation::Simulation, SetupError>>,
    prepared: Option<simulation::Simulation>,
}

#[wasm_bindgen]
impl Simulation {
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &str, samples: Option<f64>) -> Result<Simulation, JsValue> {
        Ok(Self {
            preparation: Resumable::new(simulation::Simulation::prepared(parsed(setup)?, samples)),
            prepared: None,
        })
    }

    /// Works for about this many seconds, and returns whether all runs have ended.
    pub fn advance(&mut self, budget: f64) -> Result<bool, JsValue> {
        let deadline = clock::seconds() + budget;
        if let Some(simulation) = &mut self.prepared {
            return Ok(simulation.advance(deadline));
        }
        self.prepared = self.preparation.resume_until(deadline).transpose().map_err(|error| to_js(&error))?;
        Ok(false)
    }

    pub fn progress(&self) -> f64 {
        self.prepared.as_ref().map_or(0.0, simulation::Simulation::progress)
    }

    /// There is none until it has been prepared.
    pub fn report(&self) -> Option<Ts<Report>> {
        self.prepared.as_ref().map(|simulation| to_js(&simulation.report()))
    }
}
