"""Once the faults have ended, everything must soon work again."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from nemesis_client import Client, Match, NemesisError

from .cluster import Cluster
from .contests import PAGING, lock_gauntlet
from .ledger import RECOVERY_SECONDS, Ledger
from .node import Node
from .players import Players

_SPEC = {"game": PAGING, "algorithm": "remote", "steps": 5}
# A node that hears no notices finds each move by polling, after 2 s.
_DUEL_SECONDS = 4


class Recovery:
    def __init__(self, cluster: Cluster, players: Players, ledger: Ledger) -> None:
        self._nodes, self._players, self._ledger = cluster.nodes, players, ledger
        self._tokens = [Client(node.url).register(f"probe-{node.name}").token for node in self._nodes]

    def check(self) -> float | None:
        """The seconds until every probe had passed, or None if one did not in time."""
        start = time.monotonic()
        # Each returns what is wrong, or nothing.
        probes: dict[str, Callable[[], str]] = {
            "bots play on": lambda: ", ".join(self._players.stuck(start)),
            "moves cross between nodes at once": self._duel,
            "a clock runs out": self._dawdle,
        }
        for node in self._nodes:
            probes[f"{node.name} is ready, and the gauntlet is not locked"] = partial(_is_ready, node)
        objections = dict.fromkeys(probes, "no answer")

        def repeat(name: str) -> None:
            while objections[name] and time.monotonic() < start + RECOVERY_SECONDS:
                try:
                    objections[name] = probes[name]()
                except (NemesisError, ConnectionError) as error:
                    objections[name] = str(error)
                time.sleep(0.2 if objections[name] else 0)

        for name in probes:
            threading.Thread(target=repeat, args=[name], daemon=True).start()
        while any(objections.values()) and time.monotonic() < start + RECOVERY_SECONDS:
            time.sleep(0.05)
        failed = {name: objection for name, objection in objections.items() if objection}
        for name, objection in failed.items():
            self._ledger.fail(
                "hang", f"not within {RECOVERY_SECONDS} s of the last fault: {name} ({objection})"
            )
        return None if failed else time.monotonic() - start

    def _client(self, number: int) -> Client:
        return Client(self._nodes[number].url, self._tokens[number], timeout=3, patience=0)

    def _duel(self) -> str:
        first, second = self._client(0), self._client(1)
        match = first.create(_SPEC, clock={"initial_ms": 20_000})
        joined, start = second.join(match.id), time.monotonic()
        threading.Thread(target=_play_adversary, args=[match], daemon=True).start()
        joined.serve(lambda match, _: match.legal_actions()[0])
        took = time.monotonic() - start
        return (
            "" if joined.served == _SPEC["steps"] and took < _DUEL_SECONDS else f"{joined} took {took:.1f} s"
        )

    def _dawdle(self) -> str:
        match = self._client(1).create(_SPEC, adversary="uniform", clock={"initial_ms": 200})
        for _ in range(10):
            time.sleep(0.3)
            if match.refresh().status == "forfeited":
                return ""
        return f"{match} still shows {match.clock}"


def _is_ready(node: Node) -> str:
    lock_gauntlet(node)
    return "" if node.answers("/readyz") else "/readyz fails"


def _play_adversary(match: Match) -> None:
    with suppress(NemesisError):
        match.play(lambda match: match.step % 5)
