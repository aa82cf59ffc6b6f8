//! Spread all the probability over k of k + 1 pages, leaving out the one loaded last, until the
//! algorithm evicts it. FIFO and FWF first miss k times, and the optimum once (Young, Lemma 4).

use super::ground::{Built, Next, admit, evenly, need_diffuse, need_pages};
use crate::games::paging::{Page, Paging};
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Setup, Sight, Stream};

pub(super) const ENTRY: AdversaryEntry<Paging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "diffuse_fifo",
        summary: "Under the diffuse model, draws evenly from k + 1 pages without the one loaded last, until that one is evicted.",
        source: "Young (2000)",
        adaptive: true,
        parameters: &[],
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "fifo", "model": {"kind": "diffuse", "epsilon": 0.25}, "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let k = setup.game.k as u64;
    need_diffuse(setup, "diffuse_fifo")?;
    need_pages(setup.game, "diffuse_fifo", k + 1)?;
    admit(setup, "diffuse_fifo", k, 1.0 / k as f64)?;
    Ok(Box::new(DiffuseFifo { left_out: Page(k) }))
}

#[derive(Clone)]
struct DiffuseFifo {
    left_out: Page,
}

impl Adversary<Paging> for DiffuseFifo {
    fn next(&mut self, sight: Sight<'_, Paging>, _: &mut Stream) -> Next {
        if let (Some(cache), Some(&last)) = (sight.state, sight.last)
            && !cache.contains(self.left_out)
        {
            self.left_out = last;
        }
        Ok(Some(evenly((0..=sight.game.k as u64).map(Page).filter(|&page| page != self.left_out))))
    }
}
