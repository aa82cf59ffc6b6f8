//! The diffuse adversary that comes within a factor of about two of the worst (Young, Lemma 3).
//!
//! A phase ends with its k-th different page, and starts with m = max(1, ceil(1/ε) - k) new ones.
//! After those, pages get ε each until the probability is spent: first the pages of this phase and
//! the last that the algorithm lacks, then the others of this phase, then the rest of the last.

use std::collections::BTreeSet;

use super::ground::{Built, Next, admit, fewest_pages, need_diffuse, need_pages};
use crate::games::paging::{Page, Paging};
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Play, Setup, Sight, Stream};

pub(super) const ENTRY: AdversaryEntry<Paging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "diffuse_phases",
        summary: "Under the diffuse model, starts each phase with new pages, then favours the recent pages that the algorithm lacks.",
        source: "Young (2000)",
        adaptive: true,
        parameters: &[],
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "lru", "model": {"kind": "diffuse", "epsilon": 0.25}, "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let epsilon = need_diffuse(setup, "diffuse_phases")?;
    let (k, width) = (setup.game.k as u64, fewest_pages(epsilon));
    admit(setup, "diffuse_phases", width, epsilon)?;
    let new = width.saturating_sub(k).clamp(1, k);
    need_pages(setup.game, "diffuse_phases", k + new - 1 + width)?;
    setup.budget.per_step("the adversary's phases", 50.0 * setup.game.most_cached(setup.budget))?;
    Ok(Box::new(Phases {
        width: width as usize,
        // An epsilon such as 0.111111 stands for 1/9.
        share: epsilon.max(1.0 / width as f64),
        new: new as usize,
        ..Phases::default()
    }))
}

#[derive(Clone, Default)]
struct Phases {
    /// How many pages share the probability, and what each but the last gets.
    width: usize,
    share: f64,
    /// m, the new pages of a phase.
    new: usize,
    current: BTreeSet<Page>,
    /// The pages of the last phase that this one has not had.
    old: BTreeSet<Page>,
    /// Where the search for new pages starts. They come round again only if `pages` is limited.
    cursor: u64,
}

impl Phases {
    fn note(&mut self, drawn: Page, k: usize) {
        if self.current.insert(drawn) && !self.old.remove(&drawn) {
            self.cursor = drawn.0 + 1;
        }
        if self.current.len() == k {
            self.old = std::mem::take(&mut self.current);
        }
    }
}

impl Adversary<Paging> for Phases {
    fn next(&mut self, sight: Sight<'_, Paging>, _: &mut Stream) -> Next {
        let Some(cache) = sight.state else { return Ok(None) };
        if let Some(&drawn) = sight.last {
            self.note(drawn, sight.game.k);
        }
        let recent = self.current.iter().chain(&self.old).copied();
        let favoured = recent
            .clone()
            .filter(|&page| !cache.contains(page))
            .chain(recent.filter(|&page| cache.contains(page)));
        // The first phase has only new pages.
        let is_opening = self.current.len() < self.new || self.old.is_empty();
        let count = sight.game.pages.unwrap_or(Page::MAX);
        let new = (0..count)
            .map(|offset| Page((self.cursor + offset) % count))
            .filter(|page| !self.current.contains(page) && !self.old.contains(page));
        let pages = favoured.take(if is_opening { 0 } else { self.width }).chain(new).take(self.width);
        let share = |(at, page)| (page, self.share.min(1.0 - self.share * at as f64));
        Ok(Some(Play::Distribution(pages.enumerate().map(share).collect())))
    }
}
