//! A set of small numbers that finds the greatest member up to a given one in a few word operations.

#[derive(Clone, Debug)]
pub(super) struct BitTree {
    /// A bit for each number.
    words: Vec<u64>,
    /// The set of the words that are not zero, if there is more than one word.
    above: Option<Box<BitTree>>,
}

impl BitTree {
    /// The set `members`, with room for the numbers below `room`.
    pub(super) fn new(members: std::ops::Range<usize>, room: usize) -> Self {
        let count = room.div_ceil(64);
        let mut tree =
            Self { words: vec![0; count], above: (count > 1).then(|| Self::new(0..0, count).into()) };
        members.for_each(|number| tree.insert(number));
        tree
    }

    #[inline]
    pub(super) fn insert(&mut self, number: usize) {
        let word = self.words[number / 64];
        self.words[number / 64] = word | 1 << (number % 64);
        if word == 0 {
            self.note_above(number / 64);
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, number: usize) {
        self.words[number / 64] &= !(1 << (number % 64));
        if self.words[number / 64] == 0 {
            self.note_above(number / 64);
        }
    }

    /// The word at `index` has become zero, or has ceased to be.
    #[cold]
    fn note_above(&mut self, index: usize) {
        match &mut self.above {
            Some(above) if self.words[index] == 0 => above.remove(index),
            Some(above) => above.insert(index),
            None => {}
        }
    }

    /// The greatest member that is at most `number`.
    #[inline]
    pub(super) fn at_most(&self, number: usize) -> Option<usize> {
        match self.words[number / 64] << (63 - number % 64) {
            0 => self.before_word(number / 64),
            word => Some(number - word.leading_zeros() as usize),
        }
    }

    /// The greatest member in the words before `index`. Out of line, so that its caller can be inlined.
    #[inline(never)]
    fn before_word(&self, index: usize) -> Option<usize> {
        let index = self.above.as_ref()?.at_most(index.checked_sub(1)?)?;
        Some(index * 64 + self.words[index].checked_ilog2()? as usize)
    }

    /// A function that counts the members up to a number, in constant time.
    pub(super) fn counter(&self) -> impl Fn(usize) -> usize + '_ {
        let words = &self.words;
        let count = |sum: &mut u32, word: &u64| Some(std::mem::replace(sum, *sum + word.count_ones()));
        let before: Vec<u32> = words.iter().scan(0, count).collect();
        move |number| (before[number / 64] + (words[number / 64] << (63 - number % 64)).count_ones()) as usize
    }
}
