"""A prompt player of random legal moves, which notes every answer in the ledger."""

import threading
import time
from collections import defaultdict
from random import Random

from nemesis_client import Client, Match, MatchLost, Refused, RolledBack, Seat

from .ledger import Ledger, Span, key_of, log
from .relay import Relay

#: The seconds that a bot thinks about a move.
PACE = 0.2
_SILENCE_SECONDS = 3


class Bot:
    def __init__(
        self, name: str, entrance: Relay, seed: int, ledger: Ledger, stopping: threading.Event
    ) -> None:
        self.name, self._ledger, self._stopping = name, ledger, stopping
        self.client = Client(f"http://127.0.0.1:{entrance.port}", timeout=_SILENCE_SECONDS).register(name)
        self.random = Random(f"{seed} {name}")
        #: When it made its latest move that was answered.
        self.moved = 0.0
        self._playing: defaultdict[int, threading.Lock] = defaultdict(threading.Lock)

    def play(self, match: Match, seat: Seat) -> None:
        """Plays until the match is over, or a failover has lost it."""
        with self._playing[match.id], match:
            while True:
                try:
                    if not self._move(match, seat):
                        return
                except RolledBack as rollback:
                    self._excuse(Span.since(self._known_since(match).start), "went back", rollback)
                except MatchLost as loss:
                    self._excuse(self._known_since(match), "were lost", loss)
                    return
                except Refused as refusal:
                    if refusal.code == "not_your_match" and match.status == "waiting":
                        # A failover has undone the joining.
                        self.client.join(match.id)
                    elif refusal.code != "match_over":
                        raise
                    match.refresh()

    def live_matches(self) -> list[tuple[Match, Seat]]:
        """A failover can bring a match back to life after this bot has seen it end."""
        found: list[tuple[Match, Seat]] = []
        for info in self.client.matches(player=self.name, status="live"):
            if key_of(info) in self._ledger.matches:
                found.append(
                    (
                        self.client.match(info["id"]),
                        "adversary" if info["player"] == self.name else "algorithm",
                    )
                )
        return found

    def _move(self, match: Match, seat: Seat) -> bool:
        if not match.wait_turn(seat):
            return False
        self._stopping.wait(PACE)
        asked = time.monotonic()
        if seat == "algorithm":
            steps = [match.act(self.random.choice(match.legal_actions()))]
        else:
            count = 1 if match.clock else min(match.steps_left, self.random.choice([1, 1, 1, 4]))
            steps = match.send(*self.random.choices(match.legal_moves(), k=count))
        self._ledger.note_steps(match, steps, asked)
        self.moved = asked
        return True

    def _known_since(self, match: Match) -> Span:
        return self._ledger.matches[key_of(match.info)]

    def _excuse(self, span: Span, what: str, error: Exception) -> None:
        if self._ledger.may_be_lost(span):
            log.info("%s: %s", self.name, error)
            self._ledger.counts[f"reports of matches that {what}"] += 1
        else:
            self._ledger.fail("loss", f"{self.name}, with no failover to explain it: {error}")
