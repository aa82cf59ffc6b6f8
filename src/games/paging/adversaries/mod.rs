//! The paging adversaries.

mod cruel;
mod uniform;

use super::Paging;
use crate::games::AdversaryEntry;

pub(super) const ALL: &[AdversaryEntry<Paging>] = &[cruel::ENTRY, uniform::ENTRY];
