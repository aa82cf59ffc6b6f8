//! The requests that an adversary chooses among.

use std::sync::Arc;

use serde_json::Value;

use crate::games::{Budget, Game, Invalid, Parameter, Setup, parse};

/// A game in which a request is a place that the algorithm holds or lacks.
pub(crate) trait Sites: Game {
    /// The adversaries' parameter that lists requests, or says how many of [`Sites::all`] to take.
    const POOL: Parameter;

    /// Every request, or a fine sample if they are endless.
    fn all(&self) -> Pool<Self::Request>;

    /// k + 1 requests that cannot all be held at once, or as many as there are.
    fn one_too_many(&self, budget: &mut Budget<'_>) -> Result<Vec<Self::Request>, Invalid>;

    /// Two requests that are cheap to alternate between.
    fn close_pair(&self, budget: &mut Budget<'_>) -> Result<[Self::Request; 2], Invalid>;

    /// The work of one [`Game::least_cost`].
    fn price_work(&self) -> f64;
}

/// At least one request, by rank. They are made when asked for, so there can be many.
#[derive(Clone)]
pub(crate) struct Pool<R> {
    len: usize,
    get: Arc<dyn Fn(usize) -> R + Send + Sync>,
}

impl<R: Clone + Send + Sync + 'static> Pool<R> {
    pub(crate) fn new(len: usize, get: impl Fn(usize) -> R + Send + Sync + 'static) -> Self {
        Self { len, get: Arc::new(get) }
    }

    pub(super) fn of(requests: Vec<R>) -> Self {
        Self::new(requests.len(), move |rank| requests[rank].clone())
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn get(&self, rank: usize) -> R {
        (self.get)(rank)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = R> {
        (0..self.len).map(|rank| self.get(rank))
    }

    /// The pool that the adversary's parameters name, if they do.
    pub(super) fn given<G: Sites<Request = R>>(setup: &Setup<'_, '_, G>) -> Result<Option<Self>, Invalid> {
        let request =
            |value: &Value| setup.game.parse_request(value).map_err(|why| format!("is illegal: {why}"));
        setup.fields.optional(G::POOL.name, |value| match value.as_array().map(Vec::len) {
            Some(0) => Err("must not be empty".into()),
            Some(_) => parse::list(value, request).map(Self::of),
            None => {
                let all = setup.game.all();
                parse::integer(value, 1..=all.len as u64).map(|len| Self { len: len as usize, ..all })
            }
        })
    }

    /// The given pool, or else everything.
    pub(crate) fn wide<G: Sites<Request = R>>(setup: &Setup<'_, '_, G>) -> Result<Self, Invalid> {
        Ok(Self::given(setup)?.unwrap_or_else(|| setup.game.all()))
    }

    /// The given pool, or else k + 1 requests.
    pub(crate) fn tight<G: Sites<Request = R>>(setup: &mut Setup<'_, '_, G>) -> Result<Self, Invalid> {
        Self::given(setup)?.map_or_else(|| setup.game.one_too_many(setup.budget).map(Self::of), Ok)
    }

    /// [`Pool::tight`] as a list, for an adversary that prices all of it at every step.
    pub(super) fn listed<G: Sites<Request = R>>(setup: &mut Setup<'_, '_, G>) -> Result<Vec<R>, Invalid> {
        let pool = Self::tight(setup)?;
        setup.budget.memory("the adversary", (pool.len * size_of::<R>()) as f64)?;
        setup.budget.per_step("the adversary", 2.0 * pool.len as f64 * setup.game.price_work())?;
        Ok(pool.iter().collect())
    }
}
