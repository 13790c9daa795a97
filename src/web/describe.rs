//! The catalogue and a setup, as the controls need them.

use super::{parsed, to_js};
use crate::draw::style::Swatch;
use crate::method::{self, Method};
use crate::problem::system::Structure;
use crate::problem::{CATALOGUE, Slider};
use crate::setup::display::Display;
use crate::setup::{Setup, SetupError};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
struct Choice<'a> {
    id: &'a str,
    title: &'a str,
}

#[derive(Serialize)]
struct ProblemEntry {
    id: &'static str,
    title: &'static str,
    formula: &'static str,
}

#[wasm_bindgen]
pub fn problems() -> JsValue {
    to_js(&CATALOGUE.map(|kind| ProblemEntry { id: kind.id, title: kind.title, formula: kind.formula }).as_slice())
}

#[derive(Serialize)]
struct MethodEntry<'a> {
    id: &'a str,
    family: &'a str,
    title: &'a str,
    swatch: Swatch,
    card: &'a method::Card,
    tex: String,
    objection: Option<&'static str>,
}

/// Every method with its card, and why it does not apply to this setup if it does not.
#[wasm_bindgen]
pub fn methods(setup: &str) -> Result<JsValue, JsValue> {
    let setup = parsed(setup)?;
    let separable = setup.problem.system.structure() != Structure::General;
    let pasted = method::pasted::method(setup.settings.get("tableau").unwrap_or(method::pasted::DEFAULT_TABLEAU));
    let built = method::catalogue().into_iter().map(|entry| (entry.id, entry.family, (entry.build)()));
    let all: Vec<(String, &str, Method)> =
        built.chain(pasted.map(|(method, _)| ("custom".into(), "Your own", method))).collect();
    let entries = all.iter().map(|(id, family, method)| {
        let objection = method.objection(separable, setup.options.jitter > 0.0);
        MethodEntry {
            id,
            family,
            title: &method.title,
            swatch: method.pen.into(),
            card: &method.card,
            tex: method.tex(),
            objection,
        }
    });
    Ok(to_js(&entries.collect::<Vec<_>>()))
}

#[derive(Serialize)]
struct Dial<'a> {
    key: &'a str,
    meaning: &'a str,
    text: &'a str,
    value: f64,
    slider: Slider,
}

#[derive(Serialize)]
struct Participant<'a> {
    id: &'a str,
    title: &'a str,
    step: Option<&'a str>,
    swatch: Swatch,
    card: &'a method::Card,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Description<'a> {
    text: String,
    settings: &'a [(String, String)],
    errors: Vec<SetupError>,
    notices: &'a [String],
    display: &'a Display,
    formula: Option<&'a str>,
    parameters: Vec<Dial<'a>>,
    methods: Vec<Participant<'a>>,
    charts: Vec<Choice<'a>>,
    start: &'a [f64],
    h: f64,
    length: f64,
    period: Option<f64>,
    time_scale: f64,
    time_unit: &'a str,
    step_presets: &'a [&'a str],
    has_closed_form: bool,
    separable: bool,
}

fn dials(setup: &Setup) -> Vec<Dial<'_>> {
    let values = setup.problem.parameters.iter().copied();
    let Some(formula) = &setup.formula else {
        let built_in = setup.problem.kind.parameters.iter().zip(values);
        return built_in
            .map(|(p, value)| Dial {
                key: p.key,
                meaning: p.meaning,
                text: setup.settings.get(p.key).unwrap_or_default(),
                value,
                slider: p.slider,
            })
            .collect();
    };
    let slider = Slider { low: -2.0, high: 2.0, logarithmic: false };
    formula
        .parameters
        .iter()
        .zip(values)
        .map(|((key, text), value)| Dial { key, meaning: "parameter", text, value, slider })
        .collect()
}

/// Whatever of the text can be used, with the errors in the rest.
#[wasm_bindgen]
pub fn describe(text: &str) -> JsValue {
    let (setup, errors) = Setup::salvage(text);
    let problem = &setup.problem;
    let methods = setup.entrants.iter().map(|entrant| {
        let (method, step) = (&entrant.method, entrant.own_step.as_ref().map(|(text, _)| text.as_str()));
        Participant { id: &entrant.id, title: &method.title, step, swatch: method.pen.into(), card: &method.card }
    });
    let observables =
        problem.kind.observables.iter().map(|observable| Choice { id: observable.id, title: observable.title });
    to_js(&Description {
        text: setup.text(),
        settings: &setup.settings.0,
        errors,
        notices: &setup.notices,
        display: &setup.display,
        formula: setup.formula.as_ref().map(|formula| formula.tex.as_str()),
        parameters: dials(&setup),
        methods: methods.collect(),
        charts: [Choice { id: "global", title: "Global error" }].into_iter().chain(observables).collect(),
        start: &problem.start,
        h: setup.h,
        length: setup.length,
        period: problem.period(),
        time_scale: problem.time_scale(),
        time_unit: problem.kind.time_unit,
        step_presets: problem.kind.step_presets,
        has_closed_form: problem.has_closed_form(),
        separable: problem.system.structure() != Structure::General,
    })
}

#[wasm_bindgen(js_name = methodsAtEqualCost)]
pub fn methods_at_equal_cost(setup: &str) -> Result<String, JsValue> {
    Ok(crate::run::equal_cost::methods_at_equal_cost(&parsed(setup)?))
}
