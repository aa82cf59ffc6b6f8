"""Every code block in the clients' docs runs, and gives what the page says."""

import functools
import json
import os
import re
import shutil
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from http.client import HTTPConnection
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from websockets.sync.client import connect

from nemesis_client import Client
from server import BINARY, ROOT, Server, run

BOTS, PROTOCOL = "docs/bots.md", "docs/protocol.md"
PYTHON, TYPESCRIPT = "clients/python/README.md", "clients/typescript/README.md"
LANGUAGES = {BOTS: {"python", "js", "html", "sh"}, PROTOCOL: {"text"}, PYTHON: {"python"}, TYPESCRIPT: {"js"}}


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)


def code(page, language):
    return "\n".join(text for kind, text in blocks(page) if kind == language)


def promised(source):
    """What the comments after each print say that it prints."""
    return re.findall(r"(?:print|console\.log)\(.*(?:#|//) (.*)", source)


@pytest.fixture
def hosting(own_server):
    own_server.host("spring-cup", "gauntlet", attempts=2)
    return own_server


def test_no_block_is_left_out():
    assert {page: {kind for kind, _ in blocks(page)} for page in LANGUAGES} == LANGUAGES


@pytest.mark.parametrize("page", [BOTS, PYTHON])
def test_python_blocks(page, hosting, tmp_path):
    source = code(page, "python")
    output = run([sys.executable, "-W", "error", "-c", source], tmp_path, NEMESIS_URL=hosting.url)
    assert output.splitlines() == promised(source)


@pytest.mark.parametrize("page", [BOTS, TYPESCRIPT])
def test_javascript_blocks(page, hosting, typescript):
    source = code(page, "js")
    output = run(["node", "--input-type=module", "-e", source], typescript, NEMESIS_URL=hosting.url)
    assert output.splitlines() == promised(source)


def test_shell_blocks(own_server, tmp_path):
    (tmp_path / "nemesis").symlink_to(BINARY)
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    run(["sh", "-ec", code(BOTS, "sh")], tmp_path, NEMESIS_URL=own_server.url, PATH=path)
    assert [info["online"] for info in Client(own_server.url).matches()] == [100, 60]


def test_the_page_plays_in_a_browser(typescript, tmp_path):
    names = [os.environ.get("CHROMIUM") or "chromium", "chromium-browser", "google-chrome"]
    chromium = next(filter(None, map(shutil.which, names)), None)
    assert chromium, "install Chromium, or name it in CHROMIUM"
    (tmp_path / "dist").symlink_to(typescript / "dist")
    files = functools.partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ExitStack() as stack:
        site = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), files))
        threading.Thread(target=site.serve_forever, daemon=True).start()
        stack.callback(site.shutdown)
        origin = f"http://127.0.0.1:{site.server_port}"
        server = stack.enter_context(Server(tmp_path, "--allow-origin", origin))
        (tmp_path / "index.html").write_text(code(BOTS, "html").replace("http://127.0.0.1:8080", server.url))

        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
        flags += ["--disable-background-networking", "--disable-component-update"]
        flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        browser = stack.enter_context(
            subprocess.Popen([chromium, *flags, f"--user-data-dir={tmp_path}/profile", origin])
        )
        stack.callback(browser.terminate)
        deadline = time.monotonic() + 90
        while not (entries := list(Client(server.url).leaderboard("beat-lru"))):
            assert browser.poll() is None and time.monotonic() < deadline, "the page finished no match"
            time.sleep(0.1)
    assert [(entry["player"], entry["score"]) for entry in entries] == [("in-a-browser", 60 / 22)]


def shown(actual, documented):
    """The part of `actual` that the page shows."""
    if isinstance(documented, dict):
        return {field: shown(actual[field], value) for field, value in documented.items()}
    if isinstance(documented, list):
        return [shown(*pair) for pair in zip(actual, documented, strict=True)]
    return "..." if documented == "..." else actual


def test_the_protocols_conversation(own_server):
    headers, socket, response = {}, None, None
    with ExitStack() as stack:
        for line in re.sub(r"\n +", " ", code(PROTOCOL, "text")).replace("\n\n", "\n").splitlines():
            arrow, words, body = re.fullmatch(r"(->|<-) ([^{]*)(.*)", line).groups()
            match arrow, words.split():
                case "->", ["OPEN", path]:
                    opening = connect(
                        f"ws://127.0.0.1:{own_server.port}{path}", additional_headers=headers, proxy=None
                    )
                    socket = stack.enter_context(opening)
                case "->", [method, path]:
                    http = HTTPConnection("127.0.0.1", own_server.port)
                    stack.callback(http.close)
                    http.request(method, path, body, headers)
                    response = http.getresponse()
                case "->", []:
                    socket.send(body)
                case "<-", status:
                    assert not status or status == [str(response.status)], line
                    answer = json.loads(response.read() if status else socket.recv(30))
                    assert shown(answer, json.loads(body)) == json.loads(body), line
                    if "token" in answer:
                        headers = {"Authorization": f"Bearer {answer['token']}"}
                case _:
                    pytest.fail(line)


def test_the_protocol_lists_every_error_code():
    source = "".join(file.read_text() for file in (ROOT / "src").rglob("*.rs"))
    for constant, text in re.findall(r'const (\w+): &str = ("[a-z_]+");', source):
        source = re.sub(rf"\b{constant}\b", text, source)
    makers = r"(?:Error|Self)::(?:invalid|conflict|forbidden|unavailable)\(|Kind::\w+,|Fault::\w+ =>"
    codes = set(re.findall(rf'(?:{makers})\s*"([a-z_]+)"', source))
    assert set(re.findall(r"^\| [\d, ]+ \| `(\w+)`", (ROOT / PROTOCOL).read_text(), re.MULTILINE)) == codes
