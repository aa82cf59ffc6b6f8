//! A set of small numbers that finds the greatest member up to a given one in a few word operations.

/// Level 0 has a bit for each number, and each level above has a bit for each word that is not zero.
#[derive(Clone, Debug)]
pub(super) struct BitTree {
    levels: Vec<Vec<u64>>,
}

impl BitTree {
    /// The set `members`, with room for the numbers below `room`.
    pub(super) fn new(members: std::ops::Range<usize>, room: usize) -> Self {
        let mut levels = vec![vec![0; room.div_ceil(64)]];
        while let Some(words) = levels.last().map(Vec::len).filter(|&words| words > 1) {
            levels.push(vec![0; words.div_ceil(64)]);
        }
        let mut tree = Self { levels };
        members.for_each(|number| tree.insert(number));
        tree
    }

    #[inline]
    pub(super) fn insert(&mut self, mut number: usize) {
        for level in &mut self.levels {
            level[number / 64] |= 1 << (number % 64);
            number /= 64;
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, mut number: usize) {
        for level in &mut self.levels {
            level[number / 64] &= !(1 << (number % 64));
            if level[number / 64] != 0 {
                return;
            }
            number /= 64;
        }
    }

    /// The greatest member that is at most `number`.
    #[inline]
    pub(super) fn at_most(&self, mut number: usize) -> Option<usize> {
        for (height, level) in self.levels.iter().enumerate() {
            let word = level[number / 64] << (63 - number % 64);
            if word != 0 {
                let descend = |at: usize, level: &Vec<u64>| at * 64 + 63 - level[at].leading_zeros() as usize;
                let found = number - word.leading_zeros() as usize;
                return Some(self.levels[..height].iter().rev().fold(found, descend));
            }
            number = (number / 64).checked_sub(1)?;
        }
        None
    }

    /// A function that counts the members up to a number, in constant time.
    pub(super) fn counter(&self) -> impl Fn(usize) -> usize + '_ {
        let words = &self.levels[0];
        let count = |sum: &mut u32, word: &u64| Some(std::mem::replace(sum, *sum + word.count_ones()));
        let before: Vec<u32> = words.iter().scan(0, count).collect();
        move |number| (before[number / 64] + (words[number / 64] << (63 - number % 64)).count_ones()) as usize
    }
}
