//! The text of a link: keys and values, however a mail program or a course site has wrapped them.

use super::SetupError;
use crate::text::quoted;
use percent_encoding::percent_decode_str;

/// This is far more than anyone types, and keeps the readers quick. An escape such as `%20` counts as one byte, so that
/// writing a setup as a link does not make it too long.
const MOST_KILOBYTES: usize = 16;
/// A canonical form, which starts with its version, also spells out the defaults. So it may be longer.
const MOST_CANONICAL_KILOBYTES: usize = 20;

/// Keys in lower case, each with its value as typed, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(pub Vec<(String, String)>);

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

pub fn check_length(text: &str) -> Result<(), SetupError> {
    let text = decoded(text);
    let is_canonical = text.starts_with("v=1&") || text.contains("#v=1&");
    let most = if is_canonical { MOST_CANONICAL_KILOBYTES } else { MOST_KILOBYTES };
    if text.len() <= most * 1024 {
        return Ok(());
    }
    Err(SetupError::new("setup", format!("setup: it is {} bytes long, and may be {most} KB at most", text.len())))
}

impl Settings {
    /// Takes a bare setup, or a whole address. Also returns what it had to refuse.
    pub fn read(text: &str) -> (Self, Vec<SetupError>) {
        let (mut settings, mut errors) = (Self::default(), Vec::new());
        if let Err(error) = check_length(text) {
            return (settings, vec![error]);
        }
        for piece in body(text).split('&') {
            let (key, value) = piece.split_once('=').unwrap_or((piece, ""));
            let (key, value) = (decoded(key).trim().to_ascii_lowercase(), decoded(value).trim().to_string());
            if key.is_empty() && value.is_empty() || key.starts_with("utm_") || key == "fbclid" {
                continue;
            }
            match settings.get(&key) {
                None => settings.0.push((key, value)),
                Some(first) if first == value => {}
                Some(first) => {
                    let message =
                        format!("{key}: given twice, as {} and as {}; keep one", quoted(first), quoted(&value));
                    errors.push(SetupError::new(&key, message));
                }
            }
        }
        (settings, errors)
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    pub fn remove(&mut self, key: &str) -> Option<String> {
        let index = self.0.iter().position(|(known, _)| known == key)?;
        Some(self.0.remove(index).1)
    }

    pub fn set(&mut self, key: &str, value: &str) {
        match self.0.iter_mut().find(|(known, _)| known == key) {
            Some(entry) => entry.1 = value.into(),
            None => self.0.push((key.into(), value.into())),
        }
    }

    /// Encodes only what would end a value, or end the link in running text.
    pub fn write(&self) -> String {
        let encoded = |c: char| match c {
            '&' | '#' | '%' | '?' | '"' | '\'' | '<' | '>' | '`' | '\\' | '\0'..=' ' => {
                format!("%{:02X}", u32::from(c))
            }
            _ => c.to_string(),
        };
        let entry =
            |(key, value): &(String, String)| format!("{key}={}", value.chars().map(encoded).collect::<String>());
        self.0.iter().map(entry).collect::<Vec<_>>().join("&")
    }
}

/// The text without the address before it, and with plain `=` and `&` between its parts.
fn body(text: &str) -> String {
    let mut text = text.trim().to_string();
    if !text.contains('=') && text.to_ascii_lowercase().contains("%3d") {
        text = decoded(&text);
    }
    if let Some(start) = text.find(['#', '?']).filter(|&start| !text[..start].contains('=')) {
        let (is_query, rest) = (text[start..].starts_with('?'), text[start..].trim_start_matches(['#', '?']));
        text = if is_query { rest.replacen('#', "&", 1) } else { rest.into() };
        return without_entities(text);
    }
    if text.contains("://") && !text.contains('=') { String::new() } else { without_entities(text) }
}

fn without_entities(mut text: String) -> String {
    while let Some(start) = text.to_ascii_lowercase().find("&amp;") {
        text.replace_range(start..start + 5, "&");
    }
    text
}
