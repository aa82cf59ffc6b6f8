//! The policies of processors' caches. Here they keep the time of each slot's last use, and no bits.

use super::{Plain, compare};

/// `choose` takes each slot's last use and the time, and gives the victim's slot.
fn by_times(k: usize, mut choose: impl FnMut(&[u64], u64) -> usize + 'static) -> Plain {
    let (mut pages, mut used, mut now) = (Vec::new(), vec![0; k], 0);
    Box::new(move |x| {
        now += 1;
        if pages.len() < k && !pages.contains(&x) {
            pages.push(x);
        }
        let slot = pages.iter().position(|&page| page == x).unwrap_or_else(|| choose(&used, now));
        used[slot] = now;
        Some(std::mem::replace(&mut pages[slot], x)).filter(|&old| old != x)
    })
}

/// The latest use under a node of the tree, and the victim there: it is in the half used less recently.
fn under(node: usize, used: &[u64]) -> (u64, usize) {
    if node >= used.len() {
        return (used[node - used.len()], node - used.len());
    }
    let (left, right) = (under(2 * node, used), under(2 * node + 1, used));
    (left.0.max(right.0), left.min(right).1)
}

#[test]
fn plru_follows_its_rule() {
    compare("plru", |k| by_times(k, |used, _| under(1, used).1));
}

#[test]
fn nru_follows_its_rule() {
    compare("nru", |k| {
        let mut cleared = 0;
        by_times(k, move |used, now| {
            if used.iter().all(|&time| time >= cleared) {
                cleared = now;
            }
            used.iter().position(|&time| time < cleared).unwrap()
        })
    });
}
