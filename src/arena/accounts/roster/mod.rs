//! Reads the students in a class list, as a course platform or a spreadsheet saved it.

mod columns;
mod headerless;
mod headings;
mod others;

use std::collections::HashMap;

use anyhow::{Context, anyhow, bail, ensure};
use encoding_rs::Encoding;
use serde::Serialize;
use utoipa::ToSchema;

use self::columns::Columns;
use self::headerless::is_address;
use super::players::checked_name;
use crate::arena::{Error, Result};
use crate::store::{Identity, name_key};
use crate::text::{self, Row, RowReader, Text, Worksheet};

const MAX_NAMES: usize = 5000;
/// With the rows that are no students.
const MAX_ROWS: usize = 2 * MAX_NAMES;

/// What the organiser says about the file.
pub(super) struct RosterOptions {
    pub column: Option<String>,
    pub encoding: Option<String>,
    pub skip_rows: Option<usize>,
}

#[derive(Default)]
pub(super) struct Roster {
    /// Two of them have one name only if their identities differ.
    pub students: Vec<Student>,
    pub skipped: Vec<SkippedRow>,
    pub warnings: Vec<String>,
    /// Where the names come from, in words.
    pub names_from: String,
}

pub(super) struct Student {
    pub line: u64,
    pub name: String,
    pub identity: Identity,
}

/// A row of a roster that is not a student.
#[derive(Serialize, ToSchema)]
pub(crate) struct SkippedRow {
    /// The line of the file, or the row of the sheet, from 1.
    line: u64,
    /// Its first cells.
    text: String,
    /// What it was taken for, such as `a test student`.
    reason: String,
}

pub(super) fn read(file: &[u8], options: &RosterOptions) -> Result<Roster> {
    decode(file, options).map_err(|why| Error::invalid("invalid_roster", format!("roster: {why:#}")))
}

fn decode(file: &[u8], options: &RosterOptions) -> anyhow::Result<Roster> {
    if text::is_workbook(file) {
        let sheet = Worksheet::read(file)?;
        let warning = sheet.warning();
        let mut roster = Roster::of(sheet.rows(), options)?;
        roster.warnings.extend(warning);
        return Ok(roster);
    }
    text::refuse_other_formats(file)?;
    if let Some(label) = &options.encoding {
        let known = Encoding::for_label(label.as_bytes());
        let (text, used, damaged) =
            known.context("`encoding` must be a name such as windows-1251 or gbk")?.decode(file);
        ensure!(!damaged, "the file is not in {}", used.name());
        return Roster::of(csv_rows(text.as_bytes())?, options);
    }

    // Text that is neither UTF-8 nor UTF-16 was read as Windows-1252, which is only a guess.
    let guessed = str::from_utf8(file).is_err() && !file.contains(&0);
    let doubt = if guessed { "; if the file is not in Windows-1252, give its `encoding`" } else { "" };
    let roster = Roster::of(csv_rows(file)?, options).map_err(|why| anyhow!("{why:#}{doubt}"))?;
    if let Some(Student { line, name, .. }) =
        roster.students.iter().find(|it| guessed && !is_western(&it.name))
    {
        bail!(
            "line {line}: {name:?} looks like another code page read as Windows-1252; save the file as \
             CSV UTF-8, or give its `encoding`"
        );
    }
    Ok(roster)
}

/// Whether the characters beyond ASCII are letters and marks that names have, and at most two in a row.
fn is_western(name: &str) -> bool {
    let usual =
        |c: char| c.is_ascii() || (('À'..='ž').contains(&c) && c.is_alphabetic()) || "‘’“”–—".contains(c);
    name.chars().all(usual) && name.split(|c: char| c.is_ascii()).all(|run| run.chars().count() <= 2)
}

fn csv_rows(file: &[u8]) -> anyhow::Result<RowReader<'_>> {
    let mut text = Text::new(file);
    let separator = text::find_separator(text.sample())?;
    Ok(text::delimited_rows(text, separator.unwrap_or(b',')))
}

fn all_rows(mut reader: RowReader<'_>) -> anyhow::Result<Vec<Row>> {
    let (mut rows, mut row) = (Vec::new(), Row::default());
    while rows.len() <= MAX_ROWS && reader.next_row(&mut row)? {
        rows.push(std::mem::take(&mut row));
    }
    // A mail program writes its recipients on one line.
    if let [only] = &rows[..]
        && only.cells().take(only.filled()).all(is_address)
    {
        rows =
            only.cells().take(only.filled().min(MAX_ROWS)).map(|cell| Row::new(only.line, [cell])).collect();
    }
    ensure!(!rows.is_empty(), "the file is empty");
    ensure!(rows.len() <= MAX_ROWS, "there are more than {MAX_ROWS} rows; split the file");
    Ok(rows)
}

impl Roster {
    fn of(reader: RowReader<'_>, options: &RosterOptions) -> anyhow::Result<Self> {
        let rows = all_rows(reader)?;
        let columns = Columns::find(&rows, options.column.as_deref(), options.skip_rows)?;
        let (top, body) = rows.split_at(columns.rows_above.min(rows.len()));
        let mut roster = Self { names_from: columns.description(), ..Self::default() };
        for row in top.iter().filter(|row| row.line != columns.header.line) {
            roster.skip(row, "above the students".into());
        }
        let (usual, mut seen) = (others::Usual::of(body, &columns), HashMap::<_, Vec<usize>>::new());
        for row in body {
            if let Some(reason) = others::reason(row, &columns, &usual, roster.students.is_empty()) {
                roster.skip(row, reason.into());
                continue;
            }
            let line = row.line;
            ensure!(
                row.filled() <= columns.width,
                "line {line} has more cells than the header or the other lines; \
                 put quotes round a name that holds the separator"
            );
            let name = checked_name(&columns.name(row)).with_context(|| format!("line {line}"))?;
            let student = Student { line, name, identity: columns.identity(row) };
            let namesakes = seen.entry(name_key(&student.name)).or_default();
            match roster.earlier_line(&student, namesakes)? {
                Some(first) => roster.skip(row, format!("the student of line {first} again")),
                None => {
                    namesakes.push(roster.students.len());
                    roster.students.push(student);
                }
            }
            ensure!(
                roster.students.len() <= MAX_NAMES,
                "there are more than {MAX_NAMES} names; split the file"
            );
        }
        let first = roster.students.first().context("there are no names below the header or the titles")?;
        if columns.header.width() == 0 && options.skip_rows.is_none() {
            let Student { line, name, .. } = first;
            roster
                .warnings
                .push(format!("no header was found, so {name:?} on line {line} is the first student"));
        }
        Ok(roster)
    }

    /// Where `student` was listed before. It is an error if nothing tells them from a namesake.
    fn earlier_line(&self, student: &Student, namesakes: &[usize]) -> anyhow::Result<Option<u64>> {
        for other in namesakes.iter().map(|&at| &self.students[at]) {
            let is_same = other.identity.is_same(&student.identity).with_context(|| {
                let (first, Student { line, name, .. }) = (other.line, student);
                format!("lines {first} and {line} both have the name {name:?}; make them differ, or choose another `column`")
            })?;
            if is_same {
                return Ok(Some(other.line));
            }
        }
        Ok(None)
    }

    fn skip(&mut self, row: &Row, reason: String) {
        self.skipped.push(SkippedRow { line: row.line, text: format!("{:.100}", row.summary()), reason });
    }
}
