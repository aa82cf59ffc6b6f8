//! Algorithms from outside the registry.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::quality::FixedState;
use serde_json::{Value, json};

use crate::games::Invalid;
use crate::lab::solve::{Options, solve_with};
use crate::referee::Spec;
use crate::referee::user::{Rule, UserAlgorithm, UserFactory, UserPager};
use crate::solver::{MAX_STATES, Meter};

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    Random,
    CountsHits,
    CountsMisses,
    KeyWithoutOrder,
    FailsOnPage4,
}

/// FIFO with a flaw. It is also its own factory.
#[derive(Clone)]
struct Fifo {
    flaw: Flaw,
    queue: VecDeque<u64>,
    count: u64,
}

fn fifo(flaw: Flaw) -> Fifo {
    Fifo { flaw, queue: VecDeque::new(), count: 0 }
}

impl UserFactory for Fifo {
    fn start(&self, _: &Spec) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        self.restart()
    }
}

impl UserAlgorithm for Fifo {
    fn rule(&mut self) -> Rule<'_> {
        Rule::Pager(self)
    }

    fn look_ahead(&mut self, _: Vec<Value>) -> Result<(), Invalid> {
        Ok(())
    }

    fn restart(&self) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        Ok(Box::new(fifo(self.flaw)))
    }

    fn copy(&self) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        Ok(Box::new(self.clone()))
    }

    fn key(&self) -> Option<u64> {
        let order = (self.flaw != Flaw::KeyWithoutOrder).then_some(&self.queue);
        Some(FixedState::default().hash_one((order, self.count)))
    }
}

impl UserPager for Fifo {
    fn hit(&mut self, _: u64) -> Result<(), Invalid> {
        self.count += u64::from(self.flaw == Flaw::CountsHits);
        Ok(())
    }

    fn evict(&mut self, page: u64) -> Result<u64, Invalid> {
        static DRAWS: AtomicU64 = AtomicU64::new(0);
        let place = match self.flaw {
            Flaw::Random => DRAWS.fetch_add(1, Ordering::Relaxed) as usize % 2,
            Flaw::FailsOnPage4 if page == 4 => return Err(Invalid::action("no room for 4")),
            _ => 0,
        };
        Ok(self.queue.remove(place).unwrap())
    }

    fn load(&mut self, page: u64) -> Result<(), Invalid> {
        self.count += u64::from(self.flaw == Flaw::CountsMisses);
        self.queue.push_back(page);
        Ok(())
    }
}

fn paging() -> Value {
    json!({"kind": "paging", "k": 3, "pages": 5})
}

fn solve(game: &Value, options: Options<'_>) -> Result<Value, Invalid> {
    let meter = &mut Meter::new(MAX_STATES, |_| Ok(()));
    let options = Options { symmetry: false, ..options };
    solve_with(&json!({"game": game, "algorithm": "fifo"}), options, meter).map(|(report, _)| json!(report))
}

fn playing(user: &Fifo) -> Options<'_> {
    Options { user: Some(user), ..Options::default() }
}

#[test]
fn a_users_fifo_has_the_answer_of_the_built_in_one() {
    let ring =
        json!({"kind": "paging", "k": 2, "pages": 4, "access_graph": [[0, 1], [1, 2], [2, 3], [3, 0]]});
    for game in [paging(), ring] {
        assert_eq!(
            solve(&game, playing(&fifo(Flaw::None))).unwrap(),
            solve(&game, Options::default()).unwrap()
        );
    }
}

#[test]
fn a_users_algorithm_can_be_on_either_side_of_against() {
    let (user, lru) = (fifo(Flaw::None), json!("lru"));
    let built_in = solve(&paging(), Options { against: Some(&lru), ..Options::default() }).unwrap();
    assert_eq!(solve(&paging(), Options { against: Some(&lru), ..playing(&user) }).unwrap(), built_in);
    let itself = solve(&paging(), Options { against_user: Some(&user), ..Options::default() }).unwrap();
    assert_eq!(itself["exact"], "1");
}

#[test]
fn each_flaw_is_named() {
    for (flaw, cause) in [
        (Flaw::Random, "two copies of the algorithm served the same requests"),
        (Flaw::CountsHits, "keeps growing"),
        (Flaw::CountsMisses, "keeps growing"),
        (Flaw::KeyWithoutOrder, "key() leaves out"),
    ] {
        let refusal = solve(&paging(), playing(&fifo(flaw))).unwrap_err();
        assert!(refusal.detail.contains(cause), "{refusal}");
    }
}

#[test]
fn the_algorithms_own_error_comes_back_with_the_requests_that_led_to_it() {
    let refusal = solve(&paging(), playing(&fifo(Flaw::FailsOnPage4))).unwrap_err();
    assert_eq!(refusal.code(), "illegal_action");
    let (requests, cause) = refusal.detail.split_once(": ").unwrap();
    assert!(requests.starts_with("on the requests ") && requests.ends_with(" 4"), "{refusal}");
    assert!(cause.ends_with("no room for 4"), "{refusal}");
}

#[test]
fn each_stage_that_runs_the_algorithm_can_be_cancelled() {
    let (spec, user) = (json!({"game": paging()}), fifo(Flaw::None));
    for stage in
        ["trying the algorithm", "running the algorithm", "checking the states", "checking the proof"]
    {
        let meter = &mut Meter::new(MAX_STATES, |usage| {
            if usage.stage == stage { Err(Invalid::limit("cancelled")) } else { Ok(()) }
        });
        assert_eq!(solve_with(&spec, playing(&user), meter).err().unwrap().detail, "cancelled", "{stage}");
    }
}
