//! An ordinary workload: independent requests, page r - 1 with probability proportional to 1/r^alpha.

use super::ground::{Built, Next, admit, need_pages, page_count};
use crate::games::paging::{Page, Paging};
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Parameter, Play, Setup, Shape, Sight, Stream, parse,
};

pub(super) const ENTRY: AdversaryEntry<Paging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "zipf",
        summary: "Asks for page r - 1 with probability proportional to 1/r^alpha.",
        source: "Zipf (1949)",
        adaptive: false,
        parameters: &[
            Parameter::optional(
                "pages",
                Shape::Integer,
                "How many pages it uses; if left out, the game's `pages`, or else 10k.",
            ),
            Parameter::optional("alpha", Shape::Number, "The exponent, from 0 to 10; 1 if left out."),
        ],
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let count = page_count(setup, 10 * setup.game.k as u64)?;
    need_pages(setup.game, "zipf", count)?;
    let alpha = setup.fields.optional("alpha", parse::number)?.unwrap_or(1.0);
    if !(0.0..=10.0).contains(&alpha) {
        return Err(setup.fields.invalid("alpha", format!("must be from 0 to 10, not {alpha}")));
    }
    if setup.terms.epsilon.is_none() {
        return Ok(Box::new(Zipf::new(count, alpha)));
    }
    admit(setup, "zipf", count, 0.0)?;
    let weight = |page: u64| ((page + 1) as f64).powf(-alpha);
    let total: f64 = (0..count).map(weight).sum();
    admit(setup, "zipf", 0, 1.0 / total)?;
    Ok(Box::new(Fixed((0..count).map(|page| (Page(page), weight(page) / total)).collect())))
}

/// Sends one distribution at every step.
#[derive(Clone)]
struct Fixed(Vec<(Page, f64)>);

impl Adversary<Paging> for Fixed {
    fn next(&mut self, _: Sight<'_, Paging>, _: &mut Stream) -> Next {
        Ok(Some(Play::Distribution(self.0.clone())))
    }
}

/// Draws a point under min(1, x^-alpha) for x up to the number of pages, and keeps it if it also
/// lies under the step of height ceil(x)^-alpha. That needs no table.
#[derive(Clone)]
struct Zipf {
    count: f64,
    alpha: f64,
    /// The area under the curve.
    area: f64,
}

impl Zipf {
    fn new(count: u64, alpha: f64) -> Self {
        let (count, rise) = (count as f64, 1.0 - alpha);
        let tail = if rise == 0.0 { count.ln() } else { (rise * count.ln()).exp_m1() / rise };
        Self { count, alpha, area: 1.0 + tail }
    }
}

impl Adversary<Paging> for Zipf {
    fn next(&mut self, _: Sight<'_, Paging>, coins: &mut Stream) -> Next {
        let rise = 1.0 - self.alpha;
        loop {
            let tail = coins.unit() * self.area - 1.0;
            if tail <= 0.0 {
                return Ok(Some(Play::Request(Page(0))));
            }
            let x = (if rise == 0.0 { tail } else { (rise * tail).ln_1p() / rise }).exp();
            let rank = x.ceil();
            if rank <= self.count && coins.unit() < (x / rank).powf(self.alpha) {
                return Ok(Some(Play::Request(Page(rank as u64 - 1))));
            }
        }
    }
}
