//! Lists of names or addresses that have no known header.

use anyhow::ensure;

use super::headings::{entries, fold};
use crate::text::Row;

/// The most titles above a list.
const MOST_ABOVE: usize = 5;
const TITLE_WORDS: &str = "class, roster, list, course, section, students, export, exported, report, generated, \
    semester, klasse, kurs, liste, teilnehmerliste, classe, cours, clase, curso, lista";

/// The name and the address in `Mira Arden <mira@example.edu>`. A bare address is named by what
/// stands before its `@`.
pub(super) fn address_in(cell: &str) -> Option<(&str, &str)> {
    let cell = cell.trim_end_matches([',', ';']);
    let (name, address) = cell.strip_suffix('>').and_then(|cell| cell.rsplit_once('<')).unwrap_or(("", cell));
    let (local, domain) = address.split_once('@')?;
    let is_sound = !local.is_empty() && domain.contains('.') && !domain.contains('@') && address.len() <= 254;
    let name = Some(name.trim_matches([' ', '"'])).filter(|name| !name.is_empty()).unwrap_or(local);
    (is_sound && !address.contains(char::is_whitespace)).then_some((name, address))
}

pub(super) fn is_address(cell: &str) -> bool {
    address_in(cell).is_some()
}

fn has_digit(cell: &str) -> bool {
    cell.contains(char::is_numeric)
}

fn reads_as_title(cell: &str) -> bool {
    let is_known = |word: &str| entries(TITLE_WORDS).any(|known| known == fold(word));
    cell.ends_with(':') || cell.starts_with("# ") || cell.split_whitespace().take(20).any(is_known)
}

/// How many of the first rows are titles or an unknown header, by their contrast to the later ones.
pub(super) fn rows_above(top: &[Row]) -> anyhow::Result<usize> {
    let stands_out = |at: usize| {
        let (row, later) = (&top[at], &top[(top.len() / 2).clamp(at + 1, at + MOST_ABOVE)..]);
        let alone_lacks = |mark: fn(&str) -> bool, column: usize| {
            !mark(row.cell(column)) && later.iter().all(|other| mark(other.cell(column)))
        };
        let alone_has =
            |mark: fn(&str) -> bool| mark(row.cell(0)) && !later.iter().any(|other| mark(other.cell(0)));
        let is_number = |cell: &str| cell.parse::<f64>().is_ok();
        alone_has(reads_as_title)
            || row.cell(0).contains(' ') && alone_has(has_digit)
            || (0..later[0].width().min(100)).any(|column| {
                let is_heading = !row.cell(column).is_empty() || row.width() == 1;
                is_heading && (alone_lacks(is_address, column) || alone_lacks(is_number, column))
            })
    };
    let above = (0..MOST_ABOVE.min(top.len() - 1)).take_while(|&at| stands_out(at)).count();
    let (first, later) = (&top[above], &top[above + 1..]);
    let is_phrase = |row: &Row| row.cell(0).contains(' ');
    ensure!(
        later.len() < 2 || is_phrase(first) || is_address(first.cell(0)) || !later.iter().all(is_phrase),
        "line {}: \"{:.60}\" could be a heading or a name; set `skip_rows` to {} if it is a heading, or to {above}",
        first.line,
        first.cell(0),
        above + 1
    );
    Ok(above)
}
