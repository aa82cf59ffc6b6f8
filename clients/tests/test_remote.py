"""The Python client in both seats of a match with a remote algorithm."""

from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from nemesis_client import STOP, Client, Refused
from proxy import Proxy, Relay, step

SPEC = {"game": {"kind": "paging", "k": 2, "pages": 3}, "algorithm": "remote", "steps": 20}


def cruel(match):
    return min({0, 1, 2} - set(match.cache))


def first_slot(match, turn):
    full = turn["request"] not in match.cache and len(match.cache) == 2
    return {"evicted": match.cache[:1] if full else []}


def test_two_bots_play_each_other_through_faults(player, server):
    adversary, algorithm = player(), player()
    faults = [
        ('"accepted","step":3,', Relay.lose_reply),
        (step(6), Relay.lose_next_request),
        (step(9), Relay.lose_reply),
    ]
    with Proxy(server, faults) as proxy, ThreadPoolExecutor() as pool:
        match = Client(proxy.url, adversary.token).create(SPEC, opponent=algorithm.me()["name"])
        playing = pool.submit(match.play, cruel)
        served = algorithm.join(match.id).serve(first_slot)
        assert playing.result().online == served.online == 20
    server.verify(served.export())


def test_waiting_for_an_opponent_outlasts_the_timeout_and_the_patience(player, server):
    waiting, late = player(), player()
    greetings = [('"status":"waiting"', Relay.let_pass)] * 4
    with Proxy(server, greetings) as proxy, ThreadPoolExecutor() as pool:
        match = Client(proxy.url, waiting.token, timeout=1, patience=0).create(SPEC, seat="algorithm")
        turn = pool.submit(match.wait_turn, "algorithm")
        while proxy.faults and not wait([turn], 0.05).done:
            pass
        playing = pool.submit(late.join(match.id).play, lambda match: 2 if match.step == 0 else STOP)
        try:
            assert turn.result()["request"] == 2
            assert (match.status, match.info["player"]) == ("live", late.me()["name"])
        finally:
            waiting.match(match.id).finish()
            match.close()
        assert playing.result().info["ending"] == "resigned"


def test_an_algorithm_sees_its_lookahead(client):
    spec, turns = SPEC | {"lookahead": {"kind": "weak", "size": 2}}, []
    match = client.create(spec, adversary="uniform")
    match.serve(lambda match, turn: turns.append(turn) or first_slot(match, turn))
    requests = [step["request"] for step in match.steps()]
    assert [[turn["request"], *turn["ahead"]] for turn in turns] == [requests[i : i + 3] for i in range(20)]


def test_an_illegal_action_can_be_put_right(client):
    match = client.create(SPEC, adversary="cruel")
    with pytest.raises(Refused, match="illegal_action"):
        match.serve(lambda *_: {"evicted": [9]})
    assert match.serve(first_slot).online == 20


def test_a_bot_that_runs_out_of_time_gets_the_result(client):
    def dawdle(match, turn):
        list(client.match(match.id).watch())
        return first_slot(match, turn)

    match = client.create(SPEC, adversary="cruel", clock={"initial_ms": 500}).serve(dawdle)
    assert (match.status, match.info["ending"], match.info["forfeited_by"]) == (
        "forfeited",
        "timeout",
        "algorithm",
    )


def test_an_algorithm_resigns(client):
    assert client.create(SPEC, adversary="cruel").serve(lambda *_: STOP).info["ending"] == "resigned"
