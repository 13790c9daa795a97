//! The keys that choose what is shown. None of them changes a run's numbers.

use super::SetupError;
use super::charts::{self, OBSERVED, Observable, Observed, STEP, observables};
use super::formula::Formula;
use super::framing::{self, Framings};
use super::portrait::{self, PortraitKeys};
use super::reader::{POSITIVE, Reader, list, number_in};
use super::viewpoint::{self, Viewpoint};
use crate::notation::label::label;
use crate::problem::{Capability, Problem};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use strum::{IntoStaticStr, VariantArray};

/// The values of a key, as an enum whose first variant is the default.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident: $($variant:ident),+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
        #[cfg_attr(feature = "web", derive(tsify::Tsify))]
        #[serde(rename_all = "lowercase")]
        #[strum(serialize_all = "lowercase")]
        pub enum $name { $($variant),+ }
    };
}

choices!(ViewId: Live, Paper, Convergence, Cost, Area, Stability, Scan, Portrait, Step);
choices!(ControlLevel: Full, Minimal, None);
choices!(CostKind: Evaluations, Time);
choices!(ErrorKind: Global, Energy);
choices!(Panel: Scene, Error, Energy, Table);
choices!(Layout: Overlay, Split);
choices!(Theme: Auto, Light, Dark);

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Speed {
    #[default]
    Auto,
    Max,
    /// Time units a second.
    Rate(f64),
}

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Display {
    pub view: ViewId,
    #[serde(skip)]
    pub speed: Speed,
    /// What the upper chart shows: `global`, or one of its [`observables`].
    pub chart: &'static str,
    #[serde(skip)]
    pub observed: Option<Rc<Observed>>,
    /// Whether the scene marks the steps, however fine they are.
    pub marks: bool,
    /// The two entries of the state that a typed Hamiltonian's scene shows.
    pub axes: [usize; 2],
    /// Only a motion in space has one.
    #[serde(skip)]
    pub viewpoint: Option<Viewpoint>,
    /// For the convergence and cost studies: which error, which cost, and the accuracy asked for.
    pub error: ErrorKind,
    pub cost: CostKind,
    pub accuracy: f64,
    /// Whether that was given as a percentage, so that it is a fraction of what the headline's percentages are of.
    #[serde(skip)]
    pub is_accuracy_percentage: bool,
    pub controls: ControlLevel,
    /// The sliders of an embed with minimal controls. `None` means all.
    pub sliders: Option<Vec<String>>,
    pub panels: Vec<Panel>,
    pub layout: Layout,
    /// The author's own line above the pictures.
    pub caption: Option<String>,
    /// The figure that fills the window.
    pub focus: Option<String>,
    pub framings: Framings,
    #[serde(skip)]
    pub portrait: PortraitKeys,
    /// How many moves of a step the step view draws. `None` means all.
    #[serde(rename = "move")]
    pub moves_shown: Option<usize>,
    pub theme: Theme,
    pub autoplay: bool,
    pub projector: bool,
    pub lesson: Option<String>,
    /// A lesson of the user's own, as the page has packed it.
    pub lesson_text: Option<String>,
}

impl Display {
    /// All that decides what the upper chart measures.
    pub fn subject(&self) -> (&'static str, Option<String>) {
        (self.chart, self.observed.as_ref().map(|observed| observed.text.clone()))
    }

    pub fn observable(&self, problem: &Problem) -> Option<Observable> {
        observables(problem).into_iter().find(|observable| observable.id == self.chart)
    }
}

pub fn read(
    reader: &mut Reader,
    problem: &Problem,
    formula: Option<&Formula>,
    has_global_error: bool,
) -> Result<Display, SetupError> {
    let (view, speed, observed) =
        (reader.variant("view")?, speed(reader)?, charts::observed(reader, problem, formula)?);
    let chart = charts::chosen(reader, problem, has_global_error)?;
    let has_linear_time = chart == OBSERVED.id || problem.spec.exchange.is_some_and(|exchange| exchange.id == chart);
    Ok(Display {
        view,
        speed,
        chart,
        marks: reader.switch("marks", chart == STEP.id)?,
        observed: observed.map(Rc::new),
        axes: axes(reader, problem)?,
        viewpoint: viewpoint::read(reader, problem)?,
        error: error_kind(reader, problem)?,
        cost: reader.variant("cost")?,
        accuracy: accuracy(reader)?,
        is_accuracy_percentage: reader.written.get("accuracy").is_some_and(|text| text.ends_with('%')),
        controls: reader.variant("controls")?,
        sliders: sliders(reader, problem, formula)?,
        panels: panels(reader)?,
        layout: reader.variant("layout")?,
        caption: caption(reader)?,
        focus: framing::focus(reader)?,
        framings: Framings::read(reader, has_linear_time)?,
        portrait: portrait::read(reader)?,
        moves_shown: reader
            .optional_number("move", ("a whole number from 0", |x| x >= 0.0 && x.fract() == 0.0))?
            .map(|count| count as usize),
        theme: reader.variant("theme")?,
        autoplay: reader.switch("autoplay", true)?,
        projector: reader.switch("projector", false)?,
        lesson: reader.optional("lesson").map(|name| name.to_ascii_lowercase()),
        lesson_text: reader.optional("lesson-text"),
    })
}

fn error_kind(reader: &mut Reader, problem: &Problem) -> Result<ErrorKind, SetupError> {
    match (reader.variant("error")?, problem.why_unfit(&[Capability::EnergyChange])) {
        (ErrorKind::Energy, Some(why)) => Err(SetupError::value("error", "energy", why)),
        (kind, _) => Ok(kind),
    }
}

fn accuracy(reader: &mut Reader) -> Result<f64, SetupError> {
    let text = reader.optional("accuracy").unwrap_or("1e-6".into());
    let (digits, whole) = text.strip_suffix('%').map_or((&*text, 1.0), |digits| (digits.trim(), 100.0));
    Ok(number_in("accuracy", digits, ("a positive number or a percentage, like 1e-6 or 1%", POSITIVE.1))? / whole)
}

fn caption(reader: &mut Reader) -> Result<Option<String>, SetupError> {
    const MOST_CHARACTERS: usize = 200;
    match reader.optional("caption") {
        Some(text) if text.chars().count() > MOST_CHARACTERS => {
            Err(SetupError::value("caption", &text, &format!("it may have {MOST_CHARACTERS} characters at most")))
        }
        text => Ok(text.filter(|text| !text.is_empty())),
    }
}

fn speed(reader: &mut Reader) -> Result<Speed, SetupError> {
    let Some(text) = reader.optional("speed") else { return Ok(Speed::Auto) };
    let (name, speed) = match text.to_ascii_lowercase().as_str() {
        "auto" => ("auto", Speed::Auto),
        "max" => ("max", Speed::Max),
        _ => {
            return number_in("speed", &text, ("auto, max, or a positive number of time units a second", POSITIVE.1))
                .map(Speed::Rate);
        }
    };
    reader.written.set("speed", name);
    Ok(speed)
}

fn axes(reader: &mut Reader, problem: &Problem) -> Result<[usize; 2], SetupError> {
    let Some(text) = reader.optional("axes") else { return Ok([0, 1.min(problem.layout.dimension - 1)]) };
    let dof = problem.layout.coordinates();
    let bare = |name: &str| label(name).replace('_', "");
    let by_name = |name: &str| {
        (0..problem.names.len()).find(|&entry| {
            [problem.names[entry].clone(), problem.entry_name(entry)].iter().any(|own| bare(own) == bare(name))
        })
    };
    let by_place = |name: &str| {
        let name = Some(name).filter(|_| problem.layout.has_momenta)?;
        let digits = name.strip_prefix(['q', 'p', 'Q', 'P'])?.replace('_', "");
        let place: usize = if digits.is_empty() { 1 } else { digits.parse().ok()? };
        (1..=dof).contains(&place).then(|| usize::from(name.starts_with(['p', 'P'])) * dof + place - 1)
    };
    match list(&text).into_iter().map(|name| by_name(name).or_else(|| by_place(name))).collect::<Vec<_>>()[..] {
        [Some(x), Some(y)] if x != y => Ok([x, y]),
        _ => {
            let names = &problem.names;
            let why = format!(
                "it must name two of {}, like {},{}",
                names.join(", "),
                names[0],
                names[dof.min(names.len() - 1)]
            );
            Err(SetupError::value("axes", &text, &why))
        }
    }
}

fn sliders(
    reader: &mut Reader,
    problem: &Problem,
    formula: Option<&Formula>,
) -> Result<Option<Vec<String>>, SetupError> {
    let Some(text) = reader.optional("sliders") else { return Ok(None) };
    if text.eq_ignore_ascii_case("none") {
        return Ok(Some(vec![]));
    }
    let mut known = vec!["h"];
    match formula {
        Some(formula) => known.extend(formula.parameters.iter().map(|(name, _)| name.as_str())),
        None => known.extend(problem.spec.parameters.iter().map(|parameter| parameter.key)),
    }
    // A portrait has this one.
    known.push("energy");
    let chosen = list(&text);
    if !chosen.iter().all(|name| known.contains(name)) {
        let allowed = format!("it must be none, or list some of {}", known.join(", "));
        return Err(SetupError::value("sliders", &text, &allowed));
    }
    Ok(Some(chosen.into_iter().map(String::from).collect()))
}

fn panels(reader: &mut Reader) -> Result<Vec<Panel>, SetupError> {
    let Some(text) = reader.optional("panels") else { return Ok(Panel::VARIANTS.to_vec()) };
    let names = |panels: &[Panel]| panels.iter().map(<&str>::from).collect::<Vec<_>>();
    let known = |name: &str| Panel::VARIANTS.iter().copied().find(|panel| name.eq_ignore_ascii_case(panel.into()));
    let Some(panels) = list(&text).into_iter().map(known).collect::<Option<Vec<Panel>>>() else {
        let allowed = format!("it must list some of {}", names(Panel::VARIANTS).join(", "));
        return Err(SetupError::value("panels", &text, &allowed));
    };
    reader.written.set("panels", &names(&panels).join(","));
    Ok(panels)
}
