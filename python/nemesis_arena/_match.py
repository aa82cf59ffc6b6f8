"""One match, refereed in this process."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from ._client.errors import Refused
from ._client.moves import STOP, Batch
from ._client.wire import Export, Json, Seat, Step, Turn
from ._factory import Factory, Maker, copy_of, is_copyable
from ._native import EXPORT_VERSION, Session
from ._record import Record
from ._spec import REMOTE, BuiltIn, Setting, name_of, setting_of
from ._view import LocalView

# As on a server, a spec without `steps` gets the first of these that the limits allow.
_LENGTHS = (1_000_000, 100_000, 10_000, 1000)
_BATCH_PART = 4096


class Match(LocalView):
    """A match with the methods of `nemesis_client.Match`, so that one bot plays on both.

    Pass a spec, or the slug of a shipped `challenge`. `algorithm` replaces the spec's. With a
    built-in `adversary` and no algorithm, you play the algorithm's seat through `serve`.
    """

    def __init__(
        self,
        spec: Json | None = None,
        *,
        challenge: str | None = None,
        algorithm: BuiltIn | Maker | None = None,
        adversary: BuiltIn | None = None,
        seed: int | None = None,
    ) -> None:
        setting = setting_of(spec, algorithm, adversary, challenge, seed=seed)
        self._adversary, self._challenge, self._min_offline = (
            setting.adversary,
            challenge,
            setting.min_offline,
        )
        if self._adversary is not None:
            setting.spec.setdefault("algorithm", REMOTE)
        self._session = _start(setting)
        self._spec = self._session.spec()
        #: The seat that this object last played.
        self.seat: Seat = "adversary" if self._adversary is None else "algorithm"
        self._is_challenges_algorithm = challenge is not None and algorithm is None
        self._make = setting.make
        self._player = Factory(self._make, self.game).start() if self._make else None
        self._copyable: bool | None = None
        if self._player is not None:
            self._session.seat(Factory, self._player)
        self._session.run_adversary()

    def __enter__(self) -> "Match":
        return self

    def __exit__(self, *_: object) -> None:
        """There is no connection to close."""

    def send(self, *moves: Any) -> list[Step]:
        """Sends the adversary's moves, all or none, and returns the steps that they let be served."""
        return self._session.send(moves)

    def act(self, action: Json) -> Step:
        """Answers the request that is due, as the algorithm, and returns its step."""
        self._session.act(action, False)
        return self._session.steps(self.served - 1)[0]

    def play(self, adversary: Callable[[Any], Any]) -> "Match":
        """Sends what `adversary` returns until the match is over: a move, a `Batch` of them, or `STOP`."""
        while self.wait_turn("adversary"):
            move = adversary(self)
            if move is STOP:
                self.finish()
            elif isinstance(move, Batch):
                self._send_batch(move)
            else:
                self.send(move)
        return self

    def serve(self, algorithm: Callable[[Any, Turn], Any]) -> "Match":
        """Answers each request with the action that `algorithm` returns, or resigns at `STOP`."""
        while turn := self.wait_turn("algorithm"):
            action = algorithm(self, turn)
            if action is STOP:
                self.finish()
            else:
                self._session.act(action, False)
        return self

    def wait_turn(self, seat: Seat) -> Turn | None:
        """The turn of `seat`, or None if the match is over. Nobody else can move, so it never waits."""
        if self.over:
            return None
        due = None if self._session.broken else self._session.due()
        if seat == "algorithm" and due:
            self.seat = seat
            return {"seat": seat, "step": self.served + 1, "request": due[0], "ahead": due[1]}
        if seat == "adversary" and not due:
            self.seat = seat
            return {"seat": seat, "step": self.step + 1}
        advice = "answer with act(), or pass algorithm=" if due else "send a request, or pass adversary="
        raise ValueError(f"it is not the {seat}'s turn, and nobody else will move; {advice}")

    def finish(self) -> "Match":
        """Stops as the adversary, or resigns as the algorithm."""
        if not self.over and self.seat == "algorithm":
            self._session.resigned = True
        elif not self.over:
            self._session.close()
        return self

    def steps(self, after: int = 0) -> Iterator[Step]:
        """The steps served, from number `after` + 1."""
        return iter(self._session.steps(after))

    def export(self) -> Export:
        """The whole match. Saved as JSON, it is what `nemesis verify` checks.

        Where chance has a part, the seed is left out until the match is over, as on a server.
        """
        info, session = self.info, self._session
        has_coins = session.randomized and name_of(self._spec["algorithm"]) != REMOTE
        if not has_coins and self._adversary is None and self.model not in ("diffuse", "markov"):
            info["seed"] = session.seed()[0]
        pending = session.pending() if "seed" in info else []
        return {"version": EXPORT_VERSION, "match": info, "steps": session.steps(0), "pending": pending}

    def copy(self) -> "Match":
        """A match in the same position, which plays on by itself and tosses the same coins."""
        twin = object.__new__(type(self))
        if self._make and not self._is_copyable():
            twin.__setstate__(self.__getstate__())
            return twin
        vars(twin).update(vars(self), _session=self._session.copy())
        if self._player is not None:
            twin._player = copy_of(self._player)
            twin._session.seat(Factory, twin._player)
        return twin

    __copy__ = copy

    def __deepcopy__(self, _: object) -> "Match":
        return self.copy()

    def __getstate__(self) -> Json:
        # An algorithm that can be copied goes as it is. Any other is made again, and replays the match.
        dropped = "_make" if self._is_copyable() else "_player"
        return {**vars(self), dropped: None, "_session": Record.of(self._session, self.model)}

    def __setstate__(self, state: Json) -> None:
        vars(self).update(state)
        if self._make:
            self._player = Factory(self._make, dict(self._spec["game"])).start()
        self._session = state["_session"].replay(self._adversary, self._player, is_fresh=bool(self._make))

    def _is_copyable(self) -> bool:
        if self._copyable is None:
            self._copyable = self._player is None or is_copyable(self._player)
        return self._copyable

    def _send_batch(self, batch: Batch) -> None:
        moves, before = islice(batch.moves, self.steps_left), self.step
        while part := list(islice(moves, _BATCH_PART)):
            self.send(*part)
        if self.step == before:
            raise ValueError("the Batch is empty; return STOP to end the match")


def _start(setting: Setting) -> Session:
    spec, seed, adversary = setting.spec, setting.seed, setting.adversary
    lengths = [spec["steps"]] if spec.get("steps") is not None else _LENGTHS
    for steps in lengths[:-1]:
        try:
            return Session({**spec, "steps": steps}, seed, adversary, True)
        except Refused as refusal:
            if refusal.code != "limit_exceeded":
                raise
    return Session({**spec, "steps": lengths[-1]}, seed, adversary, True)
