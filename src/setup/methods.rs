//! The `methods` key.

use super::SetupError;
use super::error::Fix;
use super::link::Settings;
use super::reader::{POSITIVE, Reader, named_list, number_in};
use crate::method::modifier::{Modifier, Objection};
use crate::method::{Method, named, names, pasted};
use crate::problem::Problem;
use std::rc::Rc;
use strum::VariantArray;

pub const MOST_METHODS: usize = 8;

/// A method as it takes part in one comparison.
#[derive(Clone)]
pub struct MethodChoice {
    /// With its modifier: `cgp2:sundman`.
    pub id: String,
    pub method: Method,
    /// As it is without its modifier.
    pub plain: Rc<Method>,
    /// Its own step, as typed and as a number.
    pub own_step: Option<(String, f64)>,
    /// Its place in the key `methods`, and the [`Self::plain_id`] of every method there. A study that leaves some
    /// methods out can then still draw the others as the live view does.
    pub position: usize,
    pub listed_ids: Rc<[String]>,
}

impl MethodChoice {
    /// As in a link: `rk4@0.01`.
    pub fn text(&self) -> String {
        self.own_step.as_ref().map_or(self.id.clone(), |(text, _)| format!("{}@{text}", self.id))
    }

    /// Removes the keys that only other methods read, from settings that are to run this one alone.
    pub fn drop_unread_keys(&self, settings: &mut Settings) {
        let own = super::own_method::KEYS.map(|key| (key, self.is_own()));
        let others = [("pace", self.method.is_step_controlled()), ("tol", self.method.is_adaptive())];
        for (key, _) in own.into_iter().chain(others).filter(|(_, is_read)| !is_read) {
            settings.remove(key);
        }
    }

    /// Without its modifier.
    pub fn plain_id(&self) -> &str {
        self.id.split(':').next().unwrap_or_default()
    }

    /// Whether it is the user's own method, on any split.
    pub fn is_own(&self) -> bool {
        self.plain_id().split('/').next() == Some(pasted::ID)
    }

    /// It keeps its step and its place in the list.
    pub fn unmodified(&self) -> Self {
        let method = (*self.plain).clone();
        Self { id: self.plain_id().into(), method, ..self.clone() }
    }

    /// With this modifier in place of any that it has.
    pub fn with(&self, modifier: Modifier) -> Result<Self, Objection> {
        let plain = self.unmodified();
        Ok(Self { id: format!("{}:{}", plain.id, modifier.id()), method: plain.method.modified(modifier)?, ..plain })
    }

    /// With the variable steps that keep the most of its structure. `None` if its steps vary already.
    pub fn with_variable_steps(&self) -> Option<Self> {
        let mut best_first = [Modifier::Sundman, Modifier::Reversible, Modifier::Naive].into_iter();
        best_first.find_map(|modifier| self.with(modifier).ok()).filter(|_| !self.method.is_step_controlled())
    }

    /// “Gauss, order 4”.
    pub fn usual_name(&self) -> String {
        names::usual_name(self.plain_id(), &self.method)
    }

    pub fn label(&self) -> String {
        let title = &self.method.title;
        self.own_step.as_ref().map_or(title.clone(), |(_, h)| format!("{title}, h = {}", crate::text::readable(*h)))
    }
}

pub fn read(reader: &mut Reader, problem: &Problem) -> Result<Vec<MethodChoice>, SetupError> {
    let text = reader.text("methods", "cgp2,irk4,glm4");
    let items = named_list(&text);
    if items.is_empty() || items.len() > MOST_METHODS {
        let error = SetupError::value("methods", &text, &format!("it must name 1 to {MOST_METHODS} methods"));
        return Err(error.salvaging(&items[..items.len().min(MOST_METHODS)]));
    }
    let unequal = reader
        .given
        .get("jitter")
        .and_then(|text| crate::notation::number::number(text).ok())
        .is_some_and(|x| x > 0.0 && x < 1.0);
    let mut methods: Vec<MethodChoice> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let without_it = |error: SetupError| error.salvaging(&[&items[..index], &items[index + 1..]].concat());
        let choice = choice(reader, item, problem).map_err(|mut error| {
            for fix in &mut error.fixes {
                fix.value = [&items[..index], std::slice::from_ref(&fix.value), &items[index + 1..]].concat().join(",");
            }
            if error.key == "methods" { without_it(error) } else { error }
        })?;
        if let Some(objection) = choice.method.objection(problem, unequal) {
            return Err(without_it(SetupError::value("methods", item, objection)));
        }
        methods.push(choice);
    }
    let listed_ids: Rc<[String]> = methods.iter().map(|choice| choice.plain_id().to_string()).collect();
    for (position, choice) in methods.iter_mut().enumerate() {
        (choice.position, choice.listed_ids) = (position, listed_ids.clone());
    }
    reader.written.set("methods", &methods.iter().map(MethodChoice::text).collect::<Vec<_>>().join(","));
    Ok(methods)
}

fn choice(reader: &mut Reader, item: &str, problem: &Problem) -> Result<MethodChoice, SetupError> {
    let (id, step) = item.split_once('@').map_or((item, None), |(id, step)| (id, Some(step.trim())));
    let (id, modifier) = id.split_once(':').map_or((id, None), |(id, modifier)| (id, Some(modifier.trim())));
    let (scheme, split) = scheme_and_split(id, problem).map_err(|why| SetupError::value("methods", item, &why))?;
    let own_step = step.map(|text| number_in("methods", text, POSITIVE).map(|h| (text.to_string(), h))).transpose()?;
    let method = match scheme.as_str() {
        pasted::ID if cfg!(first_view) => return Err(super::error::not_in_first_view("methods")),
        pasted::ID => super::own_method::read(reader, problem)?,
        _ => named(&scheme).ok_or_else(|| unknown(&scheme, item))?,
    };
    let only_splittings =
        || SetupError::value("methods", item, &format!("only a splitting takes a split, as verlet/{split} does"));
    let (id, method) = (names::with_split(&scheme, &split), method.on(problem, &split).ok_or_else(only_splittings)?);
    // No other modifier would help with this one.
    if let Some(objection) = method.objection(problem, false) {
        return Err(SetupError::value("methods", item, objection));
    }
    let choice =
        MethodChoice { id, plain: Rc::new(method.clone()), method, own_step, position: 0, listed_ids: Rc::default() };
    modifier.map_or(Ok(choice.clone()), |name| modified(choice, name, item))
}

/// The catalogue's name for a method, and the id of the problem's split that it asks for.
fn scheme_and_split(name: &str, problem: &Problem) -> Result<(String, String), String> {
    let (scheme, split) = name.split_once('/').unwrap_or((name, ""));
    let (scheme, split) = (scheme.trim().to_ascii_lowercase(), split.trim().to_ascii_lowercase());
    let meant: Vec<_> = names::known_splits()
        .filter(|&(known, spec, _)| if split.is_empty() { names::is_name_of(known, &scheme) } else { spec.id == split })
        .collect();
    let canonical = names::canonical(&scheme).unwrap_or(scheme);
    match meant.iter().find(|(.., owner)| owner.id == problem.spec.id) {
        Some((_, spec, _)) if split.is_empty() => Ok(("verlet".into(), spec.id.into())),
        Some(_) => Ok((canonical, split)),
        None if !meant.is_empty() => Err(needs_problem(meant.iter().map(|(.., owner)| owner.id))),
        None if split.is_empty() => Ok((canonical, split)),
        None => {
            let mut ids: Vec<&str> =
                names::known_splits().map(|(_, spec, _)| spec.id).filter(|id| !id.is_empty()).collect();
            ids.dedup();
            Err(format!("the splits that can follow a slash are {}", ids.join(" and ")))
        }
    }
}

pub fn needs_problem<'a>(ids: impl Iterator<Item = &'a str>) -> String {
    format!(
        "it is a splitting into the parts of the problem {}, and applies to no other",
        ids.collect::<Vec<_>>().join(" or ")
    )
}

/// A name with several meanings gets a question, with a fix for each.
fn unknown(id: &str, item: &str) -> SetupError {
    let [one, other] = names::meanings(id) else { return SetupError::value("methods", item, &names::known()) };
    let suffix = item.find([':', '@']).map_or("", |start| &item[start..]);
    let fix = |id: &str| Fix { label: format!("Use {id}"), key: "methods", value: format!("{id}{suffix}") };
    let why = format!("it may mean the explicit method {one} or the implicit method {other}");
    SetupError { fixes: vec![fix(one), fix(other)], ..SetupError::value("methods", item, &why) }
}

/// A fix holds the one item, as it should have been.
fn modified(choice: MethodChoice, name: &str, item: &str) -> Result<MethodChoice, SetupError> {
    let Some(&modifier) = Modifier::VARIANTS.iter().find(|modifier| modifier.id().eq_ignore_ascii_case(name)) else {
        let known: Vec<String> = Modifier::VARIANTS.iter().map(|modifier| modifier.id().into()).collect();
        return Err(SetupError::value(
            "methods",
            item,
            &format!("a method takes one of the modifiers {}", known.join(", ")),
        ));
    };
    choice.with(modifier).map_err(|objection| {
        let instead = objection.instead.and_then(|other| choice.with(other).ok()).unwrap_or_else(|| choice.clone());
        let fix = Fix { label: format!("Use {}", instead.id), key: "methods", value: instead.text() };
        let why = format!("{}. Use {} in its place", objection.why, instead.id);
        SetupError { fixes: vec![fix], ..SetupError::value("methods", item, &why) }
    })
}
