"""A match's socket, opened again whenever it fails."""

import json
from collections.abc import Iterator
from contextlib import ExitStack

from websockets.exceptions import InvalidStatus, WebSocketException
from websockets.sync.client import ClientConnection, connect

from .errors import Refused
from .rest import Query, Rest, failure
from .wire import Json


class Connection:
    def __init__(self, rest: Rest, path: str, query: Query | None = None) -> None:
        self._rest = rest
        self._address = "ws" + rest.address(path, query).removeprefix("http")
        self._socket: ClientConnection | None = None
        self._exits = ExitStack()

    @property
    def is_open(self) -> bool:
        return self._socket is not None

    def close(self) -> None:
        self._socket = None
        self._exits.close()

    def messages(self, text: str | None = None) -> Iterator[Json]:
        """The server's messages, without end. Each new connection starts with `match`.

        `text` is a move to send on each connection; its step number makes the server take it once.
        """
        retry = self._rest.retry()
        while True:
            heard = self.is_open
            try:
                if self._socket is None:
                    self._socket = self._open(retry.timeout)
                    yield self._receive(self._socket, retry.timeout)
                    heard = True
                    if not text:
                        retry.reset()
                if text:
                    self._socket.send(text)
                while True:
                    yield self._receive(self._socket, retry.timeout)
            except InvalidStatus as refusal:
                cause = failure(refusal.response.status_code, bytes(refusal.response.body))
            except (OSError, WebSocketException, Refused) as error:
                cause = error
            self.close()
            # A slow opponent and a dead connection sound alike; a new one tells them apart.
            if text or not heard or not isinstance(cause, TimeoutError):
                retry.wait(cause)

    def _open(self, timeout: float) -> ClientConnection:
        opening = connect(
            self._address,
            additional_headers=self._rest.headers(),
            proxy=self._rest.proxy,
            compression=None,
            open_timeout=timeout,
            ping_interval=None,
            close_timeout=0.2,
            max_size=None,
        )
        return self._exits.enter_context(opening)

    def _receive(self, socket: ClientConnection, timeout: float) -> Json:
        message = json.loads(socket.recv(timeout))
        if message["type"] == "error":
            raise Refused(message)
        return dict(message)
