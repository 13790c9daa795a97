//! Finds the rows of numbers in a tableau's text, whichever way they are separated.

use crate::formula::number::number;
use crate::text::quoted;

const MOST_ENTRIES: usize = 400;

#[derive(Default)]
pub struct Row {
    /// What stands left of a bar, or was given as `c = …`.
    pub node: Option<f64>,
    pub entries: Vec<f64>,
}

pub struct Rows {
    pub rows: Vec<Row>,
    /// Whether the text itself set c apart, so that the entries are A and b alone.
    pub marked: bool,
}

pub fn read(text: &str) -> Result<Rows, String> {
    let text = without_decoration(text);
    let rows =
        if text.contains('=') { assigned(&text)? } else { Rows { rows: rows(&text)?, marked: text.contains('|') } };
    if rows.rows.iter().map(|row| row.entries.len()).sum::<usize>() > MOST_ENTRIES {
        return Err("a tableau may have 12 stages at most".into());
    }
    Ok(rows)
}

/// Drops comments, rules, code fences, line continuations and NumPy's wrapping.
fn without_decoration(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{feff}', '"', '\''], "").replace('│', "|");
    let is_rule = |line: &&str| line.starts_with("```") || line.chars().all(|c| "-–—─=_+|┼: \t".contains(c));
    let lines: Vec<&str> =
        text.lines().filter_map(|line| line.split(['%', '#']).next()).filter(|line| !is_rule(line)).collect();
    let mut text = lines.join("\n").replace("...\n", " ").replace("... \n", " ");
    for wrapper in ["numpy.array(", "np.array(", "array("] {
        while let Some(start) = text.find(wrapper) {
            let closing = text[start..].match_indices(']').map(|(at, _)| start + at + 1);
            let Some(end) = closing.into_iter().find(|&end| text[end..].trim_start().starts_with(')')) else { break };
            text =
                format!("{}{}{}", &text[..start], &text[start + wrapper.len()..end], text[end..].replacen(')', "", 1));
        }
    }
    text
}

/// `A = …; b = …`, with or without `c = …`, in any order.
fn assigned(text: &str) -> Result<Rows, String> {
    let pieces: Vec<&str> = text.split('=').collect();
    let mut parts: [Option<Vec<Row>>; 3] = Default::default();
    for (index, pair) in pieces.windows(2).enumerate() {
        let before = pair[0].trim_end();
        let name = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
        let is_last = index + 2 == pieces.len();
        let value = if is_last {
            pair[1]
        } else {
            pair[1].trim_end().trim_end_matches(|c: char| c.is_alphanumeric() || c == '_')
        };
        let value = rows(value.trim().trim_end_matches([';', ',']))?;
        match ["a", "b", "c"].iter().position(|known| known.eq_ignore_ascii_case(name)) {
            _ if pieces.len() == 2 => return Ok(Rows { rows: value, marked: text.contains('|') }),
            Some(slot) if parts[slot].is_none() => parts[slot] = Some(value),
            _ => return Err(format!("expected A, b and c once each, not {}", quoted(name))),
        }
    }
    let [Some(mut rows), Some(b), c] = parts else { return Err("both A and b are needed".into()) };
    let flat = |rows: Vec<Row>| rows.into_iter().flat_map(|row| row.entries).collect::<Vec<f64>>();
    if let Some(nodes) = c.map(flat) {
        if nodes.len() != rows.len() {
            return Err(format!("A has {} rows but c has {} entries", rows.len(), nodes.len()));
        }
        rows.iter_mut().zip(nodes).for_each(|(row, node)| row.node = Some(node));
    }
    rows.push(Row { node: None, entries: flat(b) });
    Ok(Rows { rows, marked: true })
}

fn rows(text: &str) -> Result<Vec<Row>, String> {
    let (text, bracketed) = (text.trim(), text.contains('['));
    let nested = text.matches('[').count() > 1;
    let lines: Vec<&str> = match text {
        _ if nested => text.split(']').map(|row| row.trim_start_matches([',', ';', '[', ' ', '\n', '\t'])).collect(),
        // A spreadsheet's semicolons part the entries of a line; MATLAB's part the rows.
        _ if !bracketed && text.lines().count() > 1 && !text.lines().all(is_one_row) => text.lines().collect(),
        _ => text.split(['\n', ';', '[', ']']).collect(),
    };
    let lines = lines
        .into_iter()
        .filter(|line| !line.trim_matches(|c: char| c.is_whitespace() || ",;|".contains(c)).is_empty());
    lines.enumerate().map(|(index, line)| row(line).map_err(|cause| format!("in row {}, {cause}", index + 1))).collect()
}

/// Whether a line has no semicolon but at its end.
fn is_one_row(line: &str) -> bool {
    !line.trim_end().trim_end_matches(';').contains(';')
}

fn row(line: &str) -> Result<Row, String> {
    // A Markdown table has a bar at both ends, and its bars part all the entries.
    if line.matches('|').count() > 1 {
        return Ok(Row { node: None, entries: entries(&line.replace('|', "\t"))? });
    }
    let (left, right) = line.split_once('|').unwrap_or(("", line));
    match entries(left)?.as_slice() {
        nodes @ ([] | [_]) => Ok(Row { node: nodes.first().copied(), entries: entries(right)? }),
        _ => Err("only c may stand left of the bar".into()),
    }
}

fn entries(line: &str) -> Result<Vec<f64>, String> {
    let line = line.trim();
    let cells: Vec<String> = match [';', '\t', ','].into_iter().find(|&separator| line.contains(separator)) {
        Some(separator) => line.split(separator).map(|cell| cell.trim().trim_end_matches(',').to_string()).collect(),
        None => split_at_spaces(line),
    };
    let filled = cells.iter().skip_while(|cell| cell.is_empty()).collect::<Vec<_>>();
    let count = filled.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    let entry = |cell: &&String| match number(cell) {
        _ if cell.is_empty() => Ok(0.0),
        Ok(value) if value.abs() > 1e6 => Err(format!("{} is beyond the ±1e6 that an entry may be", quoted(cell))),
        Ok(value) => Ok(value),
        Err(_) if split_at_spaces(cell).len() > 1 => {
            Err("commas and spaces both part the entries, which is ambiguous: use one of them, and points for decimals"
                .into())
        }
        Err(cause) => Err(format!("{} is not a number: {cause}", quoted(cell))),
    };
    filled[..count].iter().map(entry).collect()
}

/// MATLAB's rule: `1 - 2` is one entry and `1 -2` is two.
fn split_at_spaces(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        let is_open = |cell: &String| {
            cell.ends_with(['+', '-', '−', '*', '/', '^']) || cell.matches('(').count() > cell.matches(')').count()
        };
        let joins = matches!(word, "+" | "-" | "−") || word.starts_with(['*', '/', '^']);
        match cells.last_mut() {
            Some(cell) if joins || is_open(cell) => cell.push_str(word),
            _ => cells.push(word.into()),
        }
    }
    cells
}
