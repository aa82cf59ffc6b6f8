"""The faults. Each returns once it has ended, and says whether it found anything to hit.

A silenced connection stays silent until the cluster has recovered without it.
"""

import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from random import Random

from nemesis_client import NemesisError

from .cluster import Cluster
from .contests import lock_gauntlet
from .ledger import Ledger, Span, log
from .relay import Connection, Relay, Trap

#: How long a fault waits for something to hit.
_WAIT_SECONDS = 0.7


class Faults:
    def __init__(self, cluster: Cluster, ledger: Ledger, after_failover: Callable[[], None]) -> None:
        self._cluster, self._ledger, self._after_failover = cluster, ledger, after_failover
        self._postgres_busy = threading.Lock()
        #: Each fault, with its share of all.
        self.kinds: dict[Callable[[Random], bool], int] = {
            self.kill_node: 7,
            self.terminate_node: 3,
            self.restart_postgres: 3,
            self.fail_over: 3,
            self.partition_node: 2,
            self.stall_database: 8,
            self.reset_database_connection: 12,
            self.silence_database_connection: 4,
            self.silence_listen: 3,
            self.silence_before_commit: 3,
            self.silence_after_commit: 3,
            self.silence_holding_tournament: 2,
            self.stall_clients: 10,
            self.reset_client: 20,
            self.silence_client: 9,
            self.silence_after_request: 8,
        }

    def keep_only(self, names: list[str]) -> None:
        known = {kind.__name__: kind for kind in self.kinds}
        if unknown := set(names) - known.keys():
            raise ValueError(f"there is no fault {min(unknown)}; there are {', '.join(known)}")
        self.kinds = {known[name]: self.kinds[known[name]] for name in names}

    def kill_node(self, random: Random) -> bool:
        return random.choice(self._cluster.nodes).stop(signal.SIGKILL)

    def terminate_node(self, random: Random) -> bool:
        return random.choice(self._cluster.nodes).stop(signal.SIGTERM)

    def restart_postgres(self, random: Random) -> bool:
        if not self._postgres_busy.acquire(timeout=_WAIT_SECONDS):
            return False
        try:
            primary = self._cluster.postgres.primary
            primary.stop(random.choice(["fast", "immediate"]))
            time.sleep(random.uniform(0, 1))
            primary.start()
        finally:
            self._postgres_busy.release()
        return True

    def fail_over(self, random: Random) -> bool:
        if not self._postgres_busy.acquire(timeout=_WAIT_SECONDS):
            return False
        try:
            postgres, replicated = self._cluster.postgres, time.monotonic()
            postgres.await_replica()
            postgres.replication.flowing.clear()
            time.sleep(random.uniform(0.3, 2))
            # A machine that dies closes no connections.
            if random.random() < 0.3:
                for node in self._cluster.nodes:
                    _silence_all(node.database)
            postgres.primary.stop("immediate")
            self._ledger.lags.append(Span.since(replicated))
            log.info("the replica may lack what was stored from %s", self._ledger.lags[-1])
            postgres.promote()
            self._after_failover()
            postgres.start_replica()
        finally:
            self._postgres_busy.release()
        return True

    def partition_node(self, random: Random) -> bool:
        """A long fault: a node loses its connections to the database, and can make no new ones."""
        return _stall(self._database(random), random.uniform(4, 10), silence=True)

    def stall_database(self, random: Random) -> bool:
        return _stall(self._database(random), random.uniform(0.05, 1))

    def reset_database_connection(self, random: Random) -> bool:
        return _hit_one(self._database(random).working(), random, Connection.reset)

    def silence_database_connection(self, random: Random) -> bool:
        return _hit_one(self._database(random).working(), random, _silence)

    def silence_listen(self, random: Random) -> bool:
        return _hit_one([each for each in self._database(random).working() if each.listens], random, _silence)

    def silence_before_commit(self, random: Random) -> bool:
        return self._database(random).catch(Trap(b"COMMIT", deliver=False), _WAIT_SECONDS)

    def silence_after_commit(self, random: Random) -> bool:
        """A statement outside a transaction commits too, so this takes any."""
        return self._database(random).catch(
            Trap(random.choice([b"COMMIT", b""]), deliver=True), _WAIT_SECONDS
        )

    def silence_holding_tournament(self, random: Random) -> bool:
        """Starts a transaction that locks a tournament's row, so that it is likely the next to commit."""
        node = random.choice(self._cluster.nodes)

        def lock() -> None:
            with suppress(NemesisError, ConnectionError):
                lock_gauntlet(node)

        threading.Thread(target=lock, daemon=True).start()
        return node.database.catch(Trap(b"COMMIT", deliver=False), _WAIT_SECONDS)

    def stall_clients(self, random: Random) -> bool:
        return _stall(self._entrance(random), random.uniform(0.05, 0.5))

    def reset_client(self, random: Random) -> bool:
        return _hit_one(self._entrance(random).working(), random, Connection.reset)

    def silence_client(self, random: Random) -> bool:
        return _hit_one(self._entrance(random).working(), random, _silence)

    def silence_after_request(self, random: Random) -> bool:
        """Loses the answer to a creation, or to anything."""
        trap = Trap(random.choice([b'{"spec":', b'{"challenge":', b""]), deliver=True)
        return self._entrance(random).catch(trap, _WAIT_SECONDS)

    def _database(self, random: Random) -> Relay:
        return random.choice(self._cluster.nodes).database

    def _entrance(self, random: Random) -> Relay:
        return random.choice(self._cluster.entrances)


def _silence(connection: Connection) -> None:
    connection.silent = True


def _silence_all(relay: Relay) -> None:
    for connection in relay.working():
        _silence(connection)


def _hit_one(connections: list[Connection], random: Random, hit: Callable[[Connection], None]) -> bool:
    if connections:
        hit(random.choice(connections))
    return bool(connections)


def _stall(relay: Relay, seconds: float, *, silence: bool = False) -> bool:
    if not relay.flowing.is_set():
        return False
    relay.flowing.clear()
    if silence:
        _silence_all(relay)
    time.sleep(seconds)
    relay.flowing.set()
    return True
