//! A match's secret, and the commitment to it.

use std::fmt;
use std::str::FromStr;

use sha2::{Digest, Sha256};

use crate::games::{Invalid, Stream};

/// The 256 bits from which all chance in a match follows. Its text form is 64 hex digits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// A fresh secret.
    pub fn random() -> Self {
        Self(rand::random())
    }

    /// The seed that a spec's integer `seed` stands for: that number, as 32 big-endian bytes.
    pub fn from_integer(number: u64) -> Self {
        let mut bytes = [0; 32];
        bytes[24..].copy_from_slice(&number.to_be_bytes());
        Self(bytes)
    }

    /// The SHA-256 of the seed's 32 bytes, in hex.
    pub fn commitment(&self) -> String {
        hex::encode(Sha256::digest(self.0))
    }

    /// An independent seed for the `index`-th of several matches.
    pub(crate) fn child(&self, index: u64) -> Self {
        Self(Sha256::new().chain_update(self.0).chain_update(index.to_be_bytes()).finalize().into())
    }

    pub(crate) fn algorithm_coins(&self) -> Stream {
        Stream::new(self.0, 0)
    }

    pub(crate) fn server_draws(&self) -> Stream {
        Stream::new(self.0, 1)
    }

    pub(crate) fn adversary_coins(&self) -> Stream {
        Stream::new(self.0, 2)
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex::encode(self.0))
    }
}

impl fmt::Debug for Seed {
    /// Keeps the secret out of logs.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Seed(..)")
    }
}

impl FromStr for Seed {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let mut bytes = [0; 32];
        hex::decode_to_slice(text, &mut bytes).map_err(|_| Invalid::spec("a seed is 64 hex digits"))?;
        Ok(Self(bytes))
    }
}
