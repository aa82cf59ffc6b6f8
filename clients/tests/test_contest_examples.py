"""The bots in examples/contests play their challenges far better than a bot without a plan."""

import os
import sys

import pytest

from server import BINARY, ROOT, run


# One match scores about 1.25, 1.55, 1.15 and 4.5, and each range is several standard deviations wide.
@pytest.mark.parametrize(
    ("bot", "challenge", "low", "high"),
    [
        ("cache", "cache-mixture", 1, 1.45),
        ("cache", "cache-hidden-chain", 1, 1.75),
        ("servers", "moving-clusters", 1, 1.5),
        ("search", "drawn-weights", 2, 6),
    ],
)
def test_a_bot_plays_its_challenge(bot, challenge, low, high, server):
    command = [sys.executable, ROOT / f"examples/contests/{bot}.py", challenge, "--matches=1"]
    printed = run(command, NEMESIS_URL=server.url, PATH=f"{BINARY.parent}{os.pathsep}{os.environ['PATH']}")
    assert low < float(printed.split()[2]) < high
