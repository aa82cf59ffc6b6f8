//! Tables for a terminal.

use std::io::{self, Write};

/// Writes `rows` in aligned columns. The columns in `words` go left, and the numbers right.
pub(crate) fn write(out: &mut impl Write, rows: &[Vec<String>], words: &[usize]) -> io::Result<()> {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    for row in rows {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.chars().count());
            let (left, right) = if words.contains(&column) { (cell, &padding) } else { (&padding, cell) };
            line.extend([left, right, "  "]);
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
