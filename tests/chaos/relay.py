"""A TCP relay on loopback whose connections can be reset, held up or silenced."""

import select
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field


@dataclass
class Trap:
    """Silences the next connection whose client sends `text`, before or after that is delivered."""

    text: bytes
    deliver: bool
    sprung: threading.Event = field(default_factory=threading.Event)


class Relay:
    """`target` gives the port for each new connection, or None to refuse it."""

    def __init__(self, target: Callable[[], int | None]) -> None:
        self.target = target
        #: While this is clear, all data waits.
        self.flowing = threading.Event()
        self.flowing.set()
        self._connections: list[Connection] = []
        self._traps: list[Trap] = []
        self._lock = threading.Lock()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def working(self) -> list["Connection"]:
        with self._lock:
            return [each for each in self._connections if not (each.silent or each.ended.is_set())]

    def reset_silent(self) -> None:
        """Lets both ends of each silent connection learn at last that it is gone."""
        for connection in list(self._connections):
            if connection.silent:
                connection.reset()

    def catch(self, trap: Trap, seconds: float) -> bool:
        """Whether the trap sprang within so many seconds."""
        with self._lock:
            self._traps.append(trap)
        trap.sprung.wait(seconds)
        with self._lock:
            self._traps = [other for other in self._traps if other is not trap]
        return trap.sprung.is_set()

    def spring(self, data: bytes) -> Trap | None:
        with self._lock:
            for trap in self._traps:
                if trap.text in data and not trap.sprung.is_set():
                    trap.sprung.set()
                    return trap
        return None

    def _accept(self) -> None:
        while True:
            connection = Connection(self, self._listener.accept()[0])
            with self._lock:
                self._connections = [each for each in self._connections if not each.ended.is_set()]
                self._connections.append(connection)
            threading.Thread(target=connection.run, daemon=True).start()


class Connection:
    def __init__(self, relay: Relay, client: socket.socket) -> None:
        self._relay, self._client = relay, client
        #: Nothing passes any more, not even the news that one end has closed.
        self.silent = False
        #: Whether the client has sent Postgres a LISTEN.
        self.listens = False
        self.ended = threading.Event()

    def reset(self) -> None:
        self.ended.set()
        with suppress(OSError):
            self._client.shutdown(socket.SHUT_RDWR)

    def run(self) -> None:
        with self._client, suppress(OSError):
            self._relay.flowing.wait()
            if port := self._relay.target():
                with socket.create_connection(("127.0.0.1", port)) as server:
                    with suppress(OSError):
                        self._pass_data(server)
                    if self.silent:
                        self.ended.wait()
        self.ended.set()

    def _pass_data(self, server: socket.socket) -> None:
        for end in (self._client, server):
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while True:
            source = select.select([self._client, server], [], [])[0][0]
            data = source.recv(65536)
            self._relay.flowing.wait()
            if not data or self.silent or self.ended.is_set():
                return
            if source is server:
                self._client.sendall(data)
                continue
            self.listens |= b"LISTEN " in data
            trap = self._relay.spring(data)
            if not trap or trap.deliver:
                server.sendall(data)
            if trap:
                self.silent = True
                return
