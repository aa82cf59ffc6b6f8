//! The uniform adversary: every target is equally likely.

use super::Traversal;
use crate::games::metric::Scatter;
use crate::games::{AdversaryEntry, AdversaryInfo};

pub(super) const ENTRY: AdversaryEntry<Traversal> = AdversaryEntry {
    info: AdversaryInfo {
        name: "uniform",
        summary: "Picks uniformly random targets.",
        source: "folklore",
        adaptive: false,
        parameters: &[],
        example: super::harmonic::ENTRY.info.example,
    },
    build: |setup| Scatter::build(setup.game.nodes.size, setup),
};
