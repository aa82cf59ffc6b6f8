import os
import re
import subprocess
import sys
from collections import OrderedDict, deque
from pathlib import Path

import pytest

from nemesis_arena import Pager

ROOT = Path(__file__).resolve().parents[2]
NEMESIS = [sys.executable, "-m", "nemesis_arena"]


def paging(k, pages=None):
    return {"kind": "paging", "k": k} | ({"pages": pages} if pages else {})


def nemesis(*arguments):
    return subprocess.run(
        [*NEMESIS, *map(str, arguments)], check=False, capture_output=True, text=True, timeout=60
    )


def public_data(name):
    path = Path(os.environ.get("NEMESIS_DATA") or ROOT.parent / "shared/data") / name
    if not path.exists():
        pytest.skip(f"{name} is missing; NEMESIS_DATA names its folder")
    return path


def told(error):
    """An exception's message, with the notes that were added to it."""
    return " ".join([*map(str, error.args), *getattr(error, "__notes__", [])])


class Fifo(Pager):
    def __init__(self):
        self.queue = deque()

    def evict(self, page):
        return self.queue.popleft()

    def load(self, page):
        self.queue.append(page)


class Lru(Pager):
    def __init__(self):
        self.order = OrderedDict()

    def hit(self, page):
        self.order.move_to_end(page)

    def evict(self, page):
        return self.order.popitem(last=False)[0]

    def load(self, page):
        self.order[page] = None


class Uncopyable(Fifo):
    """Holds what Python can neither copy nor read, as a compiled library's cache is."""

    def __init__(self):
        super().__init__()
        self.handle = re.compile("").scanner("")


@pytest.fixture
def server(tmp_path):
    """The URL of a server that the wheel's command runs."""
    environment = {
        name: value for name, value in os.environ.items() if not re.match("NEMESIS_|DATABASE_", name)
    }
    command = [*NEMESIS, "serve", "--listen", "127.0.0.1:0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, **pipes) as process:
        try:
            yield next(
                found[0] for line in process.stdout if (found := re.search(r"http://127[\d.:]+", line))
            )
        finally:
            process.terminate()
            process.communicate(timeout=30)
