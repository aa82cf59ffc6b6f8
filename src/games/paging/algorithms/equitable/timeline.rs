//! The cached pages and the starts of layers along a line of places, in a segment tree.

/// What a stretch of places holds.
#[derive(Clone, Copy)]
struct Stretch {
    /// Cached pages less starts of layers.
    surplus: i32,
    /// The greatest surplus of a prefix.
    peak: i32,
    /// The lowest priority of a cached page, and its place.
    lowest: (u64, usize),
}

const EMPTY: Stretch = Stretch { surplus: 0, peak: 0, lowest: (u64::MAX, 0) };

impl Stretch {
    fn then(self, next: Self) -> Self {
        Self {
            surplus: self.surplus + next.surplus,
            peak: self.peak.max(self.surplus + next.peak),
            lowest: if next.lowest.0 < self.lowest.0 { next.lowest } else { self.lowest },
        }
    }
}

/// Node 1 is the whole line, and the halves of node n are 2n and 2n + 1.
#[derive(Clone, Default)]
pub(super) struct Timeline(Vec<Stretch>);

impl Timeline {
    pub(super) fn new(places: usize) -> Self {
        Self(vec![EMPTY; 2 * places.next_power_of_two()])
    }

    /// Records whether a layer starts at `place`, and the priority of the page there if it is cached.
    pub(super) fn set(&mut self, place: usize, starts_layer: bool, cached: Option<u64>) {
        let nodes = self.0.as_mut_slice();
        let mut node = nodes.len() / 2 + place;
        let surplus = i32::from(cached.is_some()) - i32::from(starts_layer);
        nodes[node] = Stretch { surplus, peak: surplus, lowest: (cached.unwrap_or(u64::MAX), place) };
        while node > 1 {
            node /= 2;
            nodes[node] = nodes[2 * node].then(nodes[2 * node + 1]);
        }
    }

    /// In the shortest prefix with more cached pages than layers, the place of the lowest of them.
    pub(super) fn lowest_in_surplus(&self) -> usize {
        let (mut node, mut passed) = (1, EMPTY);
        while node < self.0.len() / 2 {
            node *= 2;
            let with_left = passed.then(self.0[node]);
            if with_left.peak <= 0 {
                passed = with_left;
                node += 1;
            }
        }
        passed.then(self.0[node]).lowest.1
    }
}
