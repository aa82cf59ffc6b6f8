"""The server's database goes back, as after a failover to a replica that lags."""

import pytest

from nemesis_client import Client, MatchLost, RolledBack
from proxy import Proxy, step
from server import BINARY, attempt

SPEC = {"game": {"kind": "paging", "k": 2}, "algorithm": "lru", "steps": 10}


def going_back(server):
    def save(relay, reply):
        server.save()
        return relay.let_pass(reply)

    return Proxy(server, [(step(5), save), (step(12), lambda *_: server.restore())])


@pytest.mark.parametrize("language", ["python", "typescript"])
def test_a_bot_says_so_and_plays_on(language, example, own_server):
    with going_back(own_server) as proxy:
        bot = attempt(example(language, "remote_algorithm"), NEMESIS_URL=proxy.url)
    assert bot.returncode == 0, bot.stderr
    assert "it was live with 12 requests taken and 11 served, and is live with 6 requests" in bot.stderr
    export = Client(own_server.url).match(1).export()
    assert bot.stdout.startswith("Marking paid {online} and the optimum {offline}:".format(**export["match"]))
    own_server.verify(export)


def test_the_built_in_bot_says_so(own_server):
    with going_back(own_server) as proxy:
        bot = attempt(
            [BINARY, "bot", "--adversary", "cruel", "--challenge", "beat-lru"], NEMESIS_URL=proxy.url
        )
    assert (bot.returncode, "lost moves in a failover" in bot.stderr) == (1, True)


def test_a_move_is_not_sent_into_another_history(own_server):
    with Proxy(own_server, []) as proxy:
        client = Client(proxy.url).register("bot")
        with client.create(SPEC) as match:
            match.send(1)
            own_server.save()
            match.send(2)
            lost, replaced = client.create(SPEC), client.create(SPEC)
            own_server.restore()
            with pytest.raises(RolledBack, match="is live with 1 requests taken"):
                match.send(3)
            assert (match.step, match.cache, match.last) == (1, [1], None)
            assert match.send(4)[0]["step"] == 2

        other = client.create(SPEC)
        assert other.id == lost.id
        for gone in (lost, replaced):
            for call in (gone.refresh, lambda gone=gone: gone.send(1), gone.finish):
                with pytest.raises(MatchLost, match=f"no longer has match {gone.id}"):
                    call()
        assert (other.refresh().step, other.status) == (0, "live")


@pytest.mark.parametrize("language", ["python", "typescript"])
def test_a_bot_whose_match_is_gone_says_so(language, example, own_server):
    token = Client(own_server.url).register("bot").token
    own_server.save()
    with Proxy(own_server, [(step(3), lambda *_: own_server.restore())]) as proxy:
        bot = attempt(example(language, "cruel"), NEMESIS_URL=proxy.url, NEMESIS_TOKEN=token)
    assert "MatchLost: the server no longer has match 1" in bot.stderr
