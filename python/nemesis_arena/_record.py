"""A match as plain values, from which it can be played again."""

from dataclasses import dataclass
from typing import Any

from ._algorithm import Player
from ._client.moves import DRAW, served
from ._client.wire import Json, Step
from ._factory import Factory
from ._native import Session
from ._spec import REMOTE, BuiltIn, name_of


@dataclass(frozen=True)
class Record:
    spec: Json
    seed: str
    moves: list[Any]
    #: Those of an algorithm that is not built in.
    actions: list[Json]
    closed: bool
    resigned: bool

    @staticmethod
    def of(session: Session, model: str) -> "Record":
        if session.broken:
            raise ValueError("a match that has failed half-way through a step cannot be played again")
        spec, steps = session.spec(), session.all_steps()
        moves = [_move(step, model) for step in steps] + session.pending()
        actions = [step["action"] for step in steps] if name_of(spec["algorithm"]) == REMOTE else []
        return Record(spec, session.seed()[0], moves, actions, session.closed, session.resigned)

    def replay(self, adversary: BuiltIn | None, player: Player | None, is_fresh: bool) -> Session:
        """A player that `is_fresh` serves every request again. Any other takes over at the end."""
        session = Session(self.spec, self.seed, adversary, True)
        if player is not None and is_fresh:
            session.seat(Factory, player)
        if adversary is None:
            session.feed(self.moves)
            if self.closed:
                session.close()
        session.run_adversary()
        if not is_fresh:
            for action in self.actions:
                session.act(action, True)
            if player is not None:
                session.seat(Factory, player)
        elif [step["action"] for step in session.all_steps()] != self.actions:
            raise ValueError(
                "after a restart, the algorithm answers the same requests differently; "
                "one that cannot be copied must not be random"
            )
        session.resigned = self.resigned
        return session


def _move(step: Step, model: str) -> Any:
    if model == "adaptive_online":
        return served(step["request"], step["serve"])
    if model == "diffuse":
        return {"distribution": step["distribution"]}
    return DRAW if model == "markov" else step["request"]
