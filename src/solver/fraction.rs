//! Exact fractions.

use std::fmt;

/// In lowest terms, with a denominator that is not negative. 1/0 stands for an unbounded ratio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fraction {
    pub(crate) numerator: i128,
    pub(crate) denominator: i128,
}

impl Fraction {
    pub(crate) const ZERO: Self = Self { numerator: 0, denominator: 1 };
    pub(crate) const UNBOUNDED: Self = Self { numerator: 1, denominator: 0 };

    /// `denominator` is not negative, and 0/0 counts as 0.
    pub(crate) fn new(numerator: impl Into<i128>, denominator: impl Into<i128>) -> Self {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        let (mut divisor, mut rest) = (numerator.abs(), denominator);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        match divisor {
            0 => Self::ZERO,
            _ => Self { numerator: numerator / divisor, denominator: denominator / divisor },
        }
    }

    /// The first convergent of the continued fraction of `x` that is within `tolerance` of it.
    pub(crate) fn near(x: f64, tolerance: f64) -> Option<Self> {
        let (mut before, mut last, mut rest) = ((0i128, 1i128), (1i128, 0i128), x);
        while last.1 < 1 << 40 && rest < 1e18 {
            let whole = rest.floor();
            (before, last) = (last, (whole as i128 * last.0 + before.0, whole as i128 * last.1 + before.1));
            if (last.0 as f64 / last.1 as f64 - x).abs() <= tolerance {
                return Some(Self::new(last.0, last.1));
            }
            rest = 1.0 / (rest - whole);
        }
        None
    }

    /// The nearest floating-point number, unless it is unbounded.
    pub(crate) fn to_f64(self) -> Option<f64> {
        (self.denominator != 0).then(|| self.numerator as f64 / self.denominator as f64)
    }

    pub(crate) fn inverse(self) -> Self {
        Self::new(self.denominator, self.numerator)
    }

    /// `online - self * offline`, times the denominator. The terms of `self` are sums of costs.
    #[inline]
    pub(crate) fn excess(self, online: i64, offline: i64) -> i128 {
        self.denominator * i128::from(online) - self.numerator * i128::from(offline)
    }

    /// `self + a * b`, unless that overflows.
    pub(crate) fn plus_product(self, a: Self, b: Self) -> Option<Self> {
        let product =
            Self::new(a.numerator.checked_mul(b.numerator)?, a.denominator.checked_mul(b.denominator)?);
        let scale = Self::new(self.denominator, product.denominator);
        let left = self.numerator.checked_mul(scale.denominator)?;
        let sum = left.checked_add(product.numerator.checked_mul(scale.numerator)?)?;
        Some(Self::new(sum, self.denominator.checked_mul(scale.denominator)?))
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            0 => f.write_str("unbounded"),
            1 => write!(f, "{}", self.numerator),
            _ => write!(f, "{}/{}", self.numerator, self.denominator),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_come_back_from_their_decimals() {
        assert_eq!(Fraction::near(20.0 / 7.0 + 1e-11, 1e-9), Some(Fraction::new(20, 7)));
        assert_eq!(Fraction::near(2.999_999_999_999, 1e-9), Some(Fraction::new(3, 1)));
        assert_eq!(Fraction::near(0.0, 0.0), Some(Fraction::ZERO));
        assert_eq!(Fraction::near(f64::NAN, 1.0), None);
    }

    #[test]
    fn sums_are_exact_or_refused() {
        let sum = Fraction::new(1, 6).plus_product(Fraction::new(-3, 4), Fraction::new(2, 5));
        assert_eq!(sum.unwrap().to_string(), "-2/15");
        let huge = Fraction::new(i128::MAX, 1);
        assert_eq!(Fraction::ZERO.plus_product(huge, huge), None);
    }
}
