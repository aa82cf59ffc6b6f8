"""The shipped nginx configuration, with TLS, on loopback."""

import json
import os
import shutil
import socket
import ssl
import subprocess
import time
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest
from websockets.sync.client import connect

from server import ROOT, Server, run

NGINX = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")


def configure(folder, port, upstream):
    site = (ROOT / "deploy/nginx.conf").read_text()
    for shipped, local in [
        ("127.0.0.1:8080", f"127.0.0.1:{upstream}"),
        ("listen 443", f"listen 127.0.0.1:{port}"),
        ("/etc/ssl/nemesis", str(folder)),
    ]:
        assert shipped in site
        site = site.replace(shipped, local)
    paths = "".join(
        f"{kind}_temp_path {folder};" for kind in ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    )
    main = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{main} http {{ access_log off; {paths}\n{site} }}")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out certificate.pem"
    run([*request.split(), "-subj", "/CN=nemesis", "-addext", "subjectAltName=IP:127.0.0.1"], folder)


@pytest.fixture
def proxied(tmp_path, monkeypatch):
    """The https:// address of a server behind nginx, whose certificate this process trusts."""
    assert NGINX, "nginx is not installed"
    with Server(tmp_path, "--trusted-proxy=127.0.0.1") as server:
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        configure(tmp_path, port, server.port)
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "certificate.pem"))
        with subprocess.Popen([NGINX, "-e", "stderr", "-c", tmp_path / "nginx.conf"]) as nginx:
            try:
                while not (tmp_path / "pid").exists():
                    assert nginx.poll() is None
                    time.sleep(0.02)
                yield f"https://127.0.0.1:{port}"
            finally:
                nginx.kill()


def call(url, body=None, token=None):
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    request = Request(url, body and json.dumps(body).encode(), headers)
    with urlopen(request, context=ssl.create_default_context(), timeout=60) as response:
        return json.load(response)


def test_the_example_bot_plays_through_tls(proxied, example):
    assert f"{proxied}/" in run(example("python", "cruel"), NEMESIS_URL=proxied)
    assert call(f"{proxied}/v1/matches/1")["ratio"] > 3.9


def test_a_page_of_the_proxied_site_may_open_a_play_socket(proxied):
    token = call(f"{proxied}/v1/players", {"name": "visitor"})["token"]
    call(f"{proxied}/v1/matches", {"spec": {"game": {"kind": "paging", "k": 1}, "algorithm": "lru"}}, token)
    url = proxied.replace("https", "wss") + "/v1/matches/1/play"
    with connect(url, origin=proxied, subprotocols=["nemesis", f"bearer.{token}"]) as play:
        assert json.loads(play.recv(60))["type"] == "match"
        play.send(json.dumps({"type": "requests", "step": 1, "requests": [1, 2]}))
        assert json.loads(play.recv(60))["steps"][1]["online"] == 2


def test_metrics_stay_private_and_errors_stay_the_servers(proxied):
    with pytest.raises(HTTPError, match="404"):
        call(f"{proxied}/metrics")
    with pytest.raises(HTTPError) as refusal:
        call(f"{proxied}/v1/players", {"name": "x" * 3_000_000})
    assert json.load(refusal.value)["code"] == "message_too_large"
