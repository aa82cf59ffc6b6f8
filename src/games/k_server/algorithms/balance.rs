//! Balance: move the server whose distance so far, with this move, is least. Its ratio is k on k +
//! 1 points (Manasse, McGeoch and Sleator), and unbounded in general.

use crate::games::k_server::{KServer, least, on_demand};
use crate::games::metric::{Moves, Servers};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "balance",
        summary: "Moves the server whose total distance would then be least.",
        randomized: false,
        bound: "k on k + 1 points",
        source: "Manasse, McGeoch and Sleator (1990)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "circle", "points": 4}, "servers": [0, 1, 2]}, "algorithm": "balance", "steps": 100}"#,
    },
    build: |setup| Ok(Box::new(Balance { travelled: vec![0; setup.game.k()] })),
};

#[derive(Clone)]
struct Balance {
    /// Each server's distance so far, less the least of them. None is then above the diameter.
    travelled: Vec<i64>,
}

impl Algorithm<KServer> for Balance {
    fn serve(&mut self, turn: Turn<'_, KServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        let Turn { game, state, request: &request, .. } = turn;
        Ok(on_demand(state, request, || {
            let totals = game.distances(state, request).zip(&self.travelled);
            let server = least(totals.map(|(distance, so_far)| so_far + distance.millionths()));
            self.travelled[server] += game.metric.distance(state.servers[server], request).millionths();
            let floor = self.travelled.iter().copied().min().unwrap_or(0);
            self.travelled.iter_mut().for_each(|so_far| *so_far -= floor);
            server
        }))
    }

    fn bound(&self, game: &KServer, _: Terms) -> Option<f64> {
        game.has_one_hole().then(|| game.k() as f64)
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        Memory::Finite(self.travelled.iter().map(|&so_far| so_far as u64).collect())
    }
}
