//! The algorithm of a random walk p: move the server at s with probability proportional to p(r, s).
//! On k + 1 points the hole then follows the walk, so the ratio is at most the walk's expansion
//! (Raghavan and Snir, Theorem 15). If the walk leads from r to no server, the nearest one goes.

use std::sync::Arc;

use crate::games::k_server::{KServer, least, on_demand};
use crate::games::metric::{Moves, Servers};
use crate::games::{
    Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Parameter, Setup, Shape, Terms, Turn,
    parse,
};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "random_walk",
        summary: "Moves a random server, with probability proportional to a walk's step from the request \
                  to it.",
        randomized: true,
        bound: "the walk's expansion on k + 1 points, against an adaptive online adversary",
        source: "Raghavan and Snir (1989)",
        parameters: &[Parameter::required(
            "transitions",
            Shape::Json,
            "A square matrix; row r gives the walk's step from point r.",
        )],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "uniform", "points": 3}, "servers": [0, 1]}, "algorithm": {"name": "random_walk", "transitions": [[0, 0.5, 0.5], [0.25, 0, 0.75], [0.5, 0.5, 0]]}, "model": "oblivious", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, KServer>) -> Result<Box<dyn Algorithm<KServer>>, Invalid> {
    let Some(size) = setup.game.metric.size() else {
        return Err(Invalid::spec("random_walk needs a finite metric, not the line or the plane"));
    };
    let transitions = setup.fields.required("transitions", parse::transitions)?;
    if transitions.len() != size {
        let why = format!("must have a row for each of the {size} points, not {}", transitions.len());
        return Err(setup.fields.invalid("transitions", why));
    }
    setup.budget.memory("random_walk", 8.0 * (size * size) as f64)?;
    Ok(Box::new(RandomWalk(transitions.into())))
}

#[derive(Clone)]
struct RandomWalk(Arc<[Vec<f64>]>);

impl Algorithm<KServer> for RandomWalk {
    fn serve(&mut self, turn: Turn<'_, KServer>, coins: &mut dyn Coins) -> Result<Moves, Invalid> {
        let Turn { game, state, request: &request, .. } = turn;
        Ok(on_demand(state, request, || {
            let row = &self.0[request.index()];
            let weights: Vec<f64> = state.servers.iter().map(|server| row[server.index()]).collect();
            if weights.iter().any(|&weight| weight > 0.0) {
                coins.weighted(&weights)
            } else {
                least(game.distances(state, request))
            }
        }))
    }

    fn bound(&self, _: &KServer, _: Terms) -> Option<f64> {
        None
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        Memory::Finite(Vec::new())
    }
}
