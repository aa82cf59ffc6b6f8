//! The conditions of `--where`.

use anyhow::ensure;
use indexmap::IndexSet;

use crate::text::Row;

/// A column, by its number from 0, and what messages call it.
#[derive(Clone)]
pub(super) struct Column {
    pub index: usize,
    /// Its name, or else its number from 1.
    pub label: String,
}

/// The conditions on one column.
pub(super) struct Filter {
    pub column: Column,
    /// The cell has to be one of these, if there are any, and none of `excluded`.
    pub wanted: Vec<String>,
    pub excluded: Vec<String>,
    /// The first values that failed, to show if every row does.
    pub seen: IndexSet<String>,
}

impl Filter {
    pub(super) fn passes(&mut self, row: &Row) -> anyhow::Result<bool> {
        let cell = row.cell(self.column.index);
        let is_among = |values: &[String]| values.iter().any(|value| value.eq_ignore_ascii_case(cell));
        let (is_wanted, is_excluded) = (is_among(&self.wanted), is_among(&self.excluded));
        if !is_wanted && !is_excluded && (cell.ends_with(['.', '0']) || !cell.is_ascii()) {
            let (plain, label) = (plain(cell), &self.column.label);
            ensure!(
                !self.wanted.iter().chain(&self.excluded).any(|value| value.eq_ignore_ascii_case(&plain)),
                "line {}: \"{cell:.40}\" is nearly \"{plain:.40}\"; mend it, \
                 or add --where '{label}={cell:.40}' or --where '{label}!={cell:.40}'",
                row.line
            );
        }
        let passes = (is_wanted || self.wanted.is_empty()) && !is_excluded;
        if !passes && self.seen.len() < 8 && !self.seen.contains(cell) {
            self.seen.insert(cell.into());
        }
        Ok(passes)
    }

    /// For a file of which no row was taken: an error if this filter turned some away.
    pub(super) fn explain_no_rows(&self) -> anyhow::Result<()> {
        let seen = Vec::from_iter(self.seen.iter().map(|value| format!("\"{value:.40}\""))).join(", ");
        ensure!(seen.is_empty(), "no row passes --where; column {} has {seen}", self.column.label);
        Ok(())
    }
}

/// `cell` without a final `.` or `.0`, and with the wide letters of East Asian keyboards as ASCII.
fn plain(cell: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    };
    cell.strip_suffix(".0").or(cell.strip_suffix('.')).unwrap_or(cell).chars().map(narrow).collect()
}
