//! Buy on trip i <= B with probability proportional to (1 - 1/B)^(B - i). Against an oblivious
//! adversary the ratio is 1/(1 - (1 - 1/B)^B), below e/(e - 1) (Karlin, Manasse, McGeoch and Owicki).

use super::{Choice, SkiRental, Skier};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<SkiRental> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "randomized",
        summary: "Buys on a random trip i <= B, with probability proportional to (1 - 1/B)^(B - i).",
        randomized: true,
        bound: "1/(1 - (1 - 1/B)^B) against an oblivious adversary",
        source: "Karlin, Manasse, McGeoch and Owicki (1994)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "ski_rental", "buy_cost": 5}, "algorithm": "randomized", "model": "oblivious", "steps": 20}"#,
    },
    build: |_| Ok(Box::new(Randomized)),
};

#[derive(Clone)]
struct Randomized;

/// (1 - 1/B)^exponent by repeated squaring; `powi` may round differently on another platform.
fn decay(game: &SkiRental, exponent: u64) -> f64 {
    let base = 1.0 - 1.0 / game.buy_cost as f64;
    (0..u64::BITS)
        .rev()
        .fold(1.0, |power, bit| power * power * if exponent >> bit & 1 == 1 { base } else { 1.0 })
}

impl Algorithm<SkiRental> for Randomized {
    fn serve(&mut self, turn: Turn<'_, SkiRental>, coins: &mut dyn Coins) -> Result<Choice, Invalid> {
        if turn.state.bought {
            return Ok(Choice { buy: false });
        }
        // This trip's weight against the sum of the later ones, a geometric series.
        let now = decay(turn.game, turn.game.buy_cost - turn.state.trips - 1);
        let later = turn.game.buy_cost as f64 * (1.0 - now);
        Ok(Choice { buy: coins.weighted(&[now, later]) == 0 })
    }

    fn bound(&self, game: &SkiRental, terms: Terms) -> Option<f64> {
        terms.model.is_blind().then(|| 1.0 / (1.0 - decay(game, game.buy_cost)))
    }

    fn memory(&self, _: &SkiRental, _: &Skier) -> Memory {
        Memory::Finite(Vec::new())
    }
}
