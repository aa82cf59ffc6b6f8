//! Optimal schedules, in both games that read them off the engine.

use serde_json::{Value, json};

use super::KServer;
use crate::games::weighted_paging::WeightedPaging;
use crate::games::{Budget, Coins, Cost, Fields, Game, Limits, Optimum, Side, Stream};

/// Plays the schedule of some random requests through the rules, which must price it at the optimum.
fn check_schedule<G: Game>(spec: &Value, coins: &mut Stream) {
    let limits = Limits::default();
    let budget = &mut Budget::new(&limits, None);
    let game =
        G::from_spec(Fields::named("game", spec, "kind", G::INFO.parameters).unwrap(), budget).unwrap();
    // The opening stays among few points, and sometimes nothing follows it.
    let (few, opening, length) = (1 + coins.below(5), coins.below(40), coins.below(60));
    let request =
        |step| game.parse_request(&coins.below(if step < opening { few } else { 7 }).into()).unwrap();
    let requests: Vec<G::Request> = (0..length).map(request).collect();

    let actions = game.schedule(&requests, budget).unwrap();
    assert_eq!(actions.len(), requests.len());
    let (mut state, mut optimum) = (game.start(Side::Offline), game.optimum(budget).unwrap());
    let (mut paid, mut least) = (Cost::ZERO, Cost::ZERO);
    for (request, action) in requests.iter().zip(&actions) {
        paid = paid.plus(game.apply(&mut state, request, action).unwrap()).unwrap();
        least = optimum.push(&game, request).unwrap();
    }
    assert_eq!(paid, least, "{spec} {requests:?}");
}

#[test]
fn schedules_are_legal_and_cost_the_optimum() {
    for seed in 0..600 {
        let coins = &mut Stream::new([4; 32], seed);
        let (k, side) = (1 + coins.below(4), [2, 4, 1000][coins.below(3)]);
        let offline_k = k - coins.below(2).min(k - 1);
        let points: Vec<_> = (0..7).map(|_| [coins.below(side), coins.below(side)]).collect();
        let servers: Vec<_> =
            (0..k).map(|server| if seed % 3 == 0 { coins.below(3) } else { server }).collect();
        let metric = json!({"kind": "points", "norm": "l2", "points": points});
        check_schedule::<KServer>(
            &json!({"metric": metric, "servers": servers, "offline_k": offline_k}),
            coins,
        );

        let weights: Vec<_> = (0..7).map(|_| 1 + coins.below(side)).collect();
        check_schedule::<WeightedPaging>(&json!({"k": k, "offline_k": offline_k, "weights": weights}), coins);
    }
}
