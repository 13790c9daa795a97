//! A setup: the one string that is a permalink, the element's attribute and the API's argument. See docs/links.md.

#[cfg(any(feature = "web", test))]
pub mod as_typed;
pub mod charts;
pub mod display;
#[cfg(test)]
mod equation_tests;
mod error;
pub mod formula;
pub mod framing;
mod invariant;
pub mod link;
pub mod methods;
pub mod own_method;
mod portrait;
pub mod problem;
mod reader;
pub mod scan;
mod state_formula;
mod step_size;
#[cfg(test)]
mod tests;
pub mod viewpoint;

use crate::problem::{CATALOGUE, Capability, Problem, ProblemSpec};
use crate::step::Options;
use crate::survey::Survey;
use crate::text::{readable, typed};
use display::Display;
pub(crate) use error::Fix;
pub use error::SetupError;
use link::Settings;
use methods::MethodChoice;
use reader::{POSITIVE, Reader};
use std::rc::Rc;

/// What the page shows when it has no link: RK4 falls inward within seconds, while the paper's three methods hold.
pub const OPENING: &str =
    "problem=kepler&e=0.05&methods=cgp2,irk4,glm4,rk4&h=2pi/16&periods=56&panels=scene,error,energy&layout=split";
const MOST_STEPS: f64 = 1e11;

#[derive(Clone)]
pub struct Setup {
    /// Canonical: every key that affects a number, as typed, and any other key that was given.
    pub settings: Settings,
    /// Those of the settings that affect a number.
    run_settings: Settings,
    pub problem: Problem,
    /// What a pilot run finds out about the problem. It is made when first needed, and shared by all runs.
    pub survey: Rc<Survey>,
    pub formula: Option<formula::Formula>,
    pub methods: Vec<MethodChoice>,
    pub h: f64,
    /// In the problem's unit of time.
    pub length: f64,
    pub options: Options,
    /// Whether to run a reference for the global error, where there is no closed form.
    pub reference: bool,
    /// The highest power of h in the modified energy, if that is measured.
    pub modified: Option<usize>,
    /// Whether the runs go back again from their end.
    pub reverse: bool,
    pub scan: scan::Scan,
    pub display: Display,
    pub notices: Vec<String>,
}

impl Setup {
    pub fn parse(text: &str) -> Result<Self, SetupError> {
        let (settings, errors) = Settings::read(text);
        errors.into_iter().next().map_or_else(|| Self::from_settings(settings), Err)
    }

    /// Opens whatever can be used, and lists what cannot.
    pub fn salvage(text: &str) -> (Self, Vec<SetupError>) {
        let (mut settings, mut errors) = Settings::read(text);
        loop {
            let error = match Self::from_settings(settings.clone()) {
                Ok(setup) => return (setup, errors),
                Err(error) => error,
            };
            // Each round shortens the settings, and empty ones are valid.
            match &error.salvage {
                Some(rest) if settings.get(&error.key) != Some(rest) => settings.set(&error.key, rest),
                _ if settings.remove(&error.key).is_some() => {}
                _ => _ = settings.0.pop(),
            }
            errors.push(error);
        }
    }

    pub fn from_settings(given: Settings) -> Result<Self, SetupError> {
        Self::among(CATALOGUE, given)
    }

    /// Reads a setup whose problem is one of `catalogue`. Tests use this for problems of their own.
    pub fn among(catalogue: &[&'static ProblemSpec], given: Settings) -> Result<Self, SetupError> {
        let reader = &mut Reader { given, written: Settings::default(), notices: vec![], asked: vec![] };
        read_version(reader)?;
        let (mut problem, formula) = problem::read(reader, catalogue)?;
        let methods = methods::read(reader, &problem)?;
        if methods.iter().any(|choice| choice.method.is_step_controlled()) {
            step_size::read(reader, &mut problem, formula.as_ref())?;
        }
        let (h, length) = read_step_and_length(reader, &problem, &methods)?;
        let options = read_options(reader, &methods)?;
        // With no energy to measure, only the global error can compare the methods.
        let reference = reader.switch("reference", !problem.has(Capability::EnergyChange))?;
        let reverse = reader.switch("reverse", false)?;
        let modified = charts::modified(reader, &problem)?;
        let run_settings = reader.written.clone();
        let display = display::read(reader, &problem, formula.as_ref(), reference || problem.has_closed_form())?;
        let scan = scan::read(reader, &problem, formula.as_ref(), h, length)?;
        let is_parameter =
            |key: &str| CATALOGUE.iter().flat_map(|spec| spec.parameters).any(|parameter| parameter.key == key);
        reader.finish(&|key| {
            is_parameter(key)
                || own_method::KEYS.contains(&key)
                || [
                    "hamiltonian",
                    "equations",
                    "invariant",
                    "y0",
                    "params",
                    "tol",
                    "seed",
                    "pace",
                    "strobe",
                    "viewpoint",
                ]
                .contains(&key)
        });
        let (settings, notices) = (std::mem::take(&mut reader.written), std::mem::take(&mut reader.notices));
        // A setup whose own link could not be opened again is refused now.
        link::check_length(&settings.write())?;
        Ok(Self {
            settings,
            run_settings,
            survey: Rc::new(Survey::new(&problem)),
            problem,
            formula,
            methods,
            h,
            length,
            options,
            reference,
            modified,
            reverse,
            scan,
            display,
            notices,
        })
    }

    pub fn text(&self) -> String {
        self.settings.write()
    }

    /// Whether the two differ at most in what is shown, and how.
    pub fn has_same_runs(&self, other: &Self) -> bool {
        self.run_settings == other.run_settings
    }

    /// The time that a run covers, out and back.
    pub fn duration(&self) -> f64 {
        if self.reverse { 2.0 * self.length } else { self.length }
    }

    pub fn step_of(&self, choice: &MethodChoice) -> f64 {
        choice.own_step.as_ref().map_or(self.h, |(_, h)| *h)
    }

    /// Half the method's step, as one would type it. `2pi/16` becomes `2pi/32`, so that the step keeps its form.
    pub fn half_step_of(&self, choice: &MethodChoice) -> String {
        let text = choice.own_step.as_ref().map_or(self.settings.get("h"), |(text, _)| Some(text));
        let doubled =
            |(whole, parts): (&str, &str)| Some(format!("{whole}/{}", 2 * u64::from(parts.parse::<u32>().ok()?)));
        let half = 0.5 * self.step_of(choice);
        let fraction = text.and_then(|text| text.rsplit_once('/')).and_then(doubled);
        fraction.filter(|text| crate::notation::number::number(text) == Ok(half)).unwrap_or_else(|| typed(half, 6))
    }

    /// The period, if the length was given in periods. Times are then shown in periods too.
    pub fn display_period(&self) -> Option<f64> {
        self.settings.get("periods").and(self.problem.period())
    }

    /// A time with its unit.
    pub fn time_text(&self, t: f64) -> String {
        match self.display_period() {
            Some(period) => match readable(t / period).as_str() {
                "1" => "1 period".into(),
                count => format!("{count} periods"),
            },
            None => self.problem.with_time_unit(&readable(t)),
        }
    }
}

fn read_version(reader: &mut Reader) -> Result<(), SetupError> {
    let text = reader.text("v", "1");
    reader.written.set("v", "1");
    match crate::notation::number::number(&text) {
        Ok(1.0) => Ok(()),
        Ok(version) if version > 1.0 => Err(SetupError::value(
            "v",
            &text,
            "the link is from a newer version of Driftlab, and this one reads version 1",
        )),
        _ => Err(SetupError::value("v", &text, "the format version must be 1")),
    }
}

fn read_step_and_length(
    reader: &mut Reader,
    problem: &Problem,
    methods: &[MethodChoice],
) -> Result<(f64, f64), SetupError> {
    let [has_h, has_t, has_periods] = ["h", "t", "periods"].map(|key| reader.given.get(key).is_some());
    let is_step_view =
        reader.given.get("view").is_some_and(|view| view.eq_ignore_ascii_case(display::ViewId::Step.into()));
    let long_step = (is_step_view && !has_h).then(|| typed(Survey::new(problem).long_step(), 2));
    let h = reader.number("h", long_step.as_deref().unwrap_or(problem.spec.default_step), POSITIVE)?;
    let (default_key, default) = problem.spec.default_length;
    let in_periods = has_periods || (!has_t && default_key == "periods" && problem.period().is_some());
    let key = if in_periods { "periods" } else { "t" };
    let count = reader.number(key, default, POSITIVE)?;
    let refuse = |key: &str, why: &str| Err(SetupError::value(key, reader.written.get(key).unwrap_or_default(), why));
    let length = match problem.period() {
        _ if !in_periods => count,
        _ if has_t => return refuse(key, "give the length as t or as periods, not as both"),
        Some(period) => count * period,
        None => return refuse(key, "this motion has no known period, so give the length as t"),
    };
    for choice in methods {
        // An adaptive method cuts its first step to fit.
        let is_cut = |steps: f64| choice.method.is_adaptive() && steps.is_normal() && steps < 1.0;
        let fits = |h: f64| is_cut(length / h) || (1.0..=MOST_STEPS).contains(&(length / h).round());
        let step = choice.own_step.as_ref().map_or(h, |(_, h)| *h);
        if !fits(step) {
            let length_is_at_fault =
                !has_h || crate::notation::number::number(problem.spec.default_step).is_ok_and(|h| !fits(h));
            let key = if choice.own_step.is_some() {
                "methods"
            } else if length_is_at_fault {
                key
            } else {
                "h"
            };
            return refuse(
                key,
                &format!("it makes {} steps, and a run must have from 1 to 10¹¹", readable(length / step)),
            );
        }
    }
    Ok((h, length))
}

fn read_options(reader: &mut Reader, methods: &[MethodChoice]) -> Result<Options, SetupError> {
    let mut options = Options::default();
    if methods.iter().any(|choice| choice.method.is_adaptive()) {
        options.tolerance =
            reader.number("tol", "1e-8", ("a number from 1e-15 to 0.1", |x| (1e-15..=0.1).contains(&x)))?;
    }
    options.jitter =
        reader.optional_number("jitter", ("a number from 0 to 0.9", |x| (0.0..=0.9).contains(&x)))?.unwrap_or(0.0);
    if options.jitter > 0.0 {
        options.seed = reader.number(
            "seed",
            "1",
            ("a whole number from 0 to 1e15", |x| (0.0..=1e15).contains(&x) && x == x.round()),
        )? as u64;
    }
    options.compensated = reader.choice("sums", &["compensated", "plain"])? == "compensated";
    let tolerance = reader.optional_number("stage-tol", ("a number from 0 to 0.01", |x| (0.0..=0.01).contains(&x)))?;
    options.stage_tolerance = tolerance.unwrap_or(0.0);
    Ok(options)
}
