//! Random slack, for two servers at a and b: move a with probability (d(b, r) + d(a, b) - d(a, r))
//! / 2d(a, b), or either with probability 1/2 if they coincide. Its ratio is 2 in every metric,
//! against an adversary that serves its own requests (Coppersmith, Doyle, Raghavan and Snir).

use crate::games::k_server::{KServer, on_demand};
use crate::games::metric::{Moves, Servers};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Setup, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "random_slack",
        summary: "With two servers, moves each with probability proportional to the other's slack.",
        randomized: true,
        bound: "2, against an adaptive online adversary",
        source: "Coppersmith, Doyle, Raghavan and Snir (1993)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "circle", "points": 12}, "servers": [0, 6]}, "algorithm": "random_slack", "model": "oblivious", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, KServer>) -> Result<Box<dyn Algorithm<KServer>>, Invalid> {
    super::needs_two_servers("random_slack", setup.game)?;
    Ok(Box::new(RandomSlack))
}

#[derive(Clone)]
struct RandomSlack;

impl Algorithm<KServer> for RandomSlack {
    fn serve(&mut self, turn: Turn<'_, KServer>, coins: &mut dyn Coins) -> Result<Moves, Invalid> {
        let Turn { game, state, request: &request, .. } = turn;
        Ok(on_demand(state, request, || {
            let d = |from, to| game.metric.distance(from, to).millionths();
            let (a, b) = (state.servers[0], state.servers[1]);
            let (apart, lead) = (d(a, b), d(b, request) - d(a, request));
            if apart == 0 {
                coins.below(2)
            } else {
                coins.weighted(&[(apart + lead) as f64, (apart - lead) as f64])
            }
        }))
    }

    fn bound(&self, _: &KServer, terms: Terms) -> Option<f64> {
        super::faces_online_adversary(terms).then_some(2.0)
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        Memory::Finite(Vec::new())
    }
}
