"""Two nodes on one Postgres, with a relay on every path between bots, nodes and the database."""

import json
import random
import time
from http.client import HTTPConnection
from pathlib import Path

from nemesis_client import Json

from .ledger import RECOVERY_SECONDS, Ledger
from .node import ADMIN_TOKEN, Node
from .postgres import Postgres
from .relay import Relay


class Cluster:
    def __init__(self, binary: Path, logs: Path, seed: int, ledger: Ledger) -> None:
        self.postgres = Postgres(logs / "postgres.log")
        self.nodes = [
            Node(name, binary, logs, lambda: self.postgres.primary.port, ledger)
            for name in ("node-a", "node-b")
        ]
        self._random = random.Random(f"{seed} balancer")
        #: The bots' ways in. Each is a load balancer that favours one node.
        self.entrances = [Relay(lambda: self._balance(0)), Relay(lambda: self._balance(1))]

    def start(self) -> None:
        self.postgres.start()
        for node in self.nodes:
            node.start()
        self.await_nodes()

    def await_nodes(self) -> None:
        deadline = time.monotonic() + RECOVERY_SECONDS
        while not all(node.answers("/readyz") for node in self.nodes):
            if time.monotonic() > deadline:
                raise RuntimeError("the nodes did not start")
            time.sleep(0.1)

    def remove(self) -> None:
        for node in self.nodes:
            node.kill(for_good=True)
        self.postgres.remove()

    def reset_silent_connections(self) -> None:
        for relay in (*self.entrances, *(node.database for node in self.nodes)):
            relay.reset_silent()

    def administer(self, method: str, path: str, body: Json) -> None:
        """For times without faults."""
        connection = HTTPConnection(self.nodes[0].url.removeprefix("http://"), timeout=RECOVERY_SECONDS)
        try:
            connection.request(method, path, json.dumps(body), {"Authorization": f"Bearer {ADMIN_TOKEN}"})
            response = connection.getresponse()
            if response.status >= 300:
                raise RuntimeError(f"{method} {path} was refused: {response.read().decode()}")
        finally:
            connection.close()

    def _balance(self, favourite: int) -> int | None:
        first = favourite if self._random.random() < 0.7 else 1 - favourite
        return self.nodes[first].port or self.nodes[1 - first].port
