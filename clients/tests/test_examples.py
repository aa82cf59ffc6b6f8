"""The examples do what they say."""

import json
import re
import runpy
from concurrent.futures import ThreadPoolExecutor

import pytest

from nemesis_client import STOP, Client
from server import ROOT, node, run

# Those with coins are more than five standard deviations from either end.
RATIOS = {"cruel": (3.9, 4), "diffuse": (2, 4), "adaptive_online": (2.9, 5.6), "remote_algorithm": (1, 3.2)}


@pytest.mark.parametrize("language", ["python", "typescript"])
@pytest.mark.parametrize("name", RATIOS)
def test_an_example_reaches_its_ratio(language, name, example, server):
    summary, url = run(example(language, name), NEMESIS_URL=server.url).splitlines()
    low, high = RATIOS[name]
    assert low < float(summary.split("ratio ")[1]) < high
    assert re.fullmatch(rf"{server.url}/matches/\d+", url)


def test_the_starters_play_every_shipped_challenge(own_server, typescript):
    """Only the first steps, since some have thousands. Working out baselines keeps the server busy."""
    slugs = [challenge["slug"] for challenge in json.loads((ROOT / "challenges/shipped.json").read_text())]
    starter = runpy.run_path(str(ROOT / "clients/python/examples/starter.py"))
    python, javascript = (Client(own_server.url).register(name) for name in ("python", "javascript"))
    script = """import * as starter from "./build/starter.js";
        import { STOP } from "nemesis-client";
        await Promise.all(input.map(async (slug) => {
            const match = await client.attempt(slug);
            const bot = (match, turn) => (match.served < 10 ? starter[match.seat](match, turn) : STOP);
            await (match.seat === "algorithm" ? match.serve(bot) : match.play(bot));
        }));"""

    def bot(match, *turn):
        return starter[match.seat](match, *turn) if match.served < 10 else STOP

    def play(slug):
        match = python.attempt(slug)
        (match.serve if match.seat == "algorithm" else match.play)(bot)

    # All at once, since the first read of a challenge waits a second for its baselines.
    with ThreadPoolExecutor(len(slugs)) as pool:
        list(pool.map(play, slugs))
    node(script, typescript, javascript, slugs)
    for client in (python, javascript):
        played = list(client.matches(player=client.me()["name"]))
        assert sorted(info["challenge"] for info in played) == sorted(slugs)
        assert all(info["served"] >= 10 and info["online"] > 0 for info in played)


def test_no_example_is_left_out():
    """test_tracks.py runs the starter and the tournament."""
    for pattern in ("python/examples/*.py", "typescript/examples/*.ts"):
        assert {file.stem for file in (ROOT / "clients").glob(pattern)} == {*RATIOS, "starter", "tournament"}
