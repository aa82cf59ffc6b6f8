//! The paging algorithms.
//!
//! Each one's `memory` names pages, and with the cache as a set it decides the future: an
//! algorithm that cares about slots lists them there.

mod fifo;
mod fwf;
mod lru;
mod marking;
mod marks;
mod policy;
mod random;

use super::Paging;
use crate::games::AlgorithmEntry;

pub(super) const ALL: &[AlgorithmEntry<Paging>] =
    &[lru::ENTRY, fifo::ENTRY, fwf::ENTRY, random::ENTRY, marking::ENTRY];
