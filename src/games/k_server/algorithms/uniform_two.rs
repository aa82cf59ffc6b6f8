//! The uniform memoryless algorithms for two servers on the line (Wat, Definition 14): the nearer
//! server goes to the request, and the other moves by a fixed multiple of that signed distance:
//! `outside` if the request lies beyond both, `inside` if between them. Only (0, -1), which is
//! double coverage and there called TWO, has ratio 2. (0, 0) is greedy.

use crate::games::k_server::{KServer, least};
use crate::games::metric::{Move, Moves, Point, Servers};
use crate::games::{
    Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Cost, Invalid, Memory, Parameter, Setup, Shape, Terms,
    Turn, parse,
};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "uniform_two",
        summary: "With two servers on the line, moves the nearer one, and the other by a multiple of that \
                  move.",
        randomized: false,
        bound: "2 for outside = 0 and inside = -1, and for no other pair",
        source: "Wat, thesis on the k-server problem, chapter 5",
        parameters: &[
            Parameter::optional(
                "outside",
                Shape::Number,
                "The multiple for a request beyond both; 0 if left out.",
            ),
            Parameter::optional(
                "inside",
                Shape::Number,
                "The multiple for a request between them; -1 if left out.",
            ),
        ],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "line"}, "servers": [0, 10]}, "algorithm": {"name": "uniform_two", "outside": 0, "inside": -0.5}, "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, KServer>) -> Result<Box<dyn Algorithm<KServer>>, Invalid> {
    super::needs_two_servers("uniform_two", setup.game)?;
    if !setup.game.metric.is_line() {
        return Err(Invalid::spec("uniform_two needs the metric `line`"));
    }
    let factor =
        |name| setup.fields.optional(name, parse::coordinate).map(|factor| factor.map(Cost::millionths));
    Ok(Box::new(UniformTwo {
        outside: factor("outside")?.unwrap_or(TWO.outside),
        inside: factor("inside")?.unwrap_or(TWO.inside),
    }))
}

/// The two multiples, in millionths.
#[derive(Clone, PartialEq)]
struct UniformTwo {
    outside: i64,
    inside: i64,
}

const ONE: i64 = Cost::ONE.millionths();
const TWO: UniformTwo = UniformTwo { outside: 0, inside: -ONE };

impl Algorithm<KServer> for UniformTwo {
    fn serve(&mut self, turn: Turn<'_, KServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        let Turn { game, state, request: &request, .. } = turn;
        if state.covers(request) {
            return Ok(Moves::default());
        }
        let near = least(game.distances(state, request));
        let [mover, other, target] =
            [state.servers[near], state.servers[1 - near], request].map(super::abscissa);
        let factor = if (mover < target) == (target < other) { self.inside } else { self.outside };
        // The other's move rounds towards zero, and stops where the line's coordinates end.
        let shift = i128::from(target - mover) * i128::from(factor) / i128::from(ONE);
        let edge = i128::from(Cost::MAX_INPUT.millionths());
        let to = (i128::from(other) + shift).clamp(-edge, edge) as i64;
        let mut moves = Moves::one(near, request);
        if to != other {
            moves.moves.push(Move { server: 1 - near, to: Point::Line(Cost::from_millionths(to)) });
        }
        Ok(moves)
    }

    fn bound(&self, _: &KServer, _: Terms) -> Option<f64> {
        (*self == TWO).then_some(2.0)
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        Memory::Finite(Vec::new())
    }
}
