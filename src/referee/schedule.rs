//! An optimal offline schedule, to set beside what the algorithm did.

use serde_json::{Value, json};

use super::Spec;
use super::game_referee::build_game;
use crate::games::kinds::{self, Visitor};
use crate::games::{Budget, Cost, Game, Invalid, Limits, Side};

/// One way to serve a whole sequence at the optimum's cost.
pub(crate) struct Schedule {
    /// The optimum's position before the first request.
    pub start: Value,
    /// For each request, the action and its cost.
    pub moves: Vec<(Box<serde_json::value::RawValue>, Cost)>,
}

/// Plans `requests`, each JSON text, with hindsight. The plan goes through the rules, which price it.
pub(crate) fn schedule(spec: &Spec, requests: &[String], limits: &Limits) -> Result<Schedule, Invalid> {
    struct Plan<'a>(&'a Spec, &'a [String], &'a Limits);
    impl Visitor for Plan<'_> {
        type Output = Schedule;
        fn visit<G: Game>(self) -> Result<Schedule, Invalid> {
            let Self(spec, requests, limits) = self;
            let budget = &mut Budget::new(limits, Some(requests.len() as u64));
            let game = build_game::<G>(spec, budget)?;
            let read = |text: &String| game.parse_request(&serde_json::from_str(text).unwrap_or_default());
            let requests: Vec<_> = requests.iter().map(read).collect::<Result<_, _>>()?;
            let mut state = game.start(Side::Offline);
            let start = json!(state);
            let price = |(request, action): (&G::Request, G::Action)| {
                let cost = game.apply(&mut state, request, &action)?;
                let action = serde_json::value::to_raw_value(&action)
                    .map_err(|why| Invalid::action(why.to_string()))?;
                Ok((action, cost))
            };
            let actions = game.schedule(&requests, budget)?;
            Ok(Schedule {
                start,
                moves: requests.iter().zip(actions).map(price).collect::<Result<_, Invalid>>()?,
            })
        }
    }
    kinds::dispatch(&spec.kind, Plan(spec, requests, limits))
}
