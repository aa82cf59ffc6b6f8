"""After every move, the client's match equals the server's. The TypeScript tests play the same games."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from nemesis_client import served

GAMES = json.loads(Path(__file__).with_name("games.json").read_text())
each_game = pytest.mark.parametrize("case", GAMES, ids=lambda case: case["game"]["kind"])


def assert_mirrored(client, match):
    assert not match.over, "a match that is over is sent whole"
    assert match.info | {"clock": None} == client.match(match.id).info | {"clock": None}


def test_every_game_is_covered(client):
    assert {case["game"]["kind"] for case in GAMES} == {game["kind"] for game in client.catalog()["games"]}


@each_game
@pytest.mark.parametrize("lookahead", [False, True])
def test_an_adversary_knows_both_positions(client, case, lookahead):
    spec = {"game": case["game"], "algorithm": case["algorithm"], "model": "adaptive_online", "steps": 99}
    if lookahead and case["game"]["kind"] != "traversal":
        spec["lookahead"] = {"kind": "weak", "size": 2}
    with client.create(spec) as match:
        for request, action in zip(case["requests"], case["actions"], strict=True):
            match.send(served(request, action))
            assert_mirrored(client, match)


@each_game
def test_a_remote_algorithm_and_a_spectator_know_its_position(player, case):
    adversary, algorithm = player(), player()
    created = adversary.create({"game": case["game"], "algorithm": "remote", "steps": 99})
    match, watched = algorithm.join(created.id), algorithm.match(created.id)
    with ThreadPoolExecutor() as pool, match:
        sending = pool.submit(created.send, *case["requests"])
        watching = watched.watch()
        try:
            for action in case["actions"]:
                assert match.act(action) == next(watching)
                assert match.state == watched.state == algorithm.match(match.id).state
            assert sending.result() == list(match.steps())
            assert_mirrored(adversary, created)
        finally:
            match.finish()
            created.close()
