//! Requests that are taken but not yet served, and the part of them that lookahead shows.

use std::collections::VecDeque;

use crate::games::{Ahead, Cost, Game, Lookahead, LookaheadKind};

/// A request, with what its model recorded about it.
pub(crate) struct Taken<G: Game> {
    pub request: G::Request,
    pub note: Option<Box<Note<G>>>,
}

pub(crate) enum Note<G: Game> {
    /// The adversary's own action, and its total cost after it.
    Served(G::Action, Cost),
    /// What the request was drawn from.
    Distribution(Vec<(G::Request, f64)>),
}

pub(crate) struct Queue<G: Game> {
    lookahead: Option<Lookahead>,
    waiting: VecDeque<Taken<G>>,
    /// The requests after the first that the algorithm may see, and no more.
    ahead: Ahead<G::Request>,
}

// Deriving `Clone` would ask it of the game too.
impl<G: Game> Clone for Taken<G> {
    fn clone(&self) -> Self {
        let note = self.note.as_deref().map(|note| match note {
            Note::Served(action, total) => Note::Served(action.clone(), *total),
            Note::Distribution(distribution) => Note::Distribution(distribution.clone()),
        });
        Self { request: self.request.clone(), note: note.map(Box::new) }
    }
}

impl<G: Game> Clone for Queue<G> {
    fn clone(&self) -> Self {
        Self { lookahead: self.lookahead, waiting: self.waiting.clone(), ahead: self.ahead.clone() }
    }
}

impl<G: Game> Queue<G> {
    pub(crate) fn new(lookahead: Option<Lookahead>) -> Self {
        Self { lookahead, waiting: VecDeque::new(), ahead: Ahead::default() }
    }

    pub(crate) fn push(&mut self, taken: Taken<G>) {
        self.waiting.push_back(taken);
        self.reveal();
    }

    pub(crate) fn pop(&mut self) -> Option<Taken<G>> {
        let taken = self.waiting.pop_front();
        self.ahead.pop();
        self.reveal();
        taken
    }

    /// The next request, once its lookahead has arrived or no more can.
    pub(crate) fn due(&self, closed: bool) -> Option<&G::Request> {
        self.waiting.front().filter(|_| closed || self.sees_enough()).map(|taken| &taken.request)
    }

    pub(crate) fn len(&self) -> usize {
        self.waiting.len()
    }

    #[cfg(feature = "python")]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Taken<G>> {
        self.waiting.iter()
    }

    pub(crate) fn ahead(&self) -> &Ahead<G::Request> {
        &self.ahead
    }

    fn sees_enough(&self) -> bool {
        let (Some(lookahead), Some(first)) = (self.lookahead, self.waiting.front()) else { return true };
        let seen = match lookahead.kind {
            LookaheadKind::Weak => self.ahead.len(),
            LookaheadKind::Strong => self.ahead.distinct() - usize::from(self.ahead.contains(&first.request)),
        };
        seen >= lookahead.size
    }

    fn reveal(&mut self) {
        while !self.sees_enough() {
            let Some(next) = self.waiting.get(self.ahead.len() + 1) else { return };
            self.ahead.push(next.request.clone());
        }
    }
}
