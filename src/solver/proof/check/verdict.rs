//! How a certificate is rejected.

use crate::games::Invalid;
use crate::solver::model::tables::Link;
use crate::solver::rows::Rows;

const WRONG: &str = "the certificate is wrong: ";

/// The link for `request` out of `from`, if it leads to a row of the table.
pub(super) fn link(next: &Rows<Link>, from: u32, request: usize) -> Result<Link, Invalid> {
    let inside = |row: u32| (row as usize) < next.len();
    let link = inside(from).then(|| next[from as usize].get(request)).flatten();
    link.copied().filter(|link| inside(link.to)).ok_or_else(|| wrong("a request leads nowhere"))
}

pub(super) fn require(holds: bool, fault: &str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(wrong(fault)) }
}

pub(crate) fn wrong(fault: &str) -> Invalid {
    Invalid::spec(format!("{WRONG}{fault}"))
}

/// Whether a check ran to a verdict against the certificate, and was not stopped by something else.
pub(crate) fn is_rejection(invalid: &Invalid) -> bool {
    invalid.detail.starts_with(WRONG)
}
