//! Finds a trap: a set of positions that play never leaves while the adversary keeps to its strategy.

use super::meter::Meter;
use crate::games::Invalid;

/// Shrinks `inside` to its largest part that `successors` never leads out of. False if none is left.
pub(crate) fn shrink_to_trap<I: Iterator<Item = u32>>(
    inside: &mut [bool],
    successors: impl Fn(usize) -> I,
    meter: &mut Meter<'_>,
) -> Result<bool, Invalid> {
    let mut shrinking = true;
    while std::mem::take(&mut shrinking) {
        meter.work(20 * inside.len())?;
        for node in (0..inside.len()).rev() {
            if inside[node] && !successors(node).all(|to| inside[to as usize]) {
                (inside[node], shrinking) = (false, true);
            }
        }
    }
    Ok(inside.contains(&true))
}
