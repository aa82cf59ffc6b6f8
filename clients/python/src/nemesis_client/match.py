"""Playing and watching one match."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any

from .connection import Connection
from .errors import Refused, RolledBack
from .moves import STOP, Batch, Stop
from .retry import log
from .session import Session
from .wire import Export, Json, Seat, Step, Turn

#: Returns the next move, a `Batch` of them, or `STOP`.
Adversary = Callable[["Match"], Any]
#: Returns the action that serves the turn's request, or `STOP` to resign.
Algorithm = Callable[["Match", Turn], Json | Stop]

# A batch goes in parts of this size, which is halved each time that a server finds it too much.
_MOST_AT_ONCE = 1000
_TOO_MUCH = ("batch_too_large", "message_too_large", "limit_exceeded")


class Match(Session):
    """A match, kept up to date as it is played. Use one object from one thread."""

    def __enter__(self) -> "Match":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def url(self) -> str:
        """The match's page."""
        return self._rest.url + self._path

    @property
    def seat(self) -> Seat | None:
        """The seat that a challenge or a tournament gave, or that this object last played."""
        return self._seat

    def play(self, adversary: Adversary) -> "Match":
        """Sends what `adversary` returns until the match is over."""

        def take(_turn: Turn) -> None:
            move = adversary(self)
            if move is STOP:
                self.finish()
            elif isinstance(move, Batch):
                self._send_batch(move)
            else:
                self.send(move)

        return self._to_the_end("adversary", take)

    def serve(self, algorithm: Algorithm) -> "Match":
        """Answers each request with what `algorithm` returns until the match is over."""

        def take(turn: Turn) -> None:
            action = algorithm(self, turn)
            if action is STOP:
                self.finish()
            else:
                self.act(action)

        return self._to_the_end("algorithm", take)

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
        self._sent = (first + len(moves) - 1, moves[-1])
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
        # After a failover, this match's number may be another's.
        self._check_history(self._fetch())
        while True:
            with self._explaining():
                self._catch_up(self._timed.post(f"{self._path}/finish", {}, {"seat": self._seat}))
            # The turn comes again only if the server has lost the stop.
            if not self.wait_turn(self._seat or "adversary"):
                return self

    def refresh(self) -> "Match":
        """Fetches what has happened elsewhere."""
        self.close()
        self._catch_up(self._fetch())
        return self

    def watch(self) -> Iterator[Step]:
        """Yields each step after `served` as it is played, until the match is over."""
        self.close()
        connection = Connection(self._rest, f"{self._path}/watch")
        try:
            with self._explaining():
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

    def _last_request(self) -> Any:
        if self.step == 0:
            return None
        if self.served == self.step:
            known = self.last and self.last["step"] == self.step and self.last
            return (known or next(self.steps(self.step - 1)))["request"]
        if not self._sent or self._sent[0] != self.step:
            raise ValueError(
                "the requests cannot be listed: the last one was sent elsewhere, and has no step yet"
            )
        move = self._sent[1]
        return move["request"] if isinstance(move, dict) and "request" in move else move

    def _to_the_end(self, seat: Seat, take: Callable[[Turn], None]) -> "Match":
        ended = False
        with self:
            while True:
                try:
                    if ended:
                        self._listen(seat, lambda: False)
                    if not (turn := self.wait_turn(seat)):
                        return self
                    take(turn)
                except RolledBack as rollback:
                    log.warning("%s; playing on from there", rollback)
                    ended = False
                except Refused as refusal:
                    # The clock can run out, or the opponent resign, while a move is on its way.
                    if not (ended := refusal.code == "match_over"):
                        raise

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
