"""A TCP proxy on loopback that breaks connections at chosen moments."""

import json
import select
import socket
import socketserver
import threading
from contextlib import suppress

_PROBLEM = json.dumps(
    {"status": 503, "code": "database_unavailable", "detail": "try again", "retry_after": 1}
)
UNAVAILABLE = (
    f"HTTP/1.1 503 Service Unavailable\r\nContent-Length: {len(_PROBLEM)}\r\n\r\n{_PROBLEM}".encode()
)
_BAD_GATEWAY = b"HTTP/1.1 502 Bad Gateway\r\nContent-Length: 6\r\n\r\n<html>"
_ERROR = json.dumps({"type": "error", **json.loads(_PROBLEM)}).encode()


def step(number):
    """What the server says when it has stored this step."""
    return f'{{"step":{number},"request"'


class Proxy(socketserver.ThreadingTCPServer):
    """`faults` lists pairs of a text and the `Relay` method to run, once, when the server says it."""

    daemon_threads = True

    def __init__(self, target, faults):
        super().__init__(("127.0.0.1", 0), Relay)
        self.target, self.faults = target, list(faults)
        self.url = f"http://127.0.0.1:{self.server_address[1]}"
        # Answers to the next connections, in the server's place.
        self.refusals = []
        self.lock = threading.Lock()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def take_fault(self, said):
        with self.lock:
            due = self.faults and self.faults[0][0].encode() in said
            return self.faults.pop(0)[1] if due else None

    def __exit__(self, error, *_):
        self.shutdown()
        self.server_close()
        assert error or not (self.faults or self.refusals), "some faults never happened"


class Relay(socketserver.BaseRequestHandler):
    """One connection. A fault gets the server's words, and returns true if the connection goes on."""

    deaf = False

    def handle(self):
        with suppress(OSError):
            if self.server.refusals:
                self.request.recv(65536)
                self.request.sendall(self.server.refusals.pop(0))
                return
            with socket.create_connection(("127.0.0.1", self.server.target.port)) as upstream:
                for end in (self.request, upstream):
                    end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.relay(upstream)

    def relay(self, upstream):
        tail = b""
        while True:
            source = select.select([self.request, upstream], [], [])[0][0]
            data = source.recv(65536)
            if not data or (self.deaf and source is self.request):
                return
            if source is self.request:
                upstream.sendall(data)
            elif fault := self.server.take_fault(tail + data):
                if not fault(self, data):
                    return
            else:
                self.request.sendall(data)
                tail = data[-40:]

    def let_pass(self, reply):
        self.request.sendall(reply)
        return True

    def lose_reply(self, _reply):
        pass

    def lose_next_request(self, reply):
        self.deaf = True
        return self.let_pass(reply)

    def go_silent(self, _reply):
        while self.request.recv(65536):
            pass

    def restart_server(self, _reply):
        self.server.target.kill()
        self.request.shutdown(socket.SHUT_RDWR)
        self.server.target.start()

    def refuse_connections(self, _reply):
        self.server.refusals += [_BAD_GATEWAY, UNAVAILABLE]

    def doubt_the_commit(self, _reply):
        """Says on the socket that the database failed, though the step is stored."""
        return self.let_pass(bytes([0x81, len(_ERROR)]) + _ERROR)
