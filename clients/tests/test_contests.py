"""Challenges, leaderboards and tournaments."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from nemesis_client import Client, Refused, Withheld
from proxy import Proxy, Relay, step
from server import BINARY, run


def cruel(match):
    return min(set(range(4)) - set(match.cache))


def test_a_ranked_match_reaches_the_leaderboard(client):
    assert "beat-lru" in [challenge["slug"] for challenge in client.challenges()]
    assert client.challenge("beat-lru")["spec"]["steps"] == 60
    match, name = client.attempt("beat-lru").play(cruel), client.me()["name"]
    [entry] = [entry for entry in client.leaderboard("beat-lru", around=name) if entry["player"] == name]
    assert (entry["match"], entry["score"]) == (match.id, 60 / 22)


@pytest.mark.parametrize("language", ["python", "typescript", "built in"])
def test_a_ranked_match_is_created_once_though_the_answer_is_lost(language, example, client, server):
    built_in = [BINARY, "bot", "--adversary", "cruel", "--challenge"]
    command = built_in if language == "built in" else example(language, "starter")
    with Proxy(server, [("201 Created", Relay.lose_reply)] * 2) as proxy:
        run([*command, "ski-rental"], NEMESIS_URL=proxy.url, NEMESIS_TOKEN=client.token)
    assert [info["score"] for info in client.matches(player=client.me()["name"])] == [1.9]


def test_a_gauntlet_resumes_the_match_that_was_left_and_hides_it(client, player, server):
    server.host("resumed", "gauntlet", attempts=2)
    tournament = client.tournament("resumed").enter()
    assert tournament.info()["entrants"] == 1
    assert "resumed" in [info["slug"] for info in client.tournaments()]
    with client.attempt("beat-lru", tournament="resumed") as left:
        left.send(0)
    watched = player().match(left.id)
    played = tournament.play(cruel)
    assert (len(played), played[0].id) == (2, left.id)
    assert list(watched.watch()) == [{"step": number} for number in range(2, 61)]
    with pytest.raises(Withheld):
        _ = watched.cache
    with pytest.raises(Refused, match="no_attempts_left"):
        client.attempt("beat-lru", tournament="resumed")


def test_each_bot_of_a_round_robin_plays_the_seat_that_it_has_a_function_for(player, server):
    server.host("seats", "round_robin", invitation_only=True)
    first, second = player(), player()
    for client, seat in [(first, "adversary"), (second, "algorithm")]:
        server.administer("/v1/tournaments/seats/entries", {"player": client.me()["name"], "seat": seat})
    with ThreadPoolExecutor() as pool:
        attacking = pool.submit(first.tournament("seats").play, cruel)
        played = second.tournament("seats").play(algorithm=lambda match, _: {"evicted": match.cache[2:]})
        played += attacking.result()
    assert [(match.seat, match.online) for match in played] == [("algorithm", 60), ("adversary", 60)]


@pytest.mark.parametrize(("kind", "more"), [("gauntlet", {"attempts": 2}), ("round_robin", {})])
def test_the_examples_play_a_tournament_together_through_a_restart(kind, more, example, own_server):
    own_server.host("cup", kind, invitation_only=True, **more)
    commands = {language: [*example(language, "tournament"), "cup"] for language in ("python", "typescript")}
    tokens = {name: Client(own_server.url).register(name).token for name in commands}
    for name in commands:
        own_server.administer("/v1/tournaments/cup/entries", {"player": name})
    faults = [('"remaining"', Relay.lose_reply), (step(30), Relay.restart_server)]
    with Proxy(own_server, faults) as proxy, ThreadPoolExecutor() as pool:
        outputs = pool.map(
            lambda name: run(commands[name], NEMESIS_URL=proxy.url, NEMESIS_TOKEN=tokens[name]), commands
        )
        assert [output.splitlines()[0] for output in outputs] == ["played 2 matches"] * 2
    client = Client(own_server.url)
    first, second = client.tournament("cup").standings()
    assert (first["matches"], second["matches"]) == (2, 2)
    assert first["points"] == second["points"] > 0
    assert {info["ending"] for info in client.matches(tournament="cup")} == {"steps"}
