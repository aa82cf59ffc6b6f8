//! Tells titles and headers from requests, by a look at the first rows.

use std::collections::VecDeque;

use anyhow::bail;

use super::ids::is_number;
use crate::lab::text::{Row, same_name};

/// The most rows that titles and a header take up.
const MOST_ABOVE: usize = 20;

/// How many of so many first `rows` may still be titles.
fn above(rows: usize) -> usize {
    (rows / 2).min(MOST_ABOVE)
}

/// Whether `cell` is what people call a column of ids.
fn is_id_name(cell: &str) -> bool {
    let names = "id key page pageid obj objid object objectid block lba lbn address url request item";
    let cell = cell.trim_matches('"');
    names.split(' ').any(|name| same_name(cell, name) || same_name(cell, &format!("{name}s")))
}

fn ambiguous(line: u64, cell: &str, rows: usize) -> anyhow::Result<usize> {
    bail!(
        "line {line}: \"{cell:.60}\" could be a header or an id; \
         pass --skip-rows {rows} if it is a header, or --skip-rows 0 if it is an id"
    )
}

/// How many of `lines` are words that stand above a list of numbers.
pub(super) fn titles_above_ids(lines: &[(u64, &str)]) -> anyhow::Result<usize> {
    let numeric = |&(_, line): &(u64, &str)| is_number(line.trim_matches('"'));
    let above = lines.iter().position(numeric).unwrap_or(0);
    let (words, rest) = lines.split_at(above);
    match words.last() {
        Some(&(line, word)) if above <= MOST_ABOVE && rest.iter().all(numeric) => {
            if is_id_name(word) || word.contains(' ') {
                Ok(above)
            } else if rest.len() >= 10 {
                ambiguous(line, word, above)
            } else {
                Ok(0)
            }
        }
        _ => Ok(0),
    }
}

/// The first line of what is a table with numbers in it, not a list of ids.
pub(super) fn first_of_table<'a>(lines: &[(u64, &'a str)]) -> Option<(u64, &'a str)> {
    let body = &lines[above(lines.len())..];
    // `page 7` is a fine id, so spaces count only between two numbers.
    [(',', 1), (';', 1), ('\t', 1), ('|', 1), (' ', 2)].into_iter().find_map(|(separator, least)| {
        let is_row = |&(_, line): &(u64, &str)| {
            let numbers = line.split(separator).filter(|cell| is_number(cell.trim().trim_matches('"')));
            line.contains(separator) && !line.starts_with('[') && numbers.count() >= least
        };
        lines.iter().copied().find(is_row).filter(|_| body.iter().all(is_row))
    })
}

/// The commonest number of cells in a row; the later rows' in a tie.
pub(super) fn usual_width<'a>(rows: impl Iterator<Item = &'a Row> + Clone) -> usize {
    let widths = rows.map(Row::width);
    widths.clone().max_by_key(|&width| widths.clone().filter(|&other| other == width).count()).unwrap_or(0)
}

/// The columns that hold only numbers, below any titles and apart from totals and repeated headers.
pub(super) fn numeric_columns(rows: &VecDeque<Row>) -> Vec<usize> {
    let width = usual_width(rows.iter());
    let (above, body) = (rows.iter().take(above(rows.len())), rows.iter().skip(above(rows.len())));
    let is_header =
        |row: &Row| !row.cells().any(is_number) && above.clone().any(|other| other.cells().eq(row.cells()));
    let body: Vec<&Row> =
        body.filter(|row| row.width() == width && !is_total(row) && !is_header(row)).collect();
    (0..width).filter(|&c| !body.is_empty() && body.iter().all(|row| is_number(row.cell(c)))).collect()
}

fn is_total(row: &Row) -> bool {
    let label = row.cell(0).trim_end_matches(':');
    ["total", "totals", "grand total", "sum"].iter().any(|word| label.eq_ignore_ascii_case(word))
}

/// What a row is if, by the `numeric` columns, it is no request though it stands among them.
pub(super) fn stray(row: &Row, numeric: &[usize], first: bool) -> Option<&'static str> {
    if numeric.first() == Some(&0) && is_total(row) {
        return Some("a row of totals");
    }
    // One column could be ids that are mostly numbers; several cannot.
    let is_word = |&c: &usize| !is_number(row.cell(c)) && (first || !row.cell(c).is_empty());
    (numeric.len() > 1 && numeric.iter().all(is_word)).then_some("a second header or a row of units")
}

/// How many of a table's `rows` are titles and the header, when the ids are in `column`.
pub(super) fn rows_above_ids(rows: &VecDeque<Row>, column: usize) -> anyhow::Result<usize> {
    let (width, numeric) = (usual_width(rows.iter()), numeric_columns(rows));
    let top = || rows.iter().take(MOST_ABOVE + 1);
    let recurs = |at: usize, c: usize| {
        let cell = rows[at].cell(c);
        !cell.is_empty() && rows.iter().skip(at + 1).any(|row| row.cell(c) == cell)
    };
    if !numeric.is_empty() {
        // Above the first row of numbers, the last row with words in their place is the header.
        let numbers = |row: &Row| numeric.iter().filter(|&&c| is_number(row.cell(c))).count();
        let first = top().position(|row| row.width() == width && numbers(row) == numeric.len());
        let header = (0..first.unwrap_or(0)).rfind(|&at| numbers(&rows[at]) == 0);
        return Ok(header
            .filter(|&at| numeric.contains(&column) || !recurs(at, column))
            .map_or(0, |at| at + 1));
    }
    if let Some(at) = top().position(|row| is_id_name(row.cell(column))).filter(|&at| !recurs(at, column)) {
        return Ok(at + 1);
    }
    match top().position(|row| row.width() == width && !row.cell(column).is_empty()) {
        Some(at) if !(0..width).any(|c| recurs(at, c)) => {
            ambiguous(rows[at].line, rows[at].cell(column), at + 1)
        }
        _ => Ok(0),
    }
}
