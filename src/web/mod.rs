//! The boundary with JavaScript, and nothing else. www/core/types.ts mirrors the values that cross it.

mod describe;
pub mod linker;
mod live;
mod picture;
#[cfg(feature = "studies")]
mod study;

use crate::run::comparison::Comparison;
use crate::setup::Setup;
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Milliseconds.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

/// As plain objects and arrays, with `null` for what is missing.
fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

fn parsed(setup: &str) -> Result<Setup, JsValue> {
    Setup::parse(setup).map_err(|error| to_js(&error))
}

/// A comparison that nobody watches.
#[wasm_bindgen]
pub struct Simulation(Comparison);

#[wasm_bindgen]
impl Simulation {
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &str) -> Result<Simulation, JsValue> {
        Ok(Self(Comparison::new(parsed(setup)?)))
    }

    /// Works for about this many seconds, and returns whether all runs have ended.
    pub fn advance(&mut self, budget: f64) -> bool {
        let deadline = crate::clock::seconds() + budget;
        self.0.runs.iter_mut().all(|run| run.advance(f64::INFINITY, deadline))
    }

    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    pub fn report(&self) -> JsValue {
        to_js(&self.0.report())
    }
}
