"""The Python client against built-in algorithms."""

import hashlib
import itertools
import pickle

import pytest

from nemesis_client import DRAW, STOP, Batch, Client, Refused, Unreachable, Withheld, distribution
from proxy import UNAVAILABLE, Proxy, Relay, step
from server import Server


def paging(algorithm="lru", **more):
    return {"game": {"kind": "paging", "k": 2}, "algorithm": algorithm, "steps": 10, **more}


def test_an_endless_batch_fills_the_match(client, server):
    match = client.create(paging(steps=2500)).play(lambda _: Batch(itertools.cycle(range(3))))
    assert (match.status, match.online, match.offline, match.last["step"]) == ("finished", 2500, 1251, 2500)
    export = match.export()
    assert list(match.steps()) == export["steps"]
    assert len(match.export_csv().splitlines()) == 2501
    assert match.schedule()["steps"][-1]["total"] == 1251
    server.verify(export)


def test_a_batch_shrinks_to_the_servers_limit(tmp_path):
    with Server(tmp_path, "--max-batch", "7") as server:
        match = Client(server.url).register("bot").create(paging(steps=50))
        match.play(lambda _: Batch(itertools.count()))
        assert [step["request"] for step in match.steps()] == list(range(50))


def test_long_and_short_batches_mix(client):
    with client.create(paging(steps=2002)) as match:
        long = range(10**15, 10**15 + 1000)
        steps = match.send(1) + match.send(*long) + match.send(2)
        assert match.state == client.match(match.id).state
        assert steps + match.send(*long) == list(match.steps())
        assert match.over


def test_an_empty_batch_is_an_error_and_not_a_loop(client):
    with pytest.raises(ValueError, match="empty"):
        client.create(paging()).play(lambda _: Batch([]))


def test_stopping_serves_what_waits_for_lookahead(client):
    match = client.create(paging("lru_lookahead", lookahead={"kind": "strong", "size": 1}))
    assert match.send(1, 1) == []
    assert [step["step"] for step in match.send(2)] == [1, 2]
    match.play(lambda _: STOP)
    assert (match.info["ending"], match.served, match.last["request"]) == ("stopped", 3, 2)


def test_an_oblivious_adversary_sees_the_algorithm_only_at_the_end(client):
    match = client.create(paging("marking", model="oblivious"))
    match.send(1, 2, 3)
    assert (match.offline, match.ratio) == (3, None)
    for field in ("cache", "online"):
        with pytest.raises(Withheld):
            getattr(match, field)
    assert match.finish().online == 3
    assert 3 in match.cache


def test_a_fully_adaptive_adversary_has_the_seed(client):
    info = client.create(paging("random", model="fully_adaptive")).info
    assert hashlib.sha256(bytes.fromhex(info["seed"])).hexdigest() == info["seed_commitment"]


def test_the_server_draws_under_markov_and_diffuse(client):
    chain = {"kind": "markov", "transitions": [[0, 1], [1, 0]]}
    match = client.create(paging(model=chain)).play(lambda _: DRAW)
    assert [step["request"] for step in match.steps()] == [1, 0] * 5
    with client.create(paging(model={"kind": "diffuse", "epsilon": 0.5})) as match:
        match.send(distribution([(7, 0.5), (8, 0.5)]))
        assert match.cache in ([7], [8])


def test_a_refusal_has_the_servers_words_and_play_goes_on(client):
    with client.create(paging()) as match:
        with pytest.raises(Refused, match="illegal_request: step 2") as refusal:
            match.send(1, -1)
        assert (refusal.value.status, match.step) == (422, 0)
        assert pickle.loads(pickle.dumps(refusal.value)).detail == refusal.value.detail
        assert match.send(1)[0]["step"] == 1


@pytest.mark.parametrize("megabytes", [3, 9])
def test_an_oversized_message_is_refused_and_not_sent_again(client, megabytes):
    with pytest.raises(Refused, match="message_too_large"):
        client.create(paging()).send("x" * (megabytes << 20))


def test_a_second_writer_gets_a_conflict_and_can_resume(client):
    with client.create(paging()) as first, client.match(first.id) as second:
        first.send(1, 2)
        with pytest.raises(Refused) as refusal:
            second.send(5)
        assert (refusal.value.code, refusal.value.expected_step) == ("step_conflict", 3)
        assert second.play(lambda _: 1).online == 2
        with pytest.raises(Refused, match="step_conflict"):
            first.send(9)
        assert first.refresh().over


def test_a_wrong_token_is_not_tried_again(client, player, server):
    match = client.create(paging())
    for other, code in [(player(), "not_your_match"), (Client(server.url), "missing_token")]:
        with pytest.raises(Refused, match=code):
            other.match(match.id).send(1)
    with pytest.raises(Refused, match="invalid_token"):
        Client(server.url, "wrong").me()


def test_history_is_read_page_by_page(client):
    ids = [client.create(paging()).id for _ in range(52)]
    assert [info["id"] for info in client.matches(player=client.me()["name"])] == ids[::-1]


def test_a_lost_reply_gives_its_steps_once(client, server):
    faults = [(step(2), Relay.lose_reply), (step(10), Relay.lose_reply)]
    with Proxy(server, faults) as proxy:
        match = Client(proxy.url, client.token).create(paging())
        steps = match.send(1, 2, 3) + match.send(*range(7))
    assert steps == list(client.match(match.id).steps())


def test_a_spectator_misses_nothing_when_its_connection_drops(client, server):
    with Proxy(server, [(step(3), Relay.lose_reply)]) as proxy, client.create(paging()) as match:
        watched, seen = Client(proxy.url).match(match.id), []
        match.send(0)
        for watched_step in watched.watch():
            seen.append(watched_step)
            assert watched.cache == match.cache
            if not match.over:
                match.send(match.step)
    assert seen == list(match.steps())


def test_a_registration_is_not_sent_twice(server):
    with (
        Proxy(server, [('"token"', Relay.lose_reply)]) as proxy,
        pytest.raises(Unreachable, match="may have"),
    ):
        Client(proxy.url).register("only-once")


def test_a_failed_database_is_waited_for_only_where_repeating_is_safe(client, server):
    with Proxy(server, []) as proxy:
        through = Client(proxy.url, client.token)
        proxy.refusals += [UNAVAILABLE] * 2
        with pytest.raises(Unreachable, match="may have been carried out: database_unavailable"):
            through.register("in-doubt")
        assert through.me() == client.me()


def test_a_wrong_address_is_named(server):
    with Proxy(server, []) as proxy, pytest.raises(Refused, match="check the URL"):
        proxy.refusals.append(b"HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\n<html>")
        Client(proxy.url).catalog()
    with pytest.raises(ValueError, match="must look like http"):
        Client("localhost:8080")
