//! Reads the names in a class list, as a spreadsheet saved it.

use std::collections::HashMap;

use anyhow::{Context, bail, ensure};
use encoding_rs::Encoding;

use super::players::checked_name;
use crate::arena::{Error, Result};
use crate::store::name_key;
use crate::text::{Row, Table, Text, same_name};

const MAX_NAMES: usize = 5000;
/// Headings of a whole name, best first.
const WHOLE: [&str; 8] =
    ["player", "username", "login", "full name", "student name", "display name", "student", "name"];
const FIRST: [&str; 3] = ["first name", "given name", "forename"];
const TOTAL: [&str; 3] = ["total", "total:", "grand total"];
const LAST: [&str; 3] = ["last name", "family name", "surname"];

/// Each name, with its line.
pub(super) fn read(file: &[u8], column: Option<&str>, encoding: Option<&str>) -> Result<Vec<(u64, String)>> {
    decode_names(file, column, encoding)
        .map_err(|why| Error::invalid("invalid_roster", format!("roster: {why:#}")))
}

fn decode_names(
    file: &[u8],
    column: Option<&str>,
    encoding: Option<&str>,
) -> anyhow::Result<Vec<(u64, String)>> {
    ensure!(!file.trim_ascii().is_empty(), "the file is empty");
    if let [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] = file {
        bail!("this is a workbook; save it as CSV");
    }
    if let Some(label) = encoding {
        let known = Encoding::for_label(label.as_bytes());
        let (text, used, damaged) =
            known.context("`encoding` must be a name such as windows-1251 or gbk")?.decode(file);
        ensure!(!damaged, "the file is not in {}", used.name());
        return names(text.as_bytes(), column);
    }
    let names = names(file, column)?;
    // Text that is neither UTF-8 nor UTF-16 was read as Windows-1252, which is only a guess.
    let guessed = str::from_utf8(file).is_err() && !file.contains(&0);
    if let Some((line, name)) = names.iter().find(|(_, name)| guessed && !is_western(name)) {
        bail!(
            "line {line}: {name:?} looks like another code page read as Windows-1252; save the file as \
             CSV UTF-8, or give its `encoding`"
        );
    }
    Ok(names)
}

/// Whether the characters beyond ASCII are letters and marks that names have, and at most two in a row.
fn is_western(name: &str) -> bool {
    let usual =
        |c: char| c.is_ascii() || (('À'..='ž').contains(&c) && c.is_alphabetic()) || "‘’“”–—".contains(c);
    name.chars().all(usual) && name.split(|c: char| c.is_ascii()).all(|run| run.chars().count() <= 2)
}

fn names(file: &[u8], column: Option<&str>) -> anyhow::Result<Vec<(u64, String)>> {
    let mut table = Table::new(Text::new(file), None)?;
    let (header, columns) = name_columns(&mut table, column)?;
    let (mut row, mut names, mut seen) = (Row::default(), Vec::new(), HashMap::new());
    while table.next_row(&mut row)? {
        let line = row.line;
        // Lists that were joined end to end repeat their header, and some end with a sum.
        if row.cells().eq(header.cells()) || TOTAL.iter().any(|word| same_name(row.cell(0), word)) {
            continue;
        }
        ensure!(
            row.filled() <= header.width(),
            "line {line} has more cells than the header; put quotes round a name that holds the separator"
        );
        let parts: Vec<&str> =
            columns.iter().flat_map(|&column| row.cell(column).split_whitespace()).collect();
        let name = checked_name(&parts.join(" ")).with_context(|| format!("line {line}"))?;
        if let Some(first) = seen.insert(name_key(&name), line) {
            bail!(
                "lines {first} and {line} both have the name {name:?}; make them differ, or choose another `column`"
            );
        }
        names.push((line, name));
        ensure!(names.len() <= MAX_NAMES, "there are more than {MAX_NAMES} names; split the file");
    }
    ensure!(!names.is_empty(), "there are no names below the header on line {}", header.line);
    Ok(names)
}

/// The header, and the columns that together make a name.
fn name_columns(table: &mut Table<'_>, chosen: Option<&str>) -> anyhow::Result<(Row, Vec<usize>)> {
    if let Some(chosen) = chosen {
        let header = table.header(&[chosen])?;
        let column = header.column(&[chosen])?;
        return Ok((header, column.into_iter().collect()));
    }
    const ADVICE: &str = "head the column of names `name`, or give its heading as `column`";
    let header = table.header(&[&WHOLE[..], &FIRST, &LAST].concat()).context(ADVICE)?;
    let (own, plain) = (header.column(&WHOLE[..7])?, header.column(&["name"])?);
    // Beside a first name or a surname, `name` is the other half.
    let columns = match (own, header.column(&FIRST)?, plain, header.column(&LAST)?) {
        (Some(whole), ..) | (None, None, Some(whole), None) => vec![whole],
        (None, Some(first), _, Some(last))
        | (None, Some(first), Some(last), None)
        | (None, None, Some(first), Some(last)) => vec![first, last],
        (None, first, None, last) => first.into_iter().chain(last).collect(),
    };
    Ok((header, columns))
}
