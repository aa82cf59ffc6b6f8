//! Checks the slugs, words and times that organisers and players send.

use crate::arena::names::checked_line;
use crate::arena::{Error, Result};
use crate::games::brief;
use crate::store::WallTime;

const MAX_DESCRIPTION_CHARS: usize = 10_000;

pub(in crate::arena) fn slug(text: &str) -> Result<String> {
    let fits = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if text.len() <= 64 && text.starts_with(|c: char| c.is_ascii_alphanumeric()) && text.chars().all(fits) {
        return Ok(text.to_owned());
    }
    let detail = format!(
        "slug must be 1 to 64 ASCII letters, digits, `-` and `_`, starting with a letter or digit, not {}",
        brief(&text.into())
    );
    Err(Error::invalid("invalid_slug", detail))
}

pub(in crate::arena) fn title(text: &str) -> Result<String> {
    checked_line("invalid_name", "name", text, 200)
}

pub(in crate::arena) fn version(text: &str) -> Result<String> {
    checked_line("invalid_version", "version", text, 64)
}

/// Text of several lines, or none.
pub(in crate::arena) fn prose(field: &str, text: &str) -> Result<String> {
    let text = text.trim().replace("\r\n", "\n");
    let why = if text.chars().count() > MAX_DESCRIPTION_CHARS {
        format!("has more than {MAX_DESCRIPTION_CHARS} characters")
    } else if let Some(c) = text.chars().find(|&c| c.is_control() && c != '\n' && c != '\t') {
        format!("must not hold the control character U+{:04X}", u32::from(c))
    } else {
        return Ok(text);
    };
    Err(Error::invalid("invalid_text", format!("{field} {why}")))
}

/// An RFC 3339 time.
pub(in crate::arena) fn time(field: &str, text: &str) -> Result<WallTime> {
    let read = text.parse::<jiff::Timestamp>().ok().map(|time| time.as_millisecond());
    read.filter(|&time| time >= 0).map(WallTime).ok_or_else(|| {
        let detail = format!(
            "{field} must be a time after 1970 with its offset, such as 2030-05-01T09:00:00+02:00, not {}",
            brief(&text.into())
        );
        Error::invalid("invalid_time", detail)
    })
}
