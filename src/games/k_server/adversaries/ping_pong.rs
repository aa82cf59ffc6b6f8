//! Two close points in turn. An algorithm that never brings a second server pays without end.

use super::cyclic::Cyclic;
use super::{Pool, Sites};
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Invalid, Setup};

pub(crate) const fn entry<G: Sites>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "ping_pong",
            summary: "Asks in turn for two close points, or two light pages.",
            source: "folklore",
            adaptive: false,
            parameters: const { &[G::POOL] },
            example: G::INFO.example,
        },
        build,
    }
}

fn build<G: Sites>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    let pair = match Pool::given(setup)? {
        Some(pool) if pool.len() == 2 => pool,
        Some(pool) => {
            return Err(setup.fields.invalid(G::POOL.name, format!("must name 2, not {}", pool.len())));
        }
        None => Pool::of(setup.game.close_pair(setup.budget)?.to_vec()),
    };
    Ok(Box::new(Cyclic(pair)))
}
