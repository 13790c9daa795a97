//! The boundary with JavaScript, and nothing else. Tsify writes the TypeScript types of the values that cross it.

mod describe;
mod live;
mod modified;
#[cfg(not(first_view))]
mod own_method;
mod paint;
#[cfg(not(first_view))]
mod picker;
mod picture;
mod portrait;
mod simulation;
mod slider;
#[cfg(not(first_view))]
mod study;

use crate::setup::Setup;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A panic traps, which says nothing, so its message and place go to the console first.
#[wasm_bindgen(start)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

/// As plain objects and arrays, with `null` for what is missing.
fn to_js<T: Tsify + Serialize>(value: &T) -> Ts<T> {
    let serializer = serde_wasm_bindgen::Serializer::json_compatible();
    Ts::new_unchecked(value.serialize(&serializer).expect("counts stay below 2⁵³, and the keys of maps are strings"))
}

fn each_to_js<T: Tsify + Serialize>(values: &[T]) -> Vec<Ts<T>> {
    values.iter().map(to_js).collect()
}

fn parsed(setup: &str) -> Result<Setup, JsValue> {
    Setup::parse(setup).map_err(|error| to_js(&error).into())
}
