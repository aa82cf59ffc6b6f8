//! K2 and K3. The letters a to e stand for a state's pages, and z for any other page.

/// A knowledge state, up to the names of its pages.
pub(super) struct State {
    pub name: char,
    /// Each cache that the algorithm may have, with its weight.
    pub distribution: &'static [(&'static str, u32)],
    pub interchangeable: &'static [&'static str],
    /// A request to a page with no row changes nothing.
    pub rows: &'static [Row],
}

/// What a request does.
pub(super) struct Row {
    pub request: u8,
    /// On a miss, the first pair whose left letters are all cached applies. The victim is drawn
    /// from the cached ones among its right letters, where a repeated letter counts again.
    pub evict: &'static [(&'static str, &'static str)],
    /// The equally likely next states, each with the pages that become its a, b, c and so on.
    pub next: &'static [(char, &'static str)],
}

const fn row(
    request: u8,
    evict: &'static [(&'static str, &'static str)],
    next: &'static [(char, &'static str)],
) -> Row {
    Row { request, evict, next }
}

pub(super) const K2: &[State] = &[
    State {
        name: 'A',
        distribution: &[("ab", 1)],
        interchangeable: &["ab"],
        rows: &[row(b'z', &[("", "ab")], &[('B', "zab")])],
    },
    State {
        name: 'B',
        distribution: &[("ab", 1), ("ac", 1)],
        interchangeable: &["bc"],
        rows: &[
            row(b'b', &[("", "c")], &[('A', "ab")]),
            row(b'z', &[("", "aabc")], &[('A', "za"), ('A', "zb"), ('A', "zc")]),
        ],
    },
];

#[rustfmt::skip]
pub(super) const K3: &[State] = &[
    State {
        name: 'A',
        distribution: &[("abc", 1)],
        interchangeable: &["abc"],
        rows: &[row(b'z', &[("", "abc")], &[('B', "zabc")])],
    },
    State {
        name: 'B',
        distribution: &[("abc", 1), ("abd", 1), ("acd", 1)],
        interchangeable: &["bcd"],
        rows: &[
            row(b'b', &[("", "cd")], &[('C', "abcd")]),
            row(b'z', &[("", "aabcd")], &[('D', "zabcd")]),
        ],
    },
    State {
        name: 'C',
        distribution: &[("abc", 1), ("abd", 1)],
        interchangeable: &["ab", "cd"],
        rows: &[
            row(b'c', &[("", "d")], &[('A', "abc")]),
            row(b'z', &[("", "abccdd")], &[('F', "zabcd")]),
        ],
    },
    State {
        name: 'D',
        distribution: &[("abc", 1), ("abd", 1), ("abe", 1), ("acd", 1), ("ace", 1), ("ade", 1)],
        interchangeable: &["bcde"],
        rows: &[
            row(b'b', &[("", "de")], &[('E', "abcde")]),
            row(b'z', &[("", "aaabcde")], &[
                ('A', "zab"), ('A', "zac"), ('A', "zad"), ('A', "zae"), ('A', "zbc"),
                ('A', "zbd"), ('A', "zbe"), ('A', "zcd"), ('A', "zce"), ('A', "zde"),
            ]),
        ],
    },
    State {
        name: 'E',
        distribution: &[("abc", 2), ("abd", 1), ("abe", 1)],
        interchangeable: &["ab", "de"],
        rows: &[
            row(b'c', &[("", "de")], &[('A', "abc")]),
            row(b'd', &[("", "ce")], &[('A', "abd")]),
            row(b'z', &[("", "cde")], &[('A', "abz")]),
        ],
    },
    State {
        name: 'F',
        distribution: &[("abc", 4), ("abd", 1), ("abe", 1), ("acd", 1), ("ace", 1)],
        interchangeable: &["bc", "de"],
        rows: &[
            row(b'b', &[("", "c")], &[('E', "abcde")]),
            row(b'd', &[("e", "e"), ("", "bc")], &[('C', "adbc")]),
            row(b'z', &[("bc", "abc"), ("", "aabc")], &[
                ('C', "zabc"), ('C', "zbac"), ('C', "zcab"), ('C', "zade"), ('C', "zbde"), ('C', "zcde"),
            ]),
        ],
    },
];

/// A set of letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Letters(pub u32);

impl Letters {
    pub(super) fn of(letters: impl IntoIterator<Item = u8>) -> Self {
        letters.into_iter().fold(Self(0), Self::toggle)
    }

    pub(super) fn has(self, letter: u8) -> bool {
        self.0 >> (letter - b'a') & 1 == 1
    }

    pub(super) fn toggle(self, letter: u8) -> Self {
        Self(self.0 ^ 1 << (letter - b'a'))
    }
}

impl State {
    pub(super) fn named(table: &[Self], name: char) -> &Self {
        &table[name as usize - 'A' as usize]
    }

    /// The row for a request to `letter`, or else to one that is interchangeable with it.
    pub(super) fn row(&self, letter: u8) -> Option<&Row> {
        let group =
            self.interchangeable.iter().map(|group| group.as_bytes()).find(|group| group.contains(&letter));
        let first = group.map_or(letter, |group| group[0]);
        self.rows.iter().find(|row| row.request == first)
    }

    /// The distribution, with `pages` written for a, b, c and so on.
    pub(super) fn caches(&self, pages: &str) -> impl Iterator<Item = (Letters, u32)> {
        let rename = |letter: u8| pages.as_bytes()[usize::from(letter - b'a')];
        self.distribution.iter().map(move |(cache, weight)| (Letters::of(cache.bytes().map(rename)), *weight))
    }

    pub(super) fn total_weight(&self) -> u32 {
        self.distribution.iter().map(|(_, weight)| weight).sum()
    }
}

impl Row {
    /// The equally likely victims of a miss.
    pub(super) fn victims(&self, cache: Letters) -> Vec<u8> {
        let rule = self.evict.iter().find(|(needed, _)| needed.bytes().all(|letter| cache.has(letter)));
        rule.map_or("", |(_, victims)| victims).bytes().filter(|&letter| cache.has(letter)).collect()
    }
}
