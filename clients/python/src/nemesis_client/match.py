"""Playing and watching one match."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, cast

from .connection import Connection
from .errors import Refused
from .moves import STOP, Batch, Stop
from .rest import Rest, encode
from .view import MatchView
from .wire import Export, Json, MatchInfo, Seat, Step, Turn

#: Returns the next move, a `Batch` of them, or `STOP`.
Adversary = Callable[["Match"], Any]
#: Returns the action that serves the turn's request, or `STOP` to resign.
Algorithm = Callable[["Match", Turn], Json | Stop]

# A batch goes in parts of this size, which is halved each time that a server finds it too much.
_MOST_AT_ONCE = 1000
_TOO_MUCH = ("batch_too_large", "message_too_large", "limit_exceeded")
# Longer ones go by REST: past the system's buffer, a socket's send could block with no time-out.
_LONGEST_MESSAGE = 16_000


class Match(MatchView):
    """A match, kept up to date as it is played. Use one object from one thread."""

    def __init__(self, rest: Rest, info: MatchInfo, seat: Seat | None = None) -> None:
        super().__init__(info)
        self._rest, self._path = rest, f"/matches/{self.id}"
        self._seat = seat
        self._connection: Connection | None = None
        self._turn: Turn | None = None

    def __enter__(self) -> "Match":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Hangs up. The match stays as it is, and the next move connects again."""
        if self._connection:
            self._connection.close()
        self._connection = self._turn = None

    @property
    def url(self) -> str:
        """The match's page."""
        return self._rest.url + self._path

    @property
    def seat(self) -> Seat | None:
        """The seat that a tournament gave, or that this object last played."""
        return self._seat

    def play(self, adversary: Adversary) -> "Match":
        """Sends what `adversary` returns until the match is over."""
        with self._to_the_end():
            while self.wait_turn("adversary"):
                move = adversary(self)
                if move is STOP:
                    self.finish()
                elif isinstance(move, Batch):
                    self._send_batch(move)
                else:
                    self.send(move)
        return self

    def serve(self, algorithm: Algorithm) -> "Match":
        """Answers each request with what `algorithm` returns until the match is over."""
        with self._to_the_end():
            while turn := self.wait_turn("algorithm"):
                action = algorithm(self, turn)
                if action is STOP:
                    self.finish()
                else:
                    self.act(action)
        return self

    def wait_turn(self, seat: Seat) -> Turn | None:
        """Waits until `seat` is to move. None means that the match is over."""
        self._wait(seat)
        return None if self.over else self._due()

    def send(self, *moves: Any) -> list[Step]:
        """Sends the adversary's moves, all or none, and returns the steps that they let be served."""
        steps = self._wait("adversary") if self.status == "waiting" else []
        first = self.step + 1
        steps += self._exchange("adversary", "requests", "/requests", {"step": first, "requests": moves})
        self.info["step"] = max(self.step, first + len(moves) - 1)
        if "adversary_state" in self.info:
            for number, move in enumerate(moves, first):
                self._apply_own(number, move["request"], move["serve"])
        return steps + self._wait("adversary")

    def act(self, action: Json) -> Step:
        """Answers the request that is due, as the algorithm, and returns its step."""
        self._wait("algorithm")
        number = self.served + 1
        steps = self._exchange("algorithm", "action", "/actions", {"step": number, "action": action})
        return (steps or self._listen("algorithm", lambda: self.served >= number))[0]

    def finish(self) -> "Match":
        """Stops as the adversary, or resigns as the algorithm, and waits for the end."""
        self.close()
        self._catch_up(self._rest.post(f"{self._path}/finish", {}, {"seat": self._seat}))
        self._listen("adversary", lambda: False)
        return self

    def refresh(self) -> "Match":
        """Fetches what has happened elsewhere."""
        self.close()
        self._catch_up(self._rest.get(self._path))
        return self

    def watch(self) -> Iterator[Step]:
        """Yields each step after `served` as it is played, until the match is over."""
        self.close()
        connection = Connection(self._rest, f"{self._path}/watch")
        try:
            for message in connection.messages():
                yield from self._absorb(message)
                if self.over:
                    return
        finally:
            connection.close()

    def steps(self, after: int = 0) -> Iterator[Step]:
        """The stored steps."""
        return self._rest.items(f"{self._path}/steps", {"cursor": after or None})

    def export(self) -> Export:
        """The whole match. Saved as JSON, it is what `nemesis verify` checks."""
        export: Export = self._rest.get(f"{self._path}/export")
        return export

    def export_csv(self) -> str:
        return self._rest.text(f"{self._path}/export", {"format": "csv"})

    def schedule(self) -> Json:
        """What the optimum does at each step of a match that is over."""
        return dict(self._rest.get(f"{self._path}/schedule"))

    @contextmanager
    def _to_the_end(self) -> Iterator[None]:
        try:
            yield
        except Refused as refusal:
            # The clock can run out, or the opponent resign, while a move is on its way.
            if refusal.code != "match_over":
                raise
            self._listen(self._seat or "adversary", lambda: False)
        finally:
            self.close()

    def _send_batch(self, batch: Batch) -> None:
        moves, before = islice(batch.moves, self.steps_left), self.step
        size = _MOST_AT_ONCE
        while part := list(islice(moves, size)):
            try:
                self.send(*part)
            except Refused as refusal:
                if len(part) == 1 or refusal.code not in _TOO_MUCH:
                    raise
                moves, size = islice(chain(part, moves), self.steps_left), len(part) // 2
        if self.step == before:
            raise ValueError("the Batch is empty; return STOP to end the match")

    def _due(self) -> Turn | None:
        """The turn of the seat in use, if it has come."""
        if self._seat == "adversary" and "clock" not in self.info:
            return {"seat": "adversary", "step": self.step + 1} if self.steps_left else None
        done = self.step if self._seat == "adversary" else self.served
        return self._turn if self._turn and self._turn["step"] > done else None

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
        # The socket of a match that is over takes nothing, but REST still tells if the move was stored.
        reply = self._rest.post(self._path + route, move)
        steps += self._absorb({"type": "steps", **reply})
        return steps or list(reply["steps"])

    def _is_receipt(self, message: Json, move: Json) -> bool:
        if "clock" in self.info or message["type"] != "steps":
            return bool(message["type"] == "accepted")
        # When a match ends elsewhere, its last steps come unasked, so those prove nothing.
        beyond = min(move["step"] + len(move["requests"]), self.spec["steps"])
        return all(step["step"] < beyond for step in message["steps"])

    @contextmanager
    def _using(self, seat: Seat) -> Iterator[Connection]:
        if self._connection is None or seat != self._seat:
            self.close()
            self._connection, self._seat = Connection(self._rest, f"{self._path}/play", {"seat": seat}), seat
        try:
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
            self.info["clock"] = message["clock"]
        if self.status == "waiting" and message["type"] in ("turn", "steps"):
            # Only the match itself says who has joined.
            joined = self._rest.get(self._path)
            self.info.update({"status": "live", "player": joined["player"]})
            self.info["algorithm_player"] = joined["algorithm_player"]
        if message["type"] == "turn":
            self._turn = cast(Turn, message)

    def _reach(self, info: MatchInfo) -> Iterator[Step]:
        for step in islice(self.steps(self.served), max(0, info["served"] - self.served)):
            self._apply(step)
            yield step
        self._adopt(info)

    def _catch_up(self, info: MatchInfo) -> None:
        for _ in self._reach(info):
            pass
