//! The work function algorithm: with servers at C and w the least cost of serving the past and
//! ending in a given place, move the s that minimises w(C - s + r) + d(s, r). Nothing moves if a
//! server stands on r; other ties go to the lowest s. Its ratio is at most 2k - 1 (Koutsoupias and
//! Papadimitriou), and k with two servers (Chrobak and Larmore) or on k + 1 points.

use crate::games::k_server::{KServer, engine::Engine};
use crate::games::metric::{Moves, Point, Servers};
use crate::games::{
    Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Pattern, Setup, Terms, Turn,
};

pub(crate) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "work_function",
        summary: "Moves the server that minimises the work function after the move plus the distance \
                  moved.",
        randomized: false,
        bound: "at most 2k - 1; k for k = 2 and on k + 1 points",
        source: "Chrobak and Larmore (1992); Koutsoupias and Papadimitriou (1995)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "circle", "points": 12}, "servers": [0, 4, 8]}, "algorithm": "work_function", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, KServer>) -> Result<Box<dyn Algorithm<KServer>>, Invalid> {
    setup.game.charge_engine(setup.budget, "work_function", setup.game.k())?;
    Ok(Box::new(WorkFunction(Engine::work_function(&setup.game.servers))))
}

#[derive(Clone)]
struct WorkFunction(Engine<Point>);

impl Algorithm<KServer> for WorkFunction {
    fn serve(&mut self, turn: Turn<'_, KServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        let server = self.0.push(&turn.game.metric, *turn.request)?;
        Ok(turn.state.send(server, *turn.request))
    }

    fn bound(&self, game: &KServer, _: Terms) -> Option<f64> {
        let k = game.k() as f64;
        Some(if game.k() == 2 || game.has_one_hole() { k } else { 2.0 * k - 1.0 })
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        Memory::WorkFunction
    }

    /// It knows points only by their distances, and breaks ties by server.
    fn pattern(&self, _: &KServer, state: &Servers) -> Option<Pattern> {
        Some(Pattern::of(state.indices()))
    }
}
