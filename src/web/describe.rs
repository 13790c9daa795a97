//! The catalogue and a setup, as the controls need them.

use super::portrait::{self, PortraitDials};
use super::slider::Slider;
use super::{parsed, to_js};
use crate::draw::pen::Pen;
use crate::draw::style::Swatch;
use crate::method::Card;
use crate::method::modifier::Modifier;
use crate::notation::equations::equations;
use crate::notation::label::label;
use crate::problem::{CATALOGUE, Capability, Problem, ProblemSpec};
use crate::setup::as_typed::as_typed;
use crate::setup::charts::observables;
use crate::setup::display::{Display, ViewId};
use crate::setup::formula::TypedSystem;
use crate::setup::link::Settings;
use crate::setup::methods::MethodChoice;
use crate::setup::scan::Scan;
use crate::setup::{Setup, SetupError};
use crate::study::{ControlGroup, VIEWS, View};
use serde::Serialize;
use strum::VariantArray;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Choice {
    id: &'static str,
    title: &'static str,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ViewEntry {
    id: &'static str,
    title: &'static str,
    question: &'static str,
    is_study: bool,
    controls: &'static [ControlGroup],
    /// The keys that change its page but none of its outcomes.
    reading_keys: &'static [&'static str],
}

/// In the order of the tabs. The first is the default.
#[wasm_bindgen]
pub fn views() -> Vec<Ts<ViewEntry>> {
    let entry = |&View { id, title, question, controls, reading_keys, .. }: &View| {
        to_js(&ViewEntry { id: id.into(), title, question, is_study: id != ViewId::Live, controls, reading_keys })
    };
    VIEWS.iter().map(entry).collect()
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct ProblemEntry {
    id: &'static str,
    title: &'static str,
    formula: &'static str,
}

#[wasm_bindgen]
pub fn problems() -> Vec<Ts<ProblemEntry>> {
    CATALOGUE
        .iter()
        .map(|&&ProblemSpec { id, title, formula, .. }| to_js(&ProblemEntry { id, title, formula }))
        .collect()
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Dial {
    key: String,
    label: String,
    meaning: &'static str,
    text: String,
    value: f64,
    slider: Slider,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Participant {
    id: String,
    title: String,
    /// “Gauss, order 4”.
    usual: String,
    /// Its title, with its own step if it has one.
    label: String,
    step: Option<String>,
    #[serde(rename = "halfStep")]
    half_step: String,
    /// Whether it reads `tol`.
    adaptive: bool,
    /// Whether it comes from `tableau` or `update`.
    pasted: bool,
    swatch: Swatch,
    card: Card,
    plain: Unmodified,
    /// Without a modifier, and then with each.
    variants: Vec<Variant>,
}

/// A participant's method as the catalogue has it.
#[derive(Serialize, Tsify)]
pub struct Unmodified {
    id: String,
    title: String,
    card: Card,
}

/// One way to run a method.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Variant {
    /// As in a link: `cgp2:sundman`.
    id: String,
    title: &'static str,
    objection: Option<&'static str>,
}

fn variants(choice: &MethodChoice) -> Vec<Variant> {
    let title = if choice.plain.is_adaptive() { "Adaptive steps" } else { "Equal steps" };
    let mut all = vec![Variant { id: choice.plain_id().into(), title, objection: None }];
    all.extend(Modifier::VARIANTS.iter().map(|modifier| Variant {
        id: format!("{}:{}", choice.plain_id(), modifier.id()),
        title: modifier.title(),
        objection: modifier.objection(&choice.plain).map(|objection| objection.why),
    }));
    all
}

fn own_pace(spec: &ProblemSpec) -> String {
    match (spec.step_size, spec.step_size_in_words) {
        (None, _) => {
            "The problem’s own rule is one over a local frequency, from the derivatives of its equations.".into()
        }
        (_, "") => "The problem has a rule of its own.".into(),
        (_, words) => format!("The problem’s own rule is g = {words}."),
    }
}

/// What was made of a typed system.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct Understood {
    /// The key that holds its text: `hamiltonian` or `equations`.
    key: &'static str,
    tex: String,
    /// Hamilton's equations in TeX, if it is a Hamiltonian and they are short enough to show.
    equations: Option<String>,
    has_time: bool,
}

/// The entries of the start that one key sets: `q0`, `p0` or `y0`.
#[derive(Serialize, Tsify)]
pub struct StartGroup {
    key: &'static str,
    labels: Vec<String>,
    values: Vec<f64>,
}

/// A coordinate or a momentum.
#[derive(Serialize, Tsify)]
pub struct Variable {
    name: String,
    label: String,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct Description {
    text: String,
    settings: Vec<(String, String)>,
    errors: Vec<SetupError>,
    /// The settings as they came, with those that were refused.
    given: Vec<(String, String)>,
    notices: Vec<String>,
    display: Display,
    formula: Option<Understood>,
    /// The keys that pose a built-in problem as a typed one.
    as_typed: Option<Vec<(String, String)>>,
    /// The coordinates and then the momenta, without the time.
    variables: Vec<Variable>,
    parameters: Vec<Dial>,
    methods: Vec<Participant>,
    /// What the problem’s own step rule is, if a method follows the step rule.
    own_pace: Option<String>,
    charts: Vec<Choice>,
    start: Vec<StartGroup>,
    portrait: Option<PortraitDials>,
    h: f64,
    length: f64,
    reverse: bool,
    scan: Scan,
    period: Option<f64>,
    time_scale: f64,
    time_unit: &'static str,
    step_presets: &'static [&'static str],
    has_closed_form: bool,
    has_reference: bool,
    /// Whether an energy or another invariant is measured.
    has_energy: bool,
    separable: bool,
}

fn start_groups(problem: &Problem) -> Vec<StartGroup> {
    let start = problem.layout.physical(&problem.start);
    let labelled = |(key, group): (_, std::ops::Range<usize>)| StartGroup {
        key,
        values: start[group.clone()].into(),
        labels: group.map(|entry| problem.entry_name(entry)).collect(),
    };
    problem.layout.groups().map(labelled).collect()
}

/// The key for a text in the box that takes any typed system.
#[cfg(not(first_view))]
#[wasm_bindgen(js_name = formulaKey)]
pub fn formula_key(text: &str) -> String {
    if crate::notation::motion::is_equations(text) { "equations" } else { "hamiltonian" }.into()
}

fn dials(setup: &Setup) -> Vec<Dial> {
    let values = setup.problem.parameters.iter().copied();
    let Some(formula) = &setup.formula else {
        let built_in = setup.problem.spec.parameters.iter().zip(values);
        return built_in
            .map(|(p, value)| Dial {
                key: p.key.into(),
                label: label(p.key),
                meaning: p.meaning,
                text: setup.settings.get(p.key).unwrap_or_default().into(),
                value,
                slider: Slider::of(p),
            })
            .collect();
    };
    let slider = Slider::linear([-2.0, 2.0]);
    formula
        .parameters
        .iter()
        .zip(values)
        .map(|((key, text), value)| Dial {
            key: key.clone(),
            label: label(key),
            meaning: "parameter",
            text: text.clone(),
            value,
            slider,
        })
        .collect()
}

/// Whatever of the text can be used, with the errors in the rest.
#[wasm_bindgen]
pub fn describe(text: &str) -> Ts<Description> {
    let (setup, errors) = Setup::salvage(text);
    let problem = &setup.problem;
    let methods = setup.methods.iter().map(|choice| {
        let (method, step) = (&choice.method, choice.own_step.as_ref().map(|(text, _)| text.clone()));
        Participant {
            id: choice.id.clone(),
            usual: choice.usual_name(),
            label: choice.label(),
            title: method.title.clone(),
            step,
            half_step: setup.half_step_of(choice),
            adaptive: method.is_adaptive(),
            pasted: choice.is_own(),
            swatch: Pen::of(choice).into(),
            card: method.card.clone(),
            plain: Unmodified {
                id: choice.plain_id().into(),
                title: choice.plain.title.clone(),
                card: choice.plain.card.clone(),
            },
            variants: variants(choice),
        }
    });
    let observables =
        observables(problem).into_iter().map(|observable| Choice { id: observable.id, title: observable.title });
    let variables = (0..problem.layout.dimension)
        .map(|entry| Variable { name: problem.names[entry].clone(), label: problem.entry_name(entry) });
    to_js(&Description {
        text: setup.text(),
        settings: setup.settings.0.clone(),
        errors,
        given: Settings::read(text).0.0,
        notices: setup.notices.clone(),
        display: setup.display.clone(),
        formula: setup.formula.as_ref().map(|formula| Understood {
            tex: formula.tex.clone(),
            key: formula.system.key(),
            equations: match &formula.system {
                TypedSystem::Hamiltonian(hamiltonian) => equations(hamiltonian, &problem.parameters),
                TypedSystem::Equations(_) => None,
            },
            has_time: match &formula.system {
                TypedSystem::Equations(read) => read.has_time,
                TypedSystem::Hamiltonian(_) => problem.layout.has_time,
            },
        }),
        as_typed: as_typed(&setup).map(|settings| settings.0),
        variables: variables.collect(),
        parameters: dials(&setup),
        methods: methods.collect(),
        own_pace: setup.methods.iter().any(|choice| choice.method.is_step_controlled()).then(|| own_pace(problem.spec)),
        charts: [Choice { id: "global", title: "Global error" }].into_iter().chain(observables).collect(),
        start: start_groups(problem),
        portrait: portrait::dials(&setup),
        h: setup.h,
        length: setup.length,
        reverse: setup.reverse,
        scan: setup.scan.clone(),
        period: problem.period(),
        time_scale: problem.time_scale(),
        time_unit: problem.spec.time_unit,
        step_presets: problem.spec.step_presets,
        has_closed_form: problem.has_closed_form(),
        has_reference: setup.reference,
        has_energy: problem.has(Capability::EnergyChange),
        separable: problem.has(Capability::Split),
    })
}

#[wasm_bindgen(js_name = methodsAtEqualCost)]
pub fn methods_at_equal_cost(setup: &str) -> Result<String, JsValue> {
    Ok(crate::compare::equal_cost::methods_at_equal_cost(&parsed(setup)?))
}

/// What the page shows when it has no link.
#[wasm_bindgen]
pub fn opening() -> String {
    crate::setup::OPENING.into()
}
