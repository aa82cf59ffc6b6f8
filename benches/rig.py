"""What the benchmarks share: the programs, a Postgres with fsync on, and a server."""

import contextlib
import http.client
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# The last release, which some figures stand beside.
RELEASE = "0.1.0"
RELEASE_COMMIT = "519a047"
ADMIN_TOKEN = "the-benchmark-administrator"


@dataclass(frozen=True)
class Row:
    """One line of the report."""

    work: str
    measured: str


@dataclass(frozen=True)
class Programs:
    nemesis: str
    load: str
    folder: Path

    def release(self) -> str:
        """The last release's binary: the one that NEMESIS_RELEASE_BIN names, or one built from git."""
        if given := os.environ.get("NEMESIS_RELEASE_BIN"):
            return given
        source = ROOT / "target" / f"release-{RELEASE}"
        if not (source / "Cargo.toml").exists():
            source.mkdir(parents=True, exist_ok=True)
            archive = subprocess.check_output(["git", "archive", RELEASE_COMMIT], cwd=ROOT)
            subprocess.run(["tar", "-x"], input=archive, cwd=source, check=True)
        subprocess.run(
            ["cargo", "build", "--release", "--locked", "--target-dir=target"], cwd=source, check=True
        )
        return str(source / "target/release/nemesis")


def build(folder: Path) -> Programs:
    command = [
        "cargo",
        "bench",
        "--locked",
        "--no-run",
        "--bench=load",
        "--message-format=json-render-diagnostics",
    ]
    lines = subprocess.run(
        command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True
    ).stdout.splitlines()
    built = {
        item["target"]["name"]: item["executable"]
        for item in map(json.loads, lines)
        if item.get("executable")
    }
    return Programs(built["nemesis"], built["load"], folder)


def output(command: Sequence[str | Path], text: str = "") -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{command[:2]} failed: {done.stderr}")
    return done.stdout


def timed(command: Sequence[str | Path], runs: int = 5) -> tuple[float, Any]:
    """The least wall time of a whole process, and the JSON that it prints."""
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        printed = output(command)
        times.append(time.perf_counter() - started)
    return min(times), json.loads(printed)


@contextlib.contextmanager
def running(command: Sequence[str], text: str = "") -> Iterator[tuple[int, str]]:
    """Starts a program, and gives its process id and first line."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdin and process.stdout
        try:
            process.stdin.write(text)
            process.stdin.close()
            line = process.stdout.readline().strip()
            if not line:
                raise RuntimeError(f"{command[:2]} ended at once")
            yield process.pid, line
        finally:
            process.kill()


@contextlib.contextmanager
def postgres() -> Iterator[str]:
    """A new Postgres with its default settings, so fsync is on."""
    script = ROOT / "scripts/postgres"
    with tempfile.TemporaryDirectory() as folder:
        url = output([script, "start", folder]).strip()
        try:
            yield url
        finally:
            output([script, "stop", folder, "immediate"])


def psql(url: str, statements: str) -> str:
    return output(
        ["psql", url, "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"], statements
    ).strip()


class Api:
    """One player's connection to a server."""

    def __init__(self, address: str, name: str | None = None) -> None:
        self.address = address
        self.connection = http.client.HTTPConnection(address, timeout=600)
        self.token = ADMIN_TOKEN
        if name:
            self.token = self.call("/v1/players", {"name": name})["token"]

    def send(self, path: str, body: bytes | None = None) -> tuple[int, bytes]:
        headers = {"Authorization": f"Bearer {self.token}"}
        self.connection.request("GET" if body is None else "POST", path, body, headers)
        response = self.connection.getresponse()
        return response.status, response.read()

    def attempt(self, path: str, body: object = None) -> tuple[int, Any]:
        status, answer = self.send(path, None if body is None else json.dumps(body).encode())
        return status, json.loads(answer or "null")

    def call(self, path: str, body: object = None) -> Any:
        status, answer = self.attempt(path, body)
        if status >= 300:
            raise RuntimeError(f"{path}: {answer}")
        return answer

    def sockets(self, count: int) -> str:
        """Creates cheap matches, and lists their play sockets."""
        spec = {"game": {"kind": "paging", "k": 4}, "algorithm": "lru"}
        ids = [self.call("/v1/matches", {"spec": spec})["id"] for _ in range(count)]
        return "".join(f"ws://{self.address}/v1/matches/{number}/play\n" for number in ids)


@contextlib.contextmanager
def server(program: str, url: str) -> Iterator[tuple[int, str]]:
    """A server's process id and address."""
    flags = [
        "--listen=127.0.0.1:0",
        "--rate-limit=off",
        f"--database-url={url}",
        f"--admin-token={ADMIN_TOKEN}",
    ]
    with running([program, "serve", *flags]) as (pid, line):
        yield pid, line.split("http://")[1]
