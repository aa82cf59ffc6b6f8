"""Keeps a view in step with the server, over a seat's socket."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, NoReturn, cast

from . import rollback
from .connection import Connection
from .errors import MatchLost, Refused, RolledBack
from .rest import Rest, encode
from .view import MatchView
from .wire import Json, MatchInfo, Seat, Step, Turn

# Longer ones go by REST: past the system's buffer, a socket's send could block with no time-out.
_LONGEST_MESSAGE = 16_000


class Session(MatchView):
    def __init__(self, rest: Rest, info: MatchInfo, seat: Seat | None = None) -> None:
        super().__init__(info)
        self._rest, self._path = rest, f"/matches/{self.id}"
        #: For the requests that play waits on.
        self._timed = rest.with_clock(self._time_left)
        self._clock_read = time.monotonic()
        self._seat = seat
        self._connection: Connection | None = None
        self._turn: Turn | None = None
        #: The adversary's latest move, after its step's number.
        self._sent: tuple[int, Any] | None = None

    def close(self) -> None:
        """Hangs up. The match stays as it is, and the next move connects again."""
        if self._connection:
            self._connection.close()
        self._connection = self._turn = None

    def _time_left(self) -> float | None:
        clock, seat = self.clock, self._seat
        if not clock or not seat or self.over:
            return None
        own = clock["adversary_ms"] if seat == "adversary" else clock["algorithm_ms"]
        left = min(own, clock.get("move_ms") or own) / 1000
        return left - (time.monotonic() - self._clock_read if clock["running"] == seat else 0)

    def _is_remote(self) -> bool:
        algorithm = self.spec["algorithm"]
        return bool((algorithm["name"] if isinstance(algorithm, dict) else algorithm) == "remote")

    def _due(self) -> Turn | None:
        """The turn of the seat in use, if it has come."""
        if self._seat == "adversary" and not self._is_remote():
            return {"seat": "adversary", "step": self.step + 1} if self.steps_left else None
        return self._turn if self._turn and self._turn["step"] > self._moves_made() else None

    def _due_request(self) -> Any:
        turn = self._due()
        return turn["request"] if turn and "request" in turn else super()._due_request()

    def _moves_made(self) -> int:
        return self.served if self._seat == "algorithm" else self.step

    def _wait(self, seat: Seat) -> list[Step]:
        return self._listen(seat, lambda: self._due() is not None)

    def _listen(self, seat: Seat, enough: Callable[[], bool]) -> list[Step]:
        steps: list[Step] = []
        with self._using(seat) as connection:
            messages = connection.messages()
            while not (self.over or (connection.is_open and enough())):
                steps += self._absorb(next(messages))
        return steps

    def _exchange(self, seat: Seat, kind: str, route: str, move: Json) -> list[Step]:
        """Returns once `move` is stored, with the steps that were served meanwhile."""
        steps: list[Step] = []
        text = encode({"type": kind, **move})
        with self._using(seat) as connection:
            messages = connection.messages(text)
            while not self.over and len(text) <= _LONGEST_MESSAGE:
                message = next(messages)
                steps += self._absorb(message)
                if self._is_receipt(message, move):
                    return steps
            # Once the match is over, REST tells on a server of any version whether the move was stored.
            reply = self._timed.post(self._path + route, move)
            steps += self._absorb({"type": "steps", **reply})
        return steps or list(reply["steps"])

    def _is_receipt(self, message: Json, move: Json) -> bool:
        if self._is_remote() or message["type"] != "steps":
            return bool(message["type"] == "accepted")
        # When a match ends elsewhere, its last steps come unasked, so those prove nothing.
        beyond = min(move["step"] + len(move["requests"]), self.spec["steps"])
        return all(step["step"] < beyond for step in message["steps"])

    @contextmanager
    def _using(self, seat: Seat) -> Iterator[Connection]:
        if self._connection is None or seat != self._seat:
            self.close()
            self._connection, self._seat = Connection(self._timed, f"{self._path}/play", {"seat": seat}), seat
        try:
            with self._explaining():
                yield self._connection
        except BaseException:
            # A late answer must not be taken for the next move's.
            self.close()
            raise
        if self.over:
            self.close()

    def _absorb(self, message: Json) -> Iterator[Step]:
        """Takes a message in, and yields each step that is new once it is applied."""
        if "match" in message:
            yield from self._reach(message["match"])
        for step in message.get("steps", ()):
            if step["step"] > self.served:
                self._apply(step)
                yield step
        if message.get("clock"):
            self.info["clock"], self._clock_read = message["clock"], time.monotonic()
        if self.status == "waiting" and message["type"] in ("turn", "steps"):
            # Only the match itself says who has joined.
            joined = self._fetch()
            self.info.update({"status": "live", "player": joined["player"]})
            if "algorithm_player" in joined:
                self.info["algorithm_player"] = joined["algorithm_player"]
        if message["type"] == "turn":
            self._take_turn(cast(Turn, message))

    def _take_turn(self, turn: Turn) -> None:
        before, self._turn = self._turn, turn
        if before and before["step"] == turn["step"] and before.get("request") != turn.get("request"):
            self._roll_back(self._fetch())
        if turn["seat"] == "algorithm":
            self.info["step"] = max(self.step, turn["step"] + len(turn.get("ahead", ())))

    def _reach(self, info: MatchInfo) -> Iterator[Step]:
        read = time.monotonic()
        self._check_history(info)
        missed = self._timed.items(f"{self._path}/steps", {"cursor": self.served or None})
        for step in islice(missed, max(0, info["served"] - self.served)):
            self._apply(step)
            yield step
        self._adopt(info)
        self._clock_read = read

    def _catch_up(self, info: MatchInfo) -> None:
        for _ in self._reach(info):
            pass

    def _fetch(self) -> MatchInfo:
        try:
            return cast(MatchInfo, self._timed.get(self._path))
        except Refused as refusal:
            if refusal.code == "not_found":
                raise self._lost() from refusal
            raise

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Turns a refusal that comes of the server having lost moves into an error that says so."""
        try:
            yield
        except Refused as refusal:
            if refusal.code in rollback.SUSPECT_CODES:
                self._check_history(info := self._fetch())
                if rollback.proves_loss(refusal, self._moves_made()):
                    self._roll_back(info)
            raise

    def _check_history(self, info: MatchInfo) -> None:
        """Raises unless `info` is this match, at least as far on as this object knows it to be."""
        if not rollback.is_same_match(info, self.info):
            raise self._lost()
        if rollback.is_behind(info, self.info):
            self._roll_back(info)

    def _roll_back(self, info: MatchInfo) -> NoReturn:
        before = rollback.describe(self.info)
        self._adopt(info)
        self.last, self._sent, self._clock_read = None, None, time.monotonic()
        raise RolledBack(
            f"the server has lost the latest moves of match {self.id}, as after a failover of its database: "
            f"it was {before}, and is {rollback.describe(info)}"
        )

    def _lost(self) -> MatchLost:
        return MatchLost(f"the server no longer has match {self.id}, as after a failover of its database")
