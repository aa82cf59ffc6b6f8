"""What the bots were told, when the database could lose it, and what went wrong."""

import logging
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timezone

from nemesis_client import Match, MatchInfo, Step

log = logging.getLogger("chaos")

#: How long after the last fault everything must work again.
RECOVERY_SECONDS = 30

#: A match's number and the time of its creation. After a failover, a number alone may be used twice.
MatchKey = tuple[int, str]


def key_of(info: MatchInfo) -> MatchKey:
    return info["id"], info["created_at"]


@dataclass(frozen=True)
class Span:
    start: float
    end: float

    @staticmethod
    def since(start: float) -> "Span":
        return Span(start, time.monotonic())

    def __str__(self) -> str:
        """In UTC, as in the logs."""
        moments = (time.time() - time.monotonic() + moment for moment in (self.start, self.end))
        return " to ".join(f"{datetime.fromtimestamp(at, timezone.utc):%H:%M:%S.%f}"[:-3] for at in moments)


class Ledger:
    def __init__(self) -> None:
        #: Each match that a bot was given and each step, with the span from asking to being answered.
        self.matches: dict[MatchKey, Span] = {}
        self.steps: defaultdict[MatchKey, list[tuple[Step, Span]]] = defaultdict(list)
        #: For each failover, from when the replica last had everything to when the primary was dead.
        self.lags: list[Span] = []
        self.failures: list[tuple[str, str]] = []
        self.counts: Counter[str] = Counter()
        self.least_clock_ms: int | None = None

    def fail(self, kind: str, detail: str) -> None:
        log.error("FAILED %s: %s", kind, detail)
        self.failures.append((kind, detail))

    @contextmanager
    def catching(self, kind: str) -> Iterator[None]:
        """Makes any exception a failure of the run, which goes on."""
        try:
            yield
        except (Exception, KeyboardInterrupt) as error:
            log.exception("an exception")
            self.fail(kind, f"{type(error).__name__}: {error}")

    def note_match(self, match: Match, asked: float) -> None:
        self.matches.setdefault(key_of(match.info), Span.since(asked))

    def note_steps(self, match: Match, steps: list[Step], asked: float) -> None:
        self.steps[key_of(match.info)] += [(step, Span.since(asked)) for step in steps]
        if clock := match.clock:
            left = min(clock["adversary_ms"], clock["algorithm_ms"])
            self.least_clock_ms = left if self.least_clock_ms is None else min(left, self.least_clock_ms)

    def may_be_lost(self, span: Span) -> bool:
        """Whether what was stored in this span may have missed a replica that then took over."""
        return any(lag.start <= span.end and span.start <= lag.end for lag in self.lags)
