//! The expected cost of a match's sequence, on a challenge that scores by it.

use serde_json::Value;

use super::LiveMatches;
use crate::arena::{Lane, Result};
use crate::games::Cost;
use crate::referee::Spec;
use crate::referee::challenge::expected_cost;
use crate::store::{Chunk, Entry, Header, Record, Scoring};

pub(super) fn is_due(header: &Header) -> bool {
    header.is_over() && header.ranked.scoring == Some(Scoring::Expected) && !header.is_remote()
}

impl LiveMatches {
    /// For the requests that are stored as of `record`, followed by those in `newer`.
    pub(in crate::arena) async fn expected_cost(&self, record: &Record, newer: &[Chunk]) -> Result<Cost> {
        let chunks = self.store.all_chunks(record).await?;
        let inputs = chunks.iter().chain(newer).flat_map(Chunk::entries).filter_map(|entry| match entry {
            Entry::Move { input, .. } => Some(input.to_vec()),
            Entry::Step { .. } => None,
        });
        let (inputs, header) = (Vec::from_iter(inputs), record.header.clone());
        let compute = move || {
            let spec = Spec::from_json(&serde_json::from_str(&header.spec)?)?;
            let requests = inputs.iter().map(|input| serde_json::from_slice(input));
            let requests: Vec<Value> = requests.collect::<serde_json::Result<_>>()?;
            Ok(expected_cost(&spec, &header.seed.parse()?, &requests)?)
        };
        self.compute.run(Lane::of(&record.header), u64::MAX, compute).await?
    }
}
