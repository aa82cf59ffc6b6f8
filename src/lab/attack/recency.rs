//! Requests named by how recently they were made.
//!
//! Rank 0 is the latest request, rank 1 the latest different one, and so on. Going round pages
//! 0, 1, 2 is then the ranks 2, 2, 2, whatever the pages are called and wherever the round begins.

use super::position::Request;

pub(super) type Rank = u32;

/// All the requests, latest first.
#[derive(Clone)]
pub(super) struct Recency(Vec<Request>);

impl Recency {
    pub(super) fn new(choices: usize) -> Self {
        Self((0..choices as Request).collect())
    }

    pub(super) fn order(&self) -> &[Request] {
        &self.0
    }

    pub(super) fn rank_of(&self, request: Request) -> Rank {
        // `contains` compares many at once, and `position` one at a time.
        const CHUNK: usize = 128;
        let start = CHUNK * self.0.chunks(CHUNK).position(|chunk| chunk.contains(&request)).unwrap_or(0);
        (start + self.0[start..].iter().position(|&other| other == request).unwrap_or(0)) as Rank
    }

    /// Makes the request of this rank the latest, and returns it.
    #[inline]
    pub(super) fn take(&mut self, rank: Rank) -> Request {
        let request = self.0[rank as usize];
        self.0.copy_within(..rank as usize, 1);
        self.0[0] = request;
        request
    }
}

pub(super) fn to_ranks(requests: &[Request], choices: usize) -> Vec<Rank> {
    let mut recency = Recency::new(choices);
    let rank = |&request: &Request| {
        let rank = recency.rank_of(request);
        recency.take(rank);
        rank
    };
    requests.iter().map(rank).collect()
}

pub(super) fn to_requests(ranks: &[Rank], choices: usize) -> Vec<Request> {
    let mut recency = Recency::new(choices);
    ranks.iter().map(|&rank| recency.take(rank)).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_round_has_one_rank() {
        assert_eq!(to_ranks(&[0, 1, 2, 0, 1, 2, 2], 5), [0, 1, 2, 2, 2, 2, 0]);
    }

    proptest! {
        #[test]
        fn ranks_give_the_requests_back(requests in prop::collection::vec(0..300u32, 0..40)) {
            prop_assert_eq!(to_requests(&to_ranks(&requests, 300), 300), requests);
        }
    }
}
