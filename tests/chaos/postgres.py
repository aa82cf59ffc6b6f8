"""A primary Postgres and a streaming replica, which can take over from it."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from .relay import Relay

_SCRIPT = Path(__file__).resolve().parents[2] / "scripts/postgres"
# Only processes are killed, never the machine, so nothing needs to reach the disk.
_SETTINGS = ["fsync=off", "shared_buffers=16MB", "wal_keep_size=256MB", "wal_retrieve_retry_interval=100ms"]


def _run(*command: str | Path) -> str:
    # Debian keeps some of Postgres's programs off the PATH.
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name))
    path = os.pathsep.join([*map(str, folders[-1:]), os.environ["PATH"]])
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
    done = subprocess.run(
        command, env=environment | {"PATH": path}, capture_output=True, text=True, timeout=120, check=False
    )
    if done.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))} failed: {done.stderr}")
    return done.stdout.strip()


def url(port: int | None) -> str:
    return f"postgres://nemesis@127.0.0.1:{port}/postgres?sslmode=disable"


class Instance:
    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="nemesis-postgres-"))
        #: None while it is down.
        self.port: int | None = None

    def start(self) -> None:
        _run(_SCRIPT, "start", self.folder, *(f"-c {setting}" for setting in _SETTINGS))
        self.port = int((self.folder / "port").read_text())

    def stop(self, mode: str) -> None:
        self.port = None
        _run(_SCRIPT, "stop", self.folder, mode)

    def query(self, sql: str) -> str:
        return _run("psql", "--no-psqlrc", "--tuples-only", "--no-align", url(self.port), "--command", sql)

    def remove(self, log: Path) -> None:
        if (self.folder / "data/postmaster.pid").exists():
            self.stop("immediate")
        if (self.folder / "log").exists():
            with log.open("a") as file:
                file.write((self.folder / "log").read_text())
        shutil.rmtree(self.folder, ignore_errors=True)


class Postgres:
    def __init__(self, log: Path) -> None:
        self._log = log
        self.primary, self._replica = Instance(), Instance()
        self.replication = Relay(lambda: self.primary.port)

    def start(self) -> None:
        self.primary.start()
        self.start_replica()

    def remove(self) -> None:
        for instance in (self._replica, self.primary):
            instance.remove(self._log)

    def start_replica(self) -> None:
        folder = self._replica.folder
        flags = ["--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest"]
        _run("pg_basebackup", "--dbname", url(self.replication.port), "--pgdata", folder / "data", *flags)
        _run("chown", "-R", str(self.primary.folder.stat().st_uid), folder)
        self._replica.start()

    def await_replica(self) -> None:
        """Returns once the replica has all that was committed before the call."""
        end, deadline = self.primary.query("SELECT pg_current_wal_flush_lsn()"), time.monotonic() + 60
        while self._replica.query(f"SELECT pg_last_wal_receive_lsn() >= '{end}'") != "t":
            if time.monotonic() > deadline:
                raise RuntimeError("the replica does not catch up")
            time.sleep(0.1)

    def promote(self) -> None:
        """Puts the replica in the place of a primary that is stopped. `start_replica` makes a new one."""
        # What the relay holds back must never arrive.
        for connection in self.replication.working():
            connection.reset()
        self.replication.flowing.set()
        if self._replica.query("SELECT pg_promote()") != "t":
            raise RuntimeError("the replica was not promoted")
        self.primary.remove(self._log)
        self.primary, self._replica = self._replica, Instance()
