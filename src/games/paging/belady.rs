//! An optimal schedule: evict the page whose next request is farthest away (Belady).

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Page, Service};

pub(super) fn schedule(requests: &[Page], capacity: usize) -> Vec<Service> {
    let mut seen = HashMap::default();
    let mut next_use = vec![usize::MAX; requests.len()];
    for (time, &page) in requests.iter().enumerate() {
        if let Some(previous) = seen.insert(page, time) {
            next_use[previous] = time;
        }
    }
    let mut cached = BTreeSet::new();
    let serve = |(time, &page): (usize, &Page)| {
        let service = if cached.remove(&(time, page)) {
            Service::hit()
        } else if cached.len() < capacity {
            Service::load()
        } else {
            cached.pop_last().map_or_else(Service::load, |(_, farthest)| Service::replace(farthest))
        };
        cached.insert((next_use[time], page));
        service
    };
    requests.iter().enumerate().map(serve).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::games::paging::Paging;
    use crate::games::{Budget, Coins, Cost, Game, Limits, Optimum, Side, Stream};

    #[test]
    fn the_schedule_is_legal_and_costs_the_online_optimum() {
        let (mut coins, limits) = (Stream::new([3; 32], 0), Limits::default());
        // The largest case needs three levels of the bit tree.
        for (offline_k, pages, steps) in [(1, 3, 200), (4, 6, 500), (70, 300, 3000), (2500, 4000, 30_000)] {
            let game = Paging { k: offline_k + 1, offline_k, pages: None, graph: None };
            let requests: Vec<_> = (0..steps).map(|_| Page(coins.below(pages) as u64)).collect();
            let mut optimum = game.optimum(&mut Budget::new(&limits, None)).unwrap();
            let (mut in_batches, mut totals) = (optimum.clone(), Vec::new());
            let (mut cache, mut total) = (game.start(Side::Offline), Cost::ZERO);
            for (request, service) in requests.iter().zip(schedule(&requests, offline_k)) {
                total = total.plus(game.apply(&mut cache, request, &service).unwrap()).unwrap();
                assert_eq!(optimum.push(&game, request), Ok(total));
                totals.push(total);
            }
            let mut done = 0;
            while done < steps {
                let batch = &requests[done..steps.min(done + 1 + coins.below(steps / 10))];
                done += batch.len();
                assert_eq!(in_batches.push_all(&game, batch), Ok(totals[done - 1]));
            }
        }
    }
}
