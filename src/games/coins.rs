//! Chance, as discrete choices. Play samples them; the solver enumerates them.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha20Rng;

/// A source of random choices.
pub(crate) trait Coins {
    /// A uniform choice from `0..n`, where `n` is at least 1.
    fn below(&mut self, n: usize) -> usize;

    /// An index, with probability proportional to its weight. At least one weight is positive.
    fn weighted(&mut self, weights: &[f64]) -> usize;
}

/// One stream of a seed.
///
/// Stored matches replay through it, so it takes only raw ChaCha words from the library and
/// does its own sampling: library distributions may change between versions.
#[derive(Clone, Debug)]
pub(crate) struct Stream(ChaCha20Rng);

impl Stream {
    pub(crate) fn new(key: [u8; 32], stream: u64) -> Self {
        let mut generator = ChaCha20Rng::from_seed(key);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A uniform number in `[0, 1)`.
    pub(crate) fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }
}

impl Coins for Stream {
    fn below(&mut self, n: usize) -> usize {
        let n = n as u64;
        // Words in the last, partial run of n values would favour the low ones.
        let end = u64::MAX - u64::MAX % n;
        loop {
            let word = self.0.next_u64();
            if word < end {
                return (word % n) as usize;
            }
        }
    }

    fn weighted(&mut self, weights: &[f64]) -> usize {
        let mut left = self.unit() * weights.iter().sum::<f64>();
        for (index, &weight) in weights.iter().enumerate() {
            if left < weight {
                return index;
            }
            left -= weight;
        }
        // Rounding can leave a sliver past the end.
        weights.iter().rposition(|&weight| weight > 0.0).unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_is_chacha20() {
        // The first eight bytes of the keystream for a zero key and nonce, RFC 8439 A.1.
        let expected = u64::from_le_bytes([0x76, 0xb8, 0xe0, 0xad, 0xa0, 0xf1, 0x3d, 0x90]);
        assert_eq!(Stream::new([0; 32], 0).0.next_u64(), expected);
    }

    #[test]
    fn choices_follow_their_weights() {
        let mut stream = Stream::new([7; 32], 0);
        let mut counts = [0u32; 3];
        for _ in 0..40_000 {
            counts[stream.weighted(&[1.0, 0.0, 3.0])] += 1;
        }
        assert_eq!(counts[1], 0);
        assert!(counts[0].abs_diff(10_000) < 350, "{counts:?}");
    }
}
