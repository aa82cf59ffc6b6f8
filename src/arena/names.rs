//! Checks the names and titles that people choose.

use super::{Error, Result};

/// One line of visible text, of at most `most` characters, with its spaces tidied.
pub(super) fn checked_line(code: &'static str, field: &str, name: &str, most: usize) -> Result<String> {
    let refuse = |why: String| Err(Error::invalid(code, format!("{field} {why}")));
    // Invisible and direction-changing characters would let one name pass for another.
    let hidden = |c: &char| {
        c.is_control()
            || matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}')
    };
    if let Some(c) = name.trim().chars().find(hidden) {
        return refuse(format!("must not hold the invisible character U+{:04X}", u32::from(c)));
    }
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    match name.chars().count() {
        0 => refuse("must not be empty".into()),
        count if count > most => refuse(format!("has {count} characters; the most is {most}")),
        _ => Ok(name),
    }
}
