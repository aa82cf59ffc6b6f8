//! The policies that remember evicted pages.

use std::collections::HashMap;

use serde_json::json;

use super::{Plain, compare, take};

fn arc(c: usize) -> Plain {
    let ([mut t1, mut t2, mut b1, mut b2], mut p) = (<[Vec<u64>; 4]>::default(), 0.0_f64);
    Box::new(move |x| {
        if take(&mut t1, x) || take(&mut t2, x) {
            t2.push(x);
            return None;
        }
        let (n1, n2, total) = (b1.len() as f64, b2.len() as f64, t1.len() + t2.len() + b1.len() + b2.len());
        let (in_b1, in_b2) = (take(&mut b1, x), take(&mut b2, x));
        let mut victim = None;
        if in_b1 {
            p = (p + if n1 >= n2 { 1.0 } else { n2 / n1 }).min(c as f64);
        } else if in_b2 {
            p = (p - if n2 >= n1 { 1.0 } else { n1 / n2 }).max(0.0);
        } else if t1.len() + b1.len() == c {
            if t1.len() < c { _ = b1.remove(0) } else { victim = Some(t1.remove(0)) }
        } else if total == 2 * c {
            b2.remove(0);
        }
        if victim.is_none() && total >= c {
            let from_t1 = !t1.is_empty() && (t1.len() as f64 > p || (in_b2 && t1.len() as f64 == p));
            let (pages, ghosts) = if from_t1 { (&mut t1, &mut b1) } else { (&mut t2, &mut b2) };
            victim = Some(pages.remove(0));
            ghosts.extend(victim);
        }
        if in_b1 || in_b2 {
            t2.push(x)
        } else {
            t1.push(x)
        }
        victim
    })
}

fn two_queue(k: usize, k_in: usize, k_out: usize) -> Plain {
    let [mut a_in, mut a_out, mut a_m] = <[Vec<u64>; 3]>::default();
    Box::new(move |x| {
        if take(&mut a_m, x) {
            a_m.push(x);
        }
        if a_m.contains(&x) || a_in.contains(&x) {
            return None;
        }
        let is_ghost = take(&mut a_out, x);
        let victim = (a_in.len() + a_m.len() == k).then(|| {
            if a_in.len() <= k_in.max(1) && !a_m.is_empty() {
                return a_m.remove(0);
            }
            a_out.push(a_in[0]);
            a_out.drain(..a_out.len().saturating_sub(k_out.max(1)));
            a_in.remove(0)
        });
        if is_ghost {
            a_m.push(x)
        } else {
            a_in.push(x)
        }
        victim
    })
}

fn s3_fifo(k: usize, small_size: usize, ghost_size: usize, threshold: u32) -> Plain {
    let ([mut small, mut main, mut ghosts], mut hits) =
        (<[Vec<u64>; 3]>::default(), HashMap::<u64, u32>::new());
    Box::new(move |x| {
        if small.contains(&x) || main.contains(&x) {
            hits.insert(x, hits[&x] + 1);
            return None;
        }
        let (is_ghost, is_full) = (take(&mut ghosts, x), small.len() + main.len() == k);
        let mut victim = None;
        let mut from_main = main.len() > k - small_size.max(1);
        while is_full && victim.is_none() {
            from_main |= small.is_empty();
            let page = if from_main { main.remove(0) } else { small.remove(0) };
            if hits[&page] >= if from_main { 1 } else { threshold } {
                hits.insert(page, if from_main { hits[&page].min(3) - 1 } else { 0 });
                main.push(page);
            } else {
                victim = Some(page);
                ghosts.extend(victim.filter(|_| !from_main));
            }
        }
        ghosts.drain(..ghosts.len().saturating_sub(ghost_size.max(1)));
        hits.insert(x, 0);
        if is_ghost || (!is_full && small.len() >= small_size.max(1)) {
            main.push(x)
        } else {
            small.push(x)
        }
        victim
    })
}

fn lirs(k: usize, hir_size: usize) -> Plain {
    let [mut stack, mut queue, mut lir] = <[Vec<u64>; 3]>::default();
    Box::new(move |x| {
        let (was_stacked, is_hit) = (take(&mut stack, x), take(&mut queue, x) || lir.contains(&x));
        let victim = (!is_hit && lir.len() + queue.len() == k).then(|| queue.remove(0));
        stack.push(x);
        if !lir.contains(&x) {
            if was_stacked || lir.len() < k - hir_size.max(1) {
                lir.push(x)
            } else {
                queue.push(x)
            }
            if was_stacked {
                take(&mut lir, stack[0]);
                queue.push(stack[0]);
            }
        }
        stack.drain(..stack.iter().position(|page| lir.contains(page)).unwrap_or(stack.len()));
        if stack.len() > 2 * k {
            stack.remove(stack.iter().position(|page| !lir.contains(page) && !queue.contains(page)).unwrap());
        }
        victim
    })
}

#[test]
fn arc_follows_its_rule() {
    compare("arc", arc);
}

#[test]
fn two_queue_follows_its_rule() {
    compare("two_queue", |k| two_queue(k, k / 4, k / 2));
    compare(json!({"name": "two_queue", "small": 0.5, "ghosts": 1}), |k| two_queue(k, k / 2, k));
}

#[test]
fn s3_fifo_follows_its_rule() {
    compare("s3_fifo", |k| s3_fifo(k, k / 10, k * 9 / 10, 2));
    let tuned = json!({"name": "s3_fifo", "small": 0.5, "ghosts": 0.25, "threshold": 1});
    compare(tuned, |k| s3_fifo(k, k / 2, k / 4, 1));
}

#[test]
fn lirs_follows_its_rule() {
    compare("lirs", |k| lirs(k, k / 100));
    compare(json!({"name": "lirs", "small": 0.4}), |k| lirs(k, k * 2 / 5));
}
