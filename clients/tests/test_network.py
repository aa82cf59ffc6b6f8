"""Proxies and private certificate authorities, all on loopback."""

import select
import socket
import socketserver
import ssl
import sys
import threading
from contextlib import suppress

import pytest

from server import ADMIN_TOKEN, BINARY, attempt, run

# The system reads this as 127.0.0.1, but the clients do not, so it stands in for another machine.
ELSEWHERE = "127.1"
PLAY = """from nemesis_client import connect
spec = {"game": {"kind": "paging", "k": 1}, "algorithm": "lru", "steps": 2}
connect().create(spec).play(lambda match: match.step)"""
COMMANDS = {
    "python": [sys.executable, "-c", PLAY],
    "admin": [BINARY, "admin", "--token", ADMIN_TOKEN, "challenge", "list"],
    "bot": [BINARY, "bot", "--adversary", "cruel", "--challenge", "ski-rental"],
}


class Gateway(socketserver.ThreadingTCPServer):
    """Leads to `target`, as an HTTP proxy that notes each request's first line, or else through TLS."""

    daemon_threads = True

    def __init__(self, target, tls=None):
        super().__init__(("127.0.0.1", 0), Passage)
        self.target, self.tls, self.port, self.seen = target, tls, self.server_address[1], []
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class Passage(socketserver.BaseRequestHandler):
    def handle(self):
        gateway, client = self.server, self.request
        with suppress(OSError), socket.create_connection(("127.0.0.1", gateway.target.port)) as upstream:
            if gateway.tls:
                client = gateway.tls.wrap_socket(client, server_side=True)
            else:
                head = b""
                while b"\r\n\r\n" not in head and (data := client.recv(65536)):
                    head += data
                gateway.seen.append(head.split()[0].decode())
                if head.startswith(b"CONNECT"):
                    client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
                else:
                    upstream.sendall(head)
            with client:
                while data := (source := select.select([client, upstream], [], [])[0][0]).recv(65536):
                    (upstream if source is client else client).sendall(data)


@pytest.mark.parametrize("program", COMMANDS)
def test_loopback_never_goes_through_a_proxy(program, server):
    with Gateway(server) as proxy:
        proxies = dict.fromkeys(["http_proxy", "https_proxy", "all_proxy"], f"http://127.0.0.1:{proxy.port}")
        for host in ("127.0.0.1", "localhost"):
            run(COMMANDS[program], NEMESIS_URL=f"http://{host}:{server.port}", **proxies)
        assert proxy.seen == []
        run(COMMANDS[program], NEMESIS_URL=f"http://{ELSEWHERE}:{server.port}", **proxies)
        assert proxy.seen


@pytest.mark.parametrize(
    ("variables", "more", "seen"),
    [
        (["http_proxy"], {}, {"POST", "CONNECT"}),
        (["https_proxy", "ws_proxy", "socks_proxy"], {}, set()),
        (["http_proxy"], {"no_proxy": ELSEWHERE}, set()),
    ],
)
def test_pythons_requests_and_socket_take_the_same_way(variables, more, seen, server):
    with Gateway(server) as proxy:
        proxies = dict.fromkeys(variables, f"127.0.0.1:{proxy.port}") | more
        run(COMMANDS["python"], NEMESIS_URL=f"http://{ELSEWHERE}:{server.port}", **proxies)
    assert set(proxy.seen) == seen


@pytest.fixture(scope="module")
def private(tmp_path_factory, server):
    """The https:// address of the server, and the file of the authority that signed its certificate."""
    folder = tmp_path_factory.mktemp("authority")
    new = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1"
    run(f"{new} -keyout ca.key -out ca.pem -subj /CN=authority -addext keyUsage=keyCertSign".split(), folder)
    leaf = "-CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    run(f"{new} -keyout key.pem -out certificate.pem -subj /CN=nemesis {leaf}".split(), folder)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(folder / "certificate.pem", folder / "key.pem")
    with Gateway(server, tls) as front:
        yield f"https://127.0.0.1:{front.port}", folder / "ca.pem"


@pytest.mark.parametrize("program", COMMANDS)
def test_a_private_authority_is_trusted_only_when_named(program, private):
    url, authority = private
    refused = attempt(COMMANDS[program], NEMESIS_URL=url)
    assert refused.returncode == 1
    assert ("CERTIFICATE_VERIFY_FAILED" if program == "python" else "--ca-file") in refused.stderr
    run(COMMANDS[program], NEMESIS_URL=url, SSL_CERT_FILE=str(authority))
    if program != "python":
        run([*COMMANDS[program], "--ca-file", authority], NEMESIS_URL=url)


def test_a_file_without_certificates_is_named(private):
    url, authority = private
    refused = attempt([*COMMANDS["admin"], "--ca-file", authority.with_name("ca.key")], NEMESIS_URL=url)
    assert "ca.key" in refused.stderr and "holds no certificate" in refused.stderr
