import secrets
import sys

import pytest

from nemesis_client import Client
from server import BINARY, ROOT, Server, run

TYPESCRIPT = ROOT / "clients/typescript"


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def own_server(tmp_path):
    """A new server, for a test that restarts it or counts on its being empty."""
    with Server(tmp_path) as server:
        yield server


@pytest.fixture
def player(server):
    return lambda: Client(server.url).register(secrets.token_hex(8))


@pytest.fixture
def client(player):
    return player()


@pytest.fixture(scope="session")
def typescript():
    """The folder of the TypeScript client, freshly compiled."""
    assert (TYPESCRIPT / "node_modules").exists(), f"run `npm ci` in {TYPESCRIPT} first"
    run(["npm", "run", "build"], TYPESCRIPT)
    return TYPESCRIPT


@pytest.fixture
def example(request):
    """The command that runs an example bot."""

    def command(language, name):
        if language == "python":
            return [sys.executable, "-W", "error", ROOT / f"clients/python/examples/{name}.py"]
        if language == "typescript":
            return ["node", request.getfixturevalue("typescript") / f"build/{name}.js"]
        bot = BINARY.parent / "examples/bot"
        assert bot.exists(), "run `cargo build --example bot` first"
        return [bot]

    return command
