//! The requests that an adversary chooses among.

use serde_json::Value;

use crate::games::{Budget, Cost, Game, Invalid, Parameter, Setup, parse};

/// A game in which a request is a place that the algorithm holds or lacks.
pub(crate) trait Sites: Game {
    /// The adversaries' parameter that lists requests, or says how many of [`Sites::all`] to take.
    const POOL: Parameter;

    /// Every request, or a fine sample if they are endless.
    fn all(&self) -> Pool<Self>;

    /// k + 1 requests that cannot all be held at once, or as many as there are.
    fn one_too_many(&self, budget: &mut Budget<'_>) -> Result<Vec<Self::Request>, Invalid>;

    /// Two requests that are cheap to alternate between.
    fn close_pair(&self, budget: &mut Budget<'_>) -> Result<[Self::Request; 2], Invalid>;

    /// The least that serving `request` costs from `state`.
    fn price(&self, state: &Self::State, request: &Self::Request) -> Cost;

    /// The work of one [`Sites::price`].
    fn price_work(&self) -> f64;
}

/// At least one request, by rank. They are made when asked for, so there can be many.
pub(crate) struct Pool<G: Game> {
    len: usize,
    get: Box<dyn Fn(usize) -> G::Request + Send + Sync>,
}

impl<G: Sites> Pool<G> {
    pub(crate) fn new(len: usize, get: impl Fn(usize) -> G::Request + Send + Sync + 'static) -> Self {
        Self { len, get: Box::new(get) }
    }

    pub(super) fn of(requests: Vec<G::Request>) -> Self {
        Self::new(requests.len(), move |rank| requests[rank].clone())
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn get(&self, rank: usize) -> G::Request {
        (self.get)(rank)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = G::Request> {
        (0..self.len).map(&self.get)
    }

    /// The pool that the adversary's parameters name, if they do.
    pub(super) fn given(setup: &Setup<'_, '_, G>) -> Result<Option<Self>, Invalid> {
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
    pub(crate) fn wide(setup: &Setup<'_, '_, G>) -> Result<Self, Invalid> {
        Ok(Self::given(setup)?.unwrap_or_else(|| setup.game.all()))
    }

    /// The given pool, or else k + 1 requests.
    pub(crate) fn tight(setup: &mut Setup<'_, '_, G>) -> Result<Self, Invalid> {
        Self::given(setup)?.map_or_else(|| setup.game.one_too_many(setup.budget).map(Self::of), Ok)
    }

    /// [`Pool::tight`] as a list, for an adversary that prices all of it at every step.
    pub(super) fn listed(setup: &mut Setup<'_, '_, G>) -> Result<Vec<G::Request>, Invalid> {
        let pool = Self::tight(setup)?;
        setup.budget.memory("the adversary", (pool.len * size_of::<G::Request>()) as f64)?;
        setup.budget.per_step("the adversary", 2.0 * pool.len as f64 * setup.game.price_work())?;
        Ok(pool.iter().collect())
    }
}
