"""A real server, in a process of its own."""

import json
import os
import re
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path
from urllib.request import Request, urlopen

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("NEMESIS_BIN") or ROOT / "target/debug/nemesis").resolve()
ADMIN_TOKEN = "the-administrator-of-the-tests"


def environment(**settings):
    """The environment of the tests, less any settings for a server that is not theirs."""
    foreign = re.compile("NEMESIS_.*|DATABASE_URL|.*_proxy", re.IGNORECASE)
    return {name: value for name, value in os.environ.items() if not foreign.fullmatch(name)} | settings


def attempt(command, cwd=None, **settings):
    return subprocess.run(
        command,
        cwd=cwd,
        env=environment(**settings),
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )


def run(command, cwd=None, **settings):
    """Runs a program that must succeed, and returns its output."""
    done = attempt(command, cwd, **settings)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}\n{done.stderr}"
    return done.stdout


def node(script, typescript, client, given=None):
    """Runs JavaScript with this player's `client`, and `given` as `input`. Returns what it `print`s."""
    start = f"""import {{ connect }} from "nemesis-client";
        const client = await connect(), input = {json.dumps(given)};
        const print = (value) => console.log(JSON.stringify(value));"""
    command = ["node", "--input-type=module", "-e", start + script]
    output = run(command, typescript, NEMESIS_URL=client.url, NEMESIS_TOKEN=client.token)
    return [json.loads(line) for line in output.splitlines()]


class Server:
    def __init__(self, folder, *flags, binary=BINARY):
        self.folder, self.flags, self.binary = folder, flags, binary
        self.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        log = self.folder / "server.log"
        with log.open("w") as output:
            self.process = subprocess.Popen(
                [self.binary, "serve", "--listen", "127.0.0.1:0", *self.flags],
                cwd=self.folder,
                env=environment(NEMESIS_ADMIN_TOKEN=ADMIN_TOKEN),
                stdout=output,
                stderr=output,
            )
        deadline = time.monotonic() + 60
        while not (found := re.search(r"http://127.0.0.1:(\d+)\s", log.read_text())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"the server did not start:\n{log.read_text()}")
            time.sleep(0.02)
        self.url, self.port = found[0].strip(), int(found[1])

    def kill(self):
        self.process.kill()
        self.process.wait()

    def save(self):
        self._copy("nemesis.db", "saved.db")

    def restore(self):
        """Starts again with the database as it was saved."""
        self.kill()
        self._copy("saved.db", "nemesis.db")
        self.start()

    def _copy(self, *names):
        source, target = (closing(sqlite3.connect(self.folder / name)) for name in names)
        with source as source, target as target:
            source.backup(target)

    def host(self, slug, kind, **more):
        """Creates a running tournament of one short challenge."""
        times = {"starts_at": "2020-01-01T00:00:00Z", "ends_at": "2100-01-01T00:00:00Z"}
        body = {"slug": slug, "name": slug, "format": kind, "challenges": ["beat-lru"], **times, **more}
        self.administer("/v1/tournaments", body)

    def administer(self, path, body):
        headers = {"Authorization": f"Bearer {ADMIN_TOKEN}"}
        with urlopen(Request(self.url + path, json.dumps(body).encode(), headers), timeout=60) as response:
            return json.load(response)

    def verify(self, export):
        file = self.folder / "export.json"
        file.write_text(json.dumps(export))
        run([self.binary, "verify", file])
