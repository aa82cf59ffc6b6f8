"""Challenges in which the entrant is the algorithm or the instance is drawn, and practice."""

import pytest

from nemesis_client import Refused
from server import BINARY, attempt, run

CLOCK = {"initial_ms": 60_000, "increment_ms": 0}
CHALLENGES = {
    "be-the-cache": {
        "spec": {"game": {"kind": "paging", "k": 2, "pages": 4}, "algorithm": "remote", "steps": 6},
        "adversary": "uniform",
    },
    "drawn-pages": {
        "spec": {
            "game": {"kind": "weighted_paging", "k": 2, "weights": [1, 2, 3]},
            "algorithm": "greedy_dual",
            "steps": 6,
        },
        "draw": [{"field": "game.weights", "min": 10, "max": 99}],
    },
}
BUILT_IN = [BINARY, "bot", "--json", "--adversary", "cruel", "--algorithm", "lru"]


@pytest.fixture(scope="module", autouse=True)
def hosted(server):
    for slug, fields in CHALLENGES.items():
        body = {"slug": slug, "name": slug, "min_offline": 1, "clock": CLOCK, **fields}
        server.administer("/v1/challenges", body)
    server.host("mixed", "gauntlet", challenges=list(CHALLENGES), attempts=1)


def outcomes(client):
    matches = client.matches(player=client.me()["name"])
    return sorted((info["challenge"], info["ending"], info["ranked"]) for info in matches)


@pytest.mark.parametrize("language", ["python", "typescript", "built in"])
def test_a_bot_practises_and_then_plays_a_gauntlet_in_both_seats(language, example, client):
    if language == "built in":
        commands = [[*BUILT_IN, "--practice", "--challenge", slug] for slug in CHALLENGES]
        commands.append([*BUILT_IN, "--tournament", "mixed"])
    else:
        commands = [
            [*example(language, "starter"), "--practice", *CHALLENGES],
            [*example(language, "tournament"), "mixed"],
        ]
    for command in commands:
        run(command, NEMESIS_URL=client.url, NEMESIS_TOKEN=client.token)
    assert outcomes(client) == [(slug, "steps", ranked) for slug in CHALLENGES for ranked in (False, True)]


def test_a_gauntlet_is_not_entered_without_a_function_for_each_seat(client):
    with pytest.raises(TypeError, match="needs an algorithm for the challenge be-the-cache"):
        client.tournament("mixed").play(lambda match: 0)
    command = [BINARY, "bot", "--adversary", "cruel", "--tournament", "mixed"]
    assert "--algorithm" in attempt(command, NEMESIS_URL=client.url, NEMESIS_TOKEN=client.token).stderr
    with pytest.raises(Refused, match="not_entered"):
        next(client.tournament("mixed").matches())


def test_practice_is_scored_but_not_ranked_and_takes_a_clock(client):
    with client.practice("drawn-pages", clock={"initial_ms": 99_000, "increment_ms": 0}) as match:
        assert min(match.game["weights"]) >= 10
        match.send(0)
        assert (match.score, match.clock["adversary_ms"] > 60_000) == (1, True)
        match.finish()
    assert client.me()["name"] not in [entry["player"] for entry in client.leaderboard("drawn-pages")]
