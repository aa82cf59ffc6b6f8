//! A page, known by its number.

use std::fmt;

use serde::Serialize;
use serde_json::Value;

use crate::games::parse;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub(crate) struct Page(pub u64);

impl Page {
    /// The largest page. Every JSON reader holds it exactly.
    pub(crate) const MAX: u64 = 1 << 53;

    /// Reads one of `0..pages`, or any page.
    #[inline]
    pub(crate) fn parse(value: &Value, pages: Option<u64>) -> Result<Self, String> {
        let last = pages.map_or(Self::MAX, |pages| pages - 1);
        match value.as_u64() {
            Some(page) if page <= last => Ok(Self(page)),
            _ => parse::integer(value, 0..=last).map(Self),
        }
    }
}

impl fmt::Display for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
