//! A setting that cannot be used.

use crate::text::quoted;
use serde::Serialize;

/// Why a setup was refused. The message names the key, what was given and what is allowed.
#[derive(Clone, Debug, PartialEq, Serialize, thiserror::Error)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[error("{message}")]
#[non_exhaustive]
pub struct SetupError {
    /// The key at fault.
    pub key: String,
    pub message: String,
    /// In a formula, the character at fault, counted from 0.
    pub position: Option<usize>,
    /// Where the text has several readings, the change that settles on each.
    pub(crate) fixes: Vec<Fix>,
    /// The part of the value that can still be used.
    #[serde(skip)]
    pub(crate) salvage: Option<String>,
}

/// Setting `key` to `value` does what the label says.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Fix {
    pub label: String,
    pub key: &'static str,
    pub value: String,
}

impl SetupError {
    pub(crate) fn new(key: &str, message: String) -> Self {
        Self { key: key.into(), message, position: None, fixes: vec![], salvage: None }
    }

    pub(crate) fn value(key: &str, given: &str, why: &str) -> Self {
        Self::new(key, format!("{key} = {} cannot be used: {why}.", quoted(given)))
    }

    pub(crate) fn salvaging(self, items: &[String]) -> Self {
        Self { salvage: (!items.is_empty()).then(|| items.join(",")), ..self }
    }
}

/// The module of the first view leaves out the readers of users' own systems and methods. The page loads the whole one
/// before it reads a setup that has either.
pub fn not_in_first_view(key: &str) -> SetupError {
    SetupError::value(key, "custom", "this part of Driftlab is not loaded. Reload the page")
}
