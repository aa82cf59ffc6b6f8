//! Weighted paging: a cache holds k pages, and loading a page costs its weight.

mod adversaries;
mod greedy_dual;
mod harmonic;
mod lru;
mod optimum;
mod rounds;

use serde_json::Value;

use super::k_server::engine::{Engine, MAX_SERVERS};
use super::paging::{Cache, Page, Service};
use super::{
    AdversaryEntry, AlgorithmEntry, Budget, Cost, Fields, Game, GameInfo, Invalid, Items, Parameter,
    Resources, Shape, Side, brief, parse,
};

pub(crate) struct WeightedPaging {
    pub k: usize,
    /// The size h of the optimum's cache.
    pub offline_k: usize,
    /// One a page, all above zero.
    pub weights: Vec<Cost>,
}

impl WeightedPaging {
    #[inline]
    pub(crate) fn weight(&self, page: Page) -> Cost {
        self.weights[page.0 as usize]
    }

    /// k/(k - h + 1), which nothing beats against an adaptive adversary.
    fn best_ratio(&self) -> f64 {
        self.k as f64 / (self.k - self.offline_k + 1) as f64
    }
}

fn parse_weight(value: &Value) -> Result<Cost, String> {
    let weight = parse::cost(value)?;
    if weight == Cost::ZERO {
        Err(format!("must be at least 0.000001, not {}", brief(value)))
    } else {
        Ok(weight)
    }
}

impl Game for WeightedPaging {
    type Request = Page;
    type Action = Service;
    type State = Cache;
    type Optimum = Engine<Page>;

    const INFO: GameInfo = GameInfo {
        kind: "weighted_paging",
        title: "Weighted paging",
        summary: "A cache holds k pages and starts empty. Loading a page costs its weight, \
                  and the algorithm chooses which page makes room for it.",
        parameters: &[
            Parameter::required("k", Shape::Integer, "How many pages the cache holds."),
            Parameter::required("weights", Shape::Json, "What each page costs to load, from page 0 on."),
            Parameter::optional(
                "offline_k",
                Shape::Integer,
                "The size h of the optimum's cache, at most k; k if left out.",
            ),
        ],
        request: "a page: an index into `weights`",
        action: r#"{"miss": true or false, "evicted": [the pages that leave]}"#,
        example: greedy_dual::ENTRY.info.example,
    };
    const ALGORITHMS: &'static [AlgorithmEntry<Self>] = &[harmonic::ENTRY, greedy_dual::ENTRY, lru::ENTRY];
    const ADVERSARIES: &'static [AdversaryEntry<Self>] = adversaries::ALL;
    const SOLVABLE_EXAMPLE: Option<&'static str> = Some(
        r#"{"game": {"kind": "weighted_paging", "k": 2, "weights": [1, 2, 4]}, "algorithm": "lru", "steps": 100}"#,
    );

    fn from_spec(fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let k = fields.required("k", |v| parse::integer(v, 1..=MAX_SERVERS as u64))?;
        let offline_k = fields.optional("offline_k", |v| parse::integer(v, 1..=k))?.unwrap_or(k);
        let weights = fields.required("weights", |v| parse::list(v, parse_weight))?;
        if weights.is_empty() {
            return Err(fields.invalid("weights", "must list at least one page's weight"));
        }
        let cached = weights.len().min(k as usize) as f64;
        budget.memory("the cache", 8.0 * weights.len() as f64 + 2.0 * Cache::BYTES_A_PAGE * cached)?;
        budget.per_step("the cache", 20.0 + 8.0 * cached)?;
        Ok(Self { k: k as usize, offline_k: offline_k as usize, weights })
    }

    fn start(&self, side: Side) -> Cache {
        Cache::new(if side == Side::Online { self.k } else { self.offline_k })
    }

    fn parse_request(&self, value: &Value) -> Result<Page, Invalid> {
        Page::parse(value, self.request_count()).map_err(|why| Invalid::request(format!("a page {why}")))
    }

    fn request_count(&self) -> Option<u64> {
        Some(self.weights.len() as u64)
    }

    fn legal_actions(&self, cache: &Cache, request: &Page) -> Option<Vec<Service>> {
        Some(cache.services(*request))
    }

    fn parse_action(&self, cache: &Cache, request: &Page, value: &Value) -> Result<Service, Invalid> {
        cache.parse_action(*request, value)
    }

    fn apply(&self, cache: &mut Cache, request: &Page, service: &Service) -> Result<Cost, Invalid> {
        cache.apply(*request, service)?;
        Ok(if service.miss { self.weight(*request) } else { Cost::ZERO })
    }

    fn simple_action(&self, cache: &Cache, request: &Page) -> Service {
        cache.on_demand(*request, || cache.pages().min_by_key(|&page| self.weight(page)).unwrap_or(*request))
    }

    fn least_cost(&self, cache: &Cache, page: &Page) -> Cost {
        if cache.contains(*page) { Cost::ZERO } else { self.weight(*page) }
    }

    fn optimum(&self, budget: &mut Budget<'_>) -> Result<Engine<Page>, Invalid> {
        Ok(Engine::optimum(&optimum::empty_slots(self, budget)?))
    }

    fn schedule(&self, requests: &[Page], budget: &mut Budget<'_>) -> Result<Vec<Service>, Invalid> {
        optimum::schedule(self, requests, budget)
    }

    fn resources(&self, side: Side) -> Result<Resources<'_>, &'static str> {
        Ok(Resources::Cache {
            size: if side == Side::Online { self.k } else { self.offline_k },
            pages: self.weights.len() as u64,
            price: Box::new(|page| self.weights[page]),
        })
    }

    fn held(cache: &Cache) -> Items {
        cache.pages().map(|page| page.0).collect()
    }
}
