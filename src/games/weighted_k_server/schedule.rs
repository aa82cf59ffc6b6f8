//! An optimal schedule, read backwards from the work function.

use super::{WeightedKServer, WorkFunction};
use crate::games::metric::{Moves, Point};
use crate::games::{Budget, Invalid};

pub(super) fn plan(
    game: &WeightedKServer,
    requests: &[Point],
    budget: &mut Budget<'_>,
) -> Result<Vec<Moves>, Invalid> {
    let mut function = WorkFunction::new(game, budget)?;
    let k = game.weights.len();
    let face = function.face(0, 0).count();
    budget.memory("the optimal schedule", budget.steps() * (k * face + 96) as f64)?;
    budget.per_step("the optimal schedule", 10.0 * (k * face) as f64 * k as f64)?;

    // The way back reaches only configurations that cover the next request, so those alone are noted.
    // A byte holds a server: on one point the first is best, and on more the table keeps k below 64.
    let mut choices: Vec<Vec<u8>> = Vec::with_capacity(requests.len());
    for (step, &request) in requests.iter().enumerate() {
        function.update(game, request)?;
        if let Some(next) = requests.get(step + 1) {
            let mut noted = Vec::with_capacity(k * face);
            let covering = (0..k).flat_map(|server| function.face(server, next.index()));
            noted.extend(covering.map(|configuration| function.best_server(configuration) as u8));
            choices.push(noted);
        }
    }

    let mut configuration = function.best_configuration();
    let mut servers = vec![function.best_server(configuration); requests.len()];
    for (step, noted) in choices.iter().enumerate().rev() {
        let later = servers[step + 1];
        configuration = function.moved(configuration, later, requests[step + 1].index());
        servers[step] = noted[later * face + function.rank(configuration, later)].into();
    }

    let mut state = game.start.clone();
    let send = |(server, &request): (usize, &Point)| {
        let moves = state.send(server, request);
        state.servers[server] = request;
        moves
    };
    Ok(servers.into_iter().zip(requests).map(send).collect())
}
