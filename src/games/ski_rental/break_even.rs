//! Break even: rent B - 1 times, then buy. Its ratio, 2 - 1/B, is the best without coins
//! (Karlin, Manasse, Rudolph and Sleator).

use super::{Choice, SkiRental, Skier};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<SkiRental> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "break_even",
        summary: "Rents B - 1 times and buys on trip B.",
        randomized: false,
        bound: "2 - 1/B",
        source: "Karlin, Manasse, Rudolph and Sleator (1988)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "ski_rental", "buy_cost": 5}, "algorithm": "break_even", "steps": 20}"#,
    },
    build: |_| Ok(Box::new(BreakEven)),
};

#[derive(Clone)]
struct BreakEven;

impl Algorithm<SkiRental> for BreakEven {
    fn serve(&mut self, turn: Turn<'_, SkiRental>, _: &mut dyn Coins) -> Result<Choice, Invalid> {
        Ok(Choice { buy: turn.state.trips + 1 == turn.game.buy_cost })
    }

    fn bound(&self, game: &SkiRental, _: Terms) -> Option<f64> {
        Some(2.0 - 1.0 / game.buy_cost as f64)
    }

    fn memory(&self, _: &SkiRental, _: &Skier) -> Memory {
        Memory::Finite(Vec::new())
    }
}
