//! Cache sizes as `-k` takes them.

const MAX_SIZES: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sizes(pub Vec<u64>);

/// Reads `8`, `2..6` (or `2-6`), `100..1000:100` or `10..10000:x10`. A range includes its end.
pub(super) fn parse(text: &str) -> Result<Sizes, String> {
    let whole = |part: &str| {
        part.trim()
            .parse::<u64>()
            .map_err(|_| "write a whole number, or a range such as 2..6 or 10..1000:x10")
    };
    let (range, step) = text.split_once(':').unwrap_or((text, "1"));
    let Some((first, last)) = ["..=", "..", "-"].iter().find_map(|sign| range.split_once(sign)) else {
        return Ok(Sizes(vec![whole(text)?]));
    };
    let (first, last) = (whole(first)?, whole(last)?);
    let (factor, added) = match step.trim().strip_prefix(['x', 'X', '*']) {
        Some(factor) => (whole(factor)?, 0),
        None => (1, whole(step)?),
    };
    let next = |size: &u64| size.checked_mul(factor)?.checked_add(added);
    if first > last {
        return Err(format!("the range goes down; write {last}..{first}"));
    } else if next(&first).is_some_and(|second| second <= first) {
        return Err("the range does not grow; it needs a step of at least 1, or a start of at least 1 \
                    and a factor of at least 2"
            .into());
    }
    let sizes = std::iter::successors(Some(first), next).take_while(|&size| size <= last);
    let sizes: Vec<u64> = sizes.take(MAX_SIZES + 1).collect();
    if sizes.len() > MAX_SIZES {
        return Err(format!(
            "the range has more than {MAX_SIZES} sizes; give it a step, as in {first}..{last}:x2"
        ));
    }
    Ok(Sizes(sizes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_their_ends() {
        for (text, sizes) in [
            ("8", &[8][..]),
            ("2..4", &[2, 3, 4]),
            (" 2 - 4 ", &[2, 3, 4]),
            ("2..=4", &[2, 3, 4]),
            ("100..350:100", &[100, 200, 300]),
            ("10..1000:x10", &[10, 100, 1000]),
            ("18446744073709551615..18446744073709551615:x2", &[u64::MAX]),
        ] {
            assert_eq!(parse(text), Ok(Sizes(sizes.to_vec())), "{text}");
        }
    }

    #[test]
    fn a_bad_range_says_why() {
        for (text, cause) in [
            ("4..2", "goes down"),
            ("1..9:0", "does not grow"),
            ("0..9:x2", "does not grow"),
            ("1..1000000", "more than 1000"),
            ("2..", "whole number"),
            ("8:2", "whole number"),
        ] {
            assert!(parse(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
