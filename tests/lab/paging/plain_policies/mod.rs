//! The policies of real caches beside their rules written out plainly, on lists that are searched.

mod bits;
mod ghosts;
mod segments;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::spec;
use crate::common::play;

/// Serves a request, and returns the page that it evicts.
type Plain = Box<dyn FnMut(u64) -> Option<u64>>;

/// Removes `page` from `list`, and tells whether it was there.
fn take(list: &mut Vec<u64>, page: u64) -> bool {
    list.iter().position(|&other| other == page).map(|at| list.remove(at)).is_some()
}

/// Holds the evictions of `algorithm` against those of `plain(k)`, on requests that favour low pages.
fn compare(algorithm: impl Into<Value>, plain: impl Fn(usize) -> Plain) {
    let (algorithm, mut random) = (algorithm.into(), ChaCha8Rng::seed_from_u64(3));
    for k in [1, 2, 3, 4, 5, 8, 11, 23] {
        for pages in [k + 1, 2 * k + 1, 6 * k] {
            let mut draw = || random.random_range(0..pages as u64);
            let requests: Vec<Value> = (0..300 + 30 * k).map(|_| draw().min(draw()).into()).collect();
            let (spec, mut plain) = (spec(json!({"k": k}), algorithm.clone()), plain(k));
            for step in play(&spec, 0, &requests) {
                let expected = Vec::from_iter(plain(step.request.as_u64().unwrap()));
                assert_eq!(step.action["evicted"], json!(expected), "{spec}, {pages} pages, {step:?}");
            }
        }
    }
}
