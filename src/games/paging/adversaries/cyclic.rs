//! A loop over k + 1 pages. LRU and FIFO miss every time, and an optimum with h pages misses
//! k - h + 1 times in k (Sleator and Tarjan).

use super::ground::{Built, Next, ask, need_count};
use crate::games::paging::{Page, Paging};
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Invalid, Parameter, Setup, Shape, Sight, Stream, parse,
};

pub(super) const ENTRY: AdversaryEntry<Paging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "cyclic",
        summary: "Asks for k + 1 pages in turn, again and again.",
        source: "Sleator and Tarjan (1985)",
        adaptive: false,
        parameters: &[Parameter::optional(
            "pages",
            Shape::Integer,
            "How many pages it uses; if left out, k + 1.",
        )],
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let count = setup
        .fields
        .optional("pages", |v| parse::integer(v, 1..=Page::MAX))?
        .unwrap_or(setup.game.k as u64 + 1);
    need_count(setup.game, "cyclic", count)?;
    if let Some(graph) = &setup.game.graph {
        let edges = (0..count).try_for_each(|page| graph.check_step(Page(page), Page((page + 1) % count)));
        edges.map_err(|why| Invalid::spec(format!("the adversary cyclic cannot close its loop: {why}")))?;
    }
    Ok(Box::new(Cyclic(count)))
}

#[derive(Clone)]
struct Cyclic(u64);

impl Adversary<Paging> for Cyclic {
    fn next(&mut self, sight: Sight<'_, Paging>, _: &mut Stream) -> Next {
        Ok(Some(ask(&sight, Page(sight.taken % self.0), sight.last.copied())))
    }
}
