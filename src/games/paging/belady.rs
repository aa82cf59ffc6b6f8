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
