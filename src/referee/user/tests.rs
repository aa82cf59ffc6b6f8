use std::collections::VecDeque;

use serde_json::json;

use super::*;
use crate::games::Coins;
use crate::referee::Match;

/// FIFO, which is also its own factory.
#[derive(Clone, Default)]
struct Fifo {
    queue: VecDeque<u64>,
    can_copy: bool,
}

impl UserFactory for Fifo {
    fn start(&self, _: &Spec) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        self.restart()
    }

    fn can_copy(&self) -> bool {
        self.can_copy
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
        Ok(Box::new(Self { queue: VecDeque::new(), ..*self }))
    }

    fn copy(&self) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        assert!(self.can_copy);
        Ok(Box::new(self.clone()))
    }

    fn key(&self) -> Option<u64> {
        None
    }
}

impl UserPager for Fifo {
    fn hit(&mut self, _: u64) -> Result<(), Invalid> {
        Ok(())
    }

    fn evict(&mut self, _: u64) -> Result<u64, Invalid> {
        Ok(self.queue.pop_front().unwrap())
    }

    fn load(&mut self, page: u64) -> Result<(), Invalid> {
        self.queue.push_back(page);
        Ok(())
    }
}

fn start(algorithm: &str, user: &Fifo) -> Match {
    let spec = Spec::from_json(&json!({"game": {"kind": "paging", "k": 3}, "algorithm": algorithm})).unwrap();
    Match::seated(&spec, &Seed::from_integer(0), &Limits::local(), Some(user)).unwrap()
}

#[test]
fn copies_of_a_users_fifo_play_as_the_built_in_one() {
    for can_copy in [true, false] {
        let user = Fifo { can_copy, ..Fifo::default() };
        let (mut ours, mut built_in) = (start("remote", &user), start("fifo", &user));
        let mut coins = Seed::from_integer(1).adversary_coins();
        for _ in 0..12 {
            let requests = Vec::from_iter((0..50).map(|_| json!(coins.below(6))));
            let mut copy = ours.clone();
            ours.submit(&[json!(7), json!(8)]).unwrap();
            assert_eq!(copy.submit(&requests), built_in.submit(&requests));
            ours = copy;
        }
    }
}
