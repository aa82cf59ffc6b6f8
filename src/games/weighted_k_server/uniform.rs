//! The uniform adversary: every point is equally likely.

use super::WeightedKServer;
use crate::games::metric::Scatter;
use crate::games::{AdversaryEntry, AdversaryInfo};

pub(super) const ENTRY: AdversaryEntry<WeightedKServer> = AdversaryEntry {
    info: AdversaryInfo {
        name: "uniform",
        summary: "Asks for uniformly random points.",
        source: "folklore",
        adaptive: false,
        parameters: &[],
        example: super::harmonic::ENTRY.info.example,
    },
    build: |setup| Scatter::build(setup.game.size, setup),
};
