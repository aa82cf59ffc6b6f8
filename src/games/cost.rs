//! Exact costs.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Fault, Invalid};

/// An exact amount, counted in millionths. On the wire it is a plain JSON number.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(i64);

const SCALE: i64 = 1_000_000;
const DECIMALS: usize = 6;

impl Cost {
    /// No cost.
    pub const ZERO: Self = Self(0);
    /// One whole unit, the price of a page miss.
    pub const ONE: Self = Self(SCALE);
    /// The largest size of a number in a spec or request. Thousands of them add up safely.
    pub(crate) const MAX_INPUT: Self = Self(1_000_000_000 * SCALE);

    /// The cost of so many millionths.
    pub const fn from_millionths(millionths: i64) -> Self {
        Self(millionths)
    }

    /// The cost in millionths.
    pub const fn millionths(self) -> i64 {
        self.0
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / SCALE as f64
    }

    /// `self / other`, or `None` while `other` is zero.
    pub fn ratio(self, other: Self) -> Option<f64> {
        (other.0 != 0).then(|| self.0 as f64 / other.0 as f64)
    }

    /// So many whole units.
    pub(crate) fn units(units: u64) -> Result<Self, Invalid> {
        Self::from_wide(i128::from(units) * i128::from(SCALE))
    }

    /// Millionths that were added up in a wider type.
    pub(crate) fn from_wide(millionths: i128) -> Result<Self, Invalid> {
        i64::try_from(millionths).map(Self).map_err(|_| overflow())
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Result<Self, Invalid> {
        self.0.checked_add(other.0).map(Self).ok_or_else(overflow)
    }
}

#[cold]
fn overflow() -> Invalid {
    let most = Cost(i64::MAX);
    Invalid::new(Fault::CostOverflow, format!("a cost would pass the largest one, {most}"))
}

impl FromStr for Cost {
    type Err = Invalid;

    /// Reads a plain decimal, rounding to the nearest millionth; halves go away from zero.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let (sign, digits) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if whole.is_empty() || !whole.bytes().chain(fraction.bytes()).all(|b| b.is_ascii_digit()) {
            let text = super::brief(&text.into());
            return Err(Invalid::spec(format!("{text} is not a decimal number")));
        }
        let whole: u64 = whole.parse().map_err(|_| overflow())?;
        let digit = |place: usize| fraction.as_bytes().get(place).map_or(0, |b| i128::from(b - b'0'));
        let truncated = (0..DECIMALS).fold(i128::from(whole), |sum, place| sum * 10 + digit(place));
        Self::from_wide(sign * (truncated + i128::from(digit(DECIMALS) >= 5)))
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (size, scale) = (self.0.unsigned_abs(), SCALE.unsigned_abs());
        let text = format!("{sign}{}.{:06}", size / scale, size % scale);
        f.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl fmt::Debug for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Cost {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0 % SCALE == 0 {
            return serializer.serialize_i64(self.0 / SCALE);
        }
        // A double holds only 15 digits, so the decimal text goes out as it is.
        RawValue::from_string(self.to_string()).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_round_to_the_nearest_millionth() {
        for (text, millionths) in [
            ("3", 3_000_000),
            ("2.5", 2_500_000),
            ("0.0000005", 1),
            ("0.0000004999", 0),
            ("-1.9999995", -2_000_000),
        ] {
            assert_eq!(text.parse(), Ok(Cost(millionths)), "{text}");
        }
    }

    #[test]
    fn every_digit_reaches_the_wire() {
        let costs = [Cost(i64::MAX), Cost(10_000_000), Cost(1), Cost(0), Cost(-500_000)];
        assert_eq!(serde_json::to_string(&costs).unwrap(), "[9223372036854.775807,10,0.000001,0,-0.5]");
        for cost in costs {
            assert_eq!(cost.to_string().parse(), Ok(cost));
        }
    }

    #[test]
    fn overflow_is_an_error() {
        assert_eq!(Cost(i64::MAX).plus(Cost(1)).unwrap_err().code(), "cost_overflow");
        assert_eq!("1".repeat(40).parse::<Cost>().unwrap_err().code(), "cost_overflow");
    }
}
