"""One `nemesis serve`, started again whenever it ends, and watched for hangs."""

import os
import re
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from . import postgres
from .ledger import RECOVERY_SECONDS, Ledger
from .relay import Relay

ADMIN_TOKEN = "the-administrator-of-the-chaos-run"
_HEALTH_SECONDS = 10


class Node:
    def __init__(
        self, name: str, binary: Path, logs: Path, database_port: Callable[[], int | None], ledger: Ledger
    ) -> None:
        self.name, self._binary, self._ledger = name, binary, ledger
        self._log = logs / f"{name}.log"
        #: Its way to Postgres.
        self.database = Relay(database_port)
        #: None unless it is serving.
        self.port: int | None = None
        self._process: subprocess.Popen[str] | None = None
        self._removed = False
        self._lock = threading.Lock()

    @property
    def url(self) -> str:
        if not (port := self.port):
            raise ConnectionError(f"{self.name} is not serving")
        return f"http://127.0.0.1:{port}"

    def start(self) -> None:
        for job in (self._supervise, self._watch_health):
            threading.Thread(target=job, daemon=True).start()

    def answers(self, path: str) -> bool:
        if not (port := self.port):
            return False
        connection = HTTPConnection("127.0.0.1", port, timeout=3)
        try:
            connection.request("GET", path)
            return connection.getresponse().status == 200
        except (OSError, HTTPException):
            return False
        finally:
            connection.close()

    def stop(self, how: signal.Signals) -> bool:
        """Ends the process, if it is serving, and says whether it was."""
        with self._lock:
            process, serving, self.port = self._process, self.port, None
        if not (process and serving):
            return False
        process.send_signal(how)
        try:
            process.wait(RECOVERY_SECONDS)
        except subprocess.TimeoutExpired:
            self._ledger.fail("hang", f"{self.name} outlived {how.name} by {RECOVERY_SECONDS} s")
            process.kill()
        return True

    def kill(self, *, for_good: bool = False) -> None:
        """Ends the process, even one that is still starting."""
        with self._lock:
            self.port, self._removed = None, for_good
            if self._process:
                self._process.kill()
                self._process.wait()

    def _supervise(self) -> None:
        command = [str(self._binary), "serve", "--listen", "127.0.0.1:0", "--rate-limit", "off"]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("NEMESIS_")}
        environment |= {"DATABASE_URL": postgres.url(self.database.port), "NEMESIS_ADMIN_TOKEN": ADMIN_TOKEN}
        while True:
            with self._lock, self._log.open("a") as log:
                if self._removed:
                    return
                process = self._process = subprocess.Popen(
                    command, env=environment, stdout=subprocess.PIPE, stderr=log, text=True
                )
            with process:
                for line in process.stdout or ():
                    if found := re.search(r"http://127.0.0.1:(\d+)", line):
                        self.port = int(found[1])
            # It may refuse to start while the database is away, but once it serves it must stay.
            if self.port:
                self.port = None
                self._ledger.fail("crash", f"{self.name} ended by itself, with status {process.returncode}")
            time.sleep(0.3)

    def _watch_health(self) -> None:
        healthy, watched = time.monotonic(), None
        while not self._removed:
            time.sleep(0.5)
            if not self.port or watched is not self._process or self.answers("/healthz"):
                healthy, watched = time.monotonic(), self._process
            elif time.monotonic() - healthy > _HEALTH_SECONDS:
                self._ledger.fail("hang", f"{self.name} did not answer /healthz for {_HEALTH_SECONDS} s")
                self.kill(for_good=self._removed)
