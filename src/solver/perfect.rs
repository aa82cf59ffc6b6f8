//! The adversary `perfect`: it solves the match first, and then plays the solution.

use serde_json::json;

use super::deterministic::{best_score, ratio};
use super::meter::{MAX_STATES, Meter, Usage};
use super::method::{Method, method, unsolvable};
use super::model::algorithm_state::name_position;
use super::model::any_algorithm::build_algorithm;
use super::model::instance::Instance;
use super::model::space::Config;
use super::randomized::decision::{self, Decision};
use super::randomized::process::Process;
use super::randomized::strategy::Strategy;
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Budget, Game, Invalid, ModelKind, Parameter, Play, Setup,
    Shape, Sight, Stream, parse,
};

const EXAMPLES: [(&str, &str); 6] = [
    (
        "ski_rental",
        r#"{"game": {"kind": "ski_rental", "buy_cost": 5}, "algorithm": "break_even", "steps": 20}"#,
    ),
    ("paging", r#"{"game": {"kind": "paging", "k": 3, "pages": 4}, "algorithm": "fifo", "steps": 100}"#),
    (
        "weighted_paging",
        r#"{"game": {"kind": "weighted_paging", "k": 2, "weights": [1, 2, 4]}, "algorithm": "lru", "steps": 100}"#,
    ),
    (
        "k_server",
        r#"{"game": {"kind": "k_server", "metric": {"kind": "circle", "points": 5}, "servers": [0, 1]}, "algorithm": "work_function", "steps": 100}"#,
    ),
    (
        "weighted_k_server",
        r#"{"game": {"kind": "weighted_k_server", "metric": {"kind": "uniform", "points": 3}, "servers": [0, 1], "weights": [1, 3]}, "algorithm": "work_function", "steps": 100}"#,
    ),
    (
        "traversal",
        r#"{"game": {"kind": "traversal", "metric": {"kind": "circle", "points": 4}, "start": 0}, "algorithm": "cyclic", "steps": 100}"#,
    ),
];

const PARAMETERS: &[Parameter] = &[Parameter::optional(
    "min_offline",
    Shape::Number,
    "Plays for the best score of a challenge with this floor, rather than for the long-run ratio.",
)];

/// The adversary `perfect`, for the games that can be solved.
pub(crate) fn perfect<G: Game>() -> Option<AdversaryEntry<G>> {
    let (_, example) = EXAMPLES.into_iter().find(|(kind, _)| *kind == G::INFO.kind)?;
    let info = AdversaryInfo {
        name: "perfect",
        summary: "Solves a small instance exactly and plays its worst case.",
        source: "the solver",
        adaptive: true,
        parameters: PARAMETERS,
        example,
    };
    Some(AdversaryEntry { info, build })
}

fn build<G: Game>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    let (game, terms) = (setup.game, setup.terms);
    let floor = setup.fields.optional("min_offline", parse::cost)?;
    let instance = Instance::of(game)?;
    let (algorithm, randomized) = build_algorithm(&instance, game, terms, setup.algorithm)?;
    let needs_steps = || Invalid::spec("the adversary perfect needs spec.steps here");
    let mut meter = Meter::new(MAX_STATES, charge(setup.budget));
    if method(terms, randomized)? == Method::DecisionProcess {
        if floor.is_some() {
            return Err(setup.fields.invalid("min_offline", "needs a deterministic algorithm"));
        }
        let Decision { process, strategy, .. } = decision::solve(&instance, &*algorithm, &mut meter)?;
        let strategy = extend(&process, strategy, &mut meter)?;
        meter.report()?;
        return Ok(Box::new(Reactive { own: instance.offline.start(), instance, process, strategy }));
    }
    let (prefix, cycle) = match floor {
        Some(floor) => {
            let steps = terms.steps.ok_or_else(needs_steps)?;
            (best_score::best_score(&instance, &*algorithm, steps, floor, &mut meter)?.requests, Vec::new())
        }
        None => {
            ratio::solve(&instance, &*algorithm, true, &mut meter).map(|worst| (worst.prefix, worst.cycle))?
        }
    };
    meter.report()?;
    drop(meter);
    let requests = prefix.iter().chain(&cycle).map(|request| game.parse_request(request));
    let mut script =
        Script { requests: requests.collect::<Result<_, _>>()?, lap: cycle.len(), serves: Vec::new() };
    if terms.model == ModelKind::AdaptiveOnline {
        // It knows all its requests in advance, so it can serve them as the optimum does.
        let steps = terms.steps.ok_or_else(needs_steps)?;
        setup.budget.memory("the adversary perfect", steps as f64 * size_of::<G::Request>() as f64)?;
        let requests = Vec::from_iter((0..steps as usize).map_while(|taken| script.request(taken)));
        script.serves = game.schedule(&requests, setup.budget)?;
    }
    Ok(Box::new(script))
}

/// Passes the solver's usage on to the match's budget as it grows.
fn charge(budget: &mut Budget<'_>) -> impl FnMut(Usage) -> Result<(), Invalid> {
    let (mut bytes, mut work) = (0, 0);
    move |usage| {
        budget.memory("the adversary perfect", usage.bytes.saturating_sub(bytes) as f64)?;
        budget.setup("the adversary perfect", (usage.work - work) as f64)?;
        (bytes, work) = (bytes.max(usage.bytes), usage.work);
        Ok(())
    }
}

/// Fixed requests, of which the last `lap` repeat for ever.
struct Script<G: Game> {
    requests: Vec<G::Request>,
    lap: usize,
    /// Its own actions, under `adaptive_online`.
    serves: Vec<G::Action>,
}

impl<G: Game> Script<G> {
    fn request(&self, taken: usize) -> Option<G::Request> {
        let entry = self.requests.len() - self.lap;
        let at = if taken < entry { taken } else { entry + (taken - entry).checked_rem(self.lap)? };
        Some(self.requests[at].clone())
    }
}

impl<G: Game> Adversary<G> for Script<G> {
    fn next(&mut self, sight: Sight<'_, G>, _: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        let taken = sight.taken as usize;
        Ok(self.request(taken).map(|request| match self.serves.get(taken) {
            Some(action) => Play::Served(request, action.clone()),
            None => Play::Request(request),
        }))
    }
}

/// Adds, wherever it can, a choice that may lead one step closer to where `strategy` applies.
fn extend(process: &Process, mut strategy: Strategy, meter: &mut Meter<'_>) -> Result<Strategy, Invalid> {
    loop {
        meter.work(5 * process.outcomes.items().len())?;
        let leads_in = |choice: &usize| process.successors(*choice).any(|to| strategy[to as usize].is_some());
        let choose = |node: usize| strategy[node].or_else(|| process.choices.span(node).find(leads_in));
        let wider: Strategy = (0..strategy.len()).map(choose).collect();
        if wider == strategy {
            return Ok(strategy);
        }
        strategy = wider;
    }
}

/// Follows the solution of the decision process.
struct Reactive {
    instance: Instance,
    process: Process,
    strategy: Strategy,
    own: Config,
}

impl<G: Game> Adversary<G> for Reactive {
    fn next(&mut self, sight: Sight<'_, G>, _: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        let lost = || unsolvable("the adversary perfect has to see each answer before its next request");
        let (state, own) = sight.state.zip(sight.own).ok_or_else(lost)?;
        let mut name = Vec::new();
        name_position::<G>(state, &mut name);
        let last = sight.last.and_then(|last| self.instance.after(json!(last).as_u64()? as usize));
        let position = (self.process.names.find(&name).ok_or_else(lost)?, self.own, last);
        let node = self.process.positions.find(&position).ok_or_else(lost)?;
        let Some(choice) = self.strategy[node as usize] else { return Ok(None) };
        let choice = self.process.choices.items()[choice];
        self.own = choice.own.to;
        let request = sight.game.parse_request(&self.instance.requests[choice.request])?;
        let action = self.instance.offline.action(&json!(own), choice.request, choice.own.to);
        let action = sight.game.parse_action(own, &request, &action)?;
        Ok(Some(Play::Served(request, action)))
    }
}
