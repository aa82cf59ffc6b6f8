//! Independent uniform requests. Among k + 1 pages, a full cache misses once in k + 1 requests and
//! the optimum once in (k + 1) H_k, so no algorithm beats H_k (Fiat, Karp, Luby, McGeoch, Sleator
//! and Young).

use super::ground::{Built, Next, admit, evenly, need_pages, page_count};
use crate::games::paging::{Page, Paging};
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Coins, Parameter, Play, Setup, Shape, Sight, Stream,
};

pub(super) const ENTRY: AdversaryEntry<Paging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "uniform",
        summary: "Asks for pages uniformly at random.",
        source: "Fiat, Karp, Luby, McGeoch, Sleator and Young (1991)",
        adaptive: false,
        parameters: &[Parameter::optional(
            "pages",
            Shape::Integer,
            "How many pages it uses; if left out, the game's `pages`, or else k + 1.",
        )],
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let count = page_count(setup, setup.game.k as u64 + 1)?;
    need_pages(setup.game, "uniform", count)?;
    admit(setup, "uniform", count, 1.0 / count as f64)?;
    Ok(Box::new(Uniform { count, diffuse: setup.terms.epsilon.is_some() }))
}

#[derive(Clone)]
struct Uniform {
    count: u64,
    diffuse: bool,
}

impl Adversary<Paging> for Uniform {
    fn next(&mut self, _: Sight<'_, Paging>, coins: &mut Stream) -> Next {
        Ok(Some(if self.diffuse {
            evenly((0..self.count).map(Page))
        } else {
            Play::Request(Page(coins.below(self.count as usize) as u64))
        }))
    }
}
