"""Every client's example bots, unchanged, through the same run of faults."""

import pytest

from nemesis_client import Client
from proxy import Proxy, Relay, step
from server import attempt, run

LANGUAGES = ["python", "typescript", "rust"]


def play_through_faults(command, server, steps):
    faults = [
        (step(50), Relay.lose_next_request),
        (step(100), Relay.lose_reply),
        (step(150), Relay.restart_server),
        (step(200), Relay.go_silent),
        (step(250), Relay.refuse_connections),
        (step(300), Relay.doubt_the_commit),
        (step(steps), Relay.lose_reply),
    ]
    token = Client(server.url).register("bot").token
    with Proxy(server, faults) as proxy:
        output = run(command, NEMESIS_URL=proxy.url, NEMESIS_TOKEN=token, NEMESIS_TIMEOUT="2")
    summary, url = output.splitlines()
    export = Client(server.url).match(int(url.removeprefix(f"{proxy.url}/matches/"))).export()
    server.verify(export)
    assert (export["match"]["status"], len(export["steps"])) == ("finished", steps)
    return summary, export


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_adversary_plays_each_step_once(language, example, own_server):
    summary, export = play_through_faults(example(language, "cruel"), own_server, 1000)
    assert summary == "LRU paid 1000 and the optimum 253: ratio 3.953"
    assert [step["request"] for step in export["steps"]] == [0, 1, 2, 3, 4] * 200


@pytest.mark.parametrize("language", ["python", "typescript"])
def test_a_remote_algorithm_answers_each_step_once(language, example, own_server):
    summary, export = play_through_faults(example(language, "remote_algorithm"), own_server, 400)
    assert summary.startswith("Marking paid {online} and the optimum {offline}:".format(**export["match"]))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_bot_gives_up_on_a_server_that_stays_away(language, example, own_server):
    with Proxy(own_server, [(step(5), lambda *_: own_server.kill())]) as proxy:
        bot = attempt(example(language, "cruel"), NEMESIS_URL=proxy.url, NEMESIS_PATIENCE="0.5")
    assert bot.returncode == 1
    assert f"gave up on {proxy.url} after" in bot.stderr
