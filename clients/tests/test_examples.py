"""The examples do what they say."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from server import ROOT, run

# Those with coins are more than five standard deviations from either end.
RATIOS = {"cruel": (3.9, 4), "diffuse": (2, 4), "adaptive_online": (2.9, 5.6), "remote_algorithm": (1, 3.2)}


@pytest.mark.parametrize("language", ["python", "typescript"])
@pytest.mark.parametrize("name", RATIOS)
def test_an_example_reaches_its_ratio(language, name, example, server):
    summary, url = run(example(language, name), NEMESIS_URL=server.url).splitlines()
    low, high = RATIOS[name]
    assert low < float(summary.split("ratio ")[1]) < high
    assert re.fullmatch(rf"{server.url}/matches/\d+", url)


def test_the_starters_play_every_shipped_challenge(example, player, server):
    bots = {player(): example(language, "starter") for language in ("python", "typescript")}
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda bot: run(bots[bot], NEMESIS_URL=server.url, NEMESIS_TOKEN=bot.token), bots))
    for bot in bots:
        played = list(bot.matches(player=bot.me()["name"]))
        assert {info["challenge"] for info in played} == {challenge["slug"] for challenge in bot.challenges()}
        assert all(info["status"] == "finished" and info["score"] > 0 for info in played)


def test_no_example_is_left_out():
    """test_contests.py runs the tournament."""
    for pattern in ("python/examples/*.py", "typescript/examples/*.ts"):
        assert {file.stem for file in (ROOT / "clients").glob(pattern)} == {*RATIOS, "starter", "tournament"}
