//! Decides from the rows' lengths which numbers are c, A and b.

use super::rows::{Row, Rows};
use crate::method::tableau::Tableau;
use crate::text::readable;

const MOST_STAGES: usize = 12;
/// Loose enough for entries printed to four digits.
const NODE_TOLERANCE: f64 = 1e-3;

pub fn tableau(Rows { mut rows, marked }: Rows) -> Result<(Tableau, Vec<String>), String> {
    let Some(Row { entries: mut b, .. }) = rows.pop().filter(|_| !rows.is_empty()) else {
        return Err("expected the rows of A, then a last row with the weights b".into());
    };
    if !marked && has_node_column(&rows, &mut b)? {
        rows.iter_mut().for_each(|row| row.node = Some(row.entries.remove(0)));
    }
    // An explicit method's first row is empty, and is often left out.
    let is_staircase = rows.iter().enumerate().all(|(i, row)| row.entries.len() == i + 1);
    if rows.len() + 1 == b.len() && is_staircase {
        rows.insert(0, Row::default());
    }
    let stages = b.len();
    if stages > MOST_STAGES {
        return Err(format!("it has {stages} stages, and a tableau may have {MOST_STAGES} at most"));
    }
    if rows.len() != stages {
        return Err(format!(
            "the last row, b, has {stages} weights, so A needs {stages} rows above it, not {}",
            rows.len()
        ));
    }
    let mut remarks = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        if ![stages, i, i + 1].contains(&row.entries.len()) {
            return Err(format!("row {} of A has {} entries, but there are {stages} stages", i + 1, row.entries.len()));
        }
        let sum: f64 = row.entries.iter().sum();
        if let Some(node) = row.node.filter(|node| (node - sum).abs() > NODE_TOLERANCE) {
            let (sum, node) = (readable(sum), readable(node));
            remarks.push(format!(
                "Row {} of the tableau sums to {sum}, but its c is {node}. Only A and b are used.",
                i + 1
            ));
        }
    }
    Ok((Tableau::new(&rows.iter().map(|row| row.entries.as_slice()).collect::<Vec<_>>(), &b), remarks))
}

/// Whether the first column is c. A filler under it in the last row is removed from `b`.
fn has_node_column(rows: &[Row], b: &mut Vec<f64>) -> Result<bool, String> {
    let stages = rows.len();
    let all_have =
        |length: &dyn Fn(usize) -> usize| rows.iter().enumerate().all(|(i, row)| row.entries.len() == length(i));
    let is_node = |row: &&Row| {
        row.entries.split_first().is_some_and(|(c, rest)| (c - rest.iter().sum::<f64>()).abs() <= NODE_TOLERANCE)
    };
    let wrong_nodes = stages - rows.iter().filter(is_node).count();
    if b.len() == stages + 1 && all_have(&|_| stages + 1) {
        let wrong_weights = usize::from((b[1..].iter().sum::<f64>() - 1.0).abs() > NODE_TOLERANCE);
        let is_filled =
            (b[0] == 0.0 && wrong_nodes + wrong_weights <= 1) || (b[0] == 1.0 && wrong_nodes + wrong_weights == 0);
        if !is_filled {
            return Err(
                "a square block is ambiguous: its first column is not c, the row sums, so it may be A without b. \
                        Add a last row of weights, or put | after each c"
                    .into(),
            );
        }
        b.remove(0);
        return Ok(true);
    }
    if b.len() == stages && stages > 1 && all_have(&|i| i + 1) {
        let starts_explicitly = rows[0].entries[0] == 0.0;
        return match (starts_explicitly, wrong_nodes) {
            (true, 0) => Ok(true),
            (false, _) => Ok(false),
            _ => Err("a triangle is ambiguous: it may be c with an explicit A, or a diagonally implicit A. \
                      Write out the zeros, or put | after each c"
                .into()),
        };
    }
    Ok(b.len() == stages && (all_have(&|_| stages + 1) || all_have(&|i| i + 2)))
}
