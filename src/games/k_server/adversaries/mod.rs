//! The k-server adversaries.

use super::KServer;
use crate::games::AdversaryEntry;

pub(super) const ALL: &[AdversaryEntry<KServer>] = &[];
