import copy
import json
import pickle
import random
import runpy

import numpy as np
import pytest

import nemesis_client
from conftest import ROOT, Fifo, Lru, Uncopyable, nemesis, paging, told
from nemesis_arena import STOP, Batch, Match, Refused, Withheld, catalog, distribution, simulate

GAMES = {game["kind"]: game for game in catalog()["games"]}
MARKOV = {"kind": "markov", "transitions": [[0, 0.5, 0.5], [1, 0, 0], [0.5, 0.5, 0]]}
SPECS = [
    *({**game["example"], "steps": 12} for game in GAMES.values()),
    *(
        {"game": paging(2, 3), "algorithm": "marking", "model": model, "steps": 12}
        for model in [
            "oblivious",
            "adaptive_online",
            "fully_adaptive",
            {"kind": "diffuse", "epsilon": 0.5},
            MARKOV,
        ]
    ),
    {
        "game": paging(2, 4),
        "algorithm": "lru_lookahead",
        "lookahead": {"kind": "weak", "size": 2},
        "steps": 12,
    },
]


def any_move(match):
    """A legal move that follows from the step alone."""
    draw = random.Random(match.step)
    if match.model == "diffuse":
        return distribution(dict.fromkeys(draw.sample(range(3), 2), 0.5))
    if match.game["kind"] == "task_system":
        return [draw.choice([0, 0.25]) for _ in match.legal_actions([0])]
    if match.game == paging(3):
        return draw.randrange(5)
    if match.game.get("metric", {}).get("kind") == "line":
        return draw.randrange(20) / 2
    return draw.choice(match.legal_moves())


def any_action(match, turn):
    return random.Random(turn["step"]).choice(match.legal_actions())


def seen(match):
    shared = (
        "status",
        "ending",
        "spec",
        "step",
        "served",
        "withheld",
        "online",
        "offline",
        "adversary",
        "ratio",
    )
    info = match.info
    return {name: info.get(name, "absent") for name in (*shared, "state", "adversary_state")}, match.score


def verify(match, folder):
    (folder / "match.json").write_text(json.dumps(match.export()))
    verified = nemesis("verify", folder / "match.json")
    assert verified.returncode == 0, verified.stderr


def test_a_bot_sees_the_same_as_on_a_server(server, monkeypatch):
    monkeypatch.setenv("NEMESIS_URL", server)
    monkeypatch.delenv("NEMESIS_TOKEN", raising=False)
    client = nemesis_client.connect("both")
    for spec in SPECS:
        spec, views = {**spec, "seed": 7}, []
        for match in (client.create(spec), Match(spec)):
            view = []
            while not match.over:
                view += [seen(match), match.send(any_move(match))]
            views.append([view, seen(match), list(match.steps()), match.export()["match"]["seed"]])
        assert views[0] == views[1], spec

    house = {"game": paging(3, 5), "algorithm": "remote", "steps": 30, "seed": 7}
    there, here = client.create(house, adversary="uniform"), Match(house, adversary="uniform")
    assert list(there.serve(any_action).steps()) == list(here.serve(any_action).steps())


@pytest.mark.parametrize("spec", SPECS)
def test_copies_and_pickles_play_on_as_the_original(spec, tmp_path):
    match = Match(spec)
    for _ in range(5):
        match.send(any_move(match))
    twins = [match.copy(), copy.deepcopy(match), pickle.loads(pickle.dumps(match))]
    expected = match.play(any_move).export()
    assert [twin.step for twin in twins] == [5, 5, 5]
    assert all(twin.play(any_move).export() == expected for twin in twins)
    verify(match, tmp_path)


@pytest.mark.parametrize("algorithm", [Fifo, Uncopyable])
def test_a_users_algorithm_is_copied_with_its_match(algorithm, tmp_path):
    match = Match({"game": paging(3, 6), "steps": 600}, algorithm=algorithm)
    match.send(*range(5))
    twins = [match.copy(), pickle.loads(pickle.dumps(match))]
    verify(match, tmp_path)
    built_in = Match(match.spec, algorithm="fifo")
    built_in.send(*range(5))
    expected = list(built_in.play(any_move).steps())
    assert all(list(each.play(any_move).steps()) == expected for each in [*twins, match])


def test_the_algorithms_seat(tmp_path):
    spec = {"game": paging(3, 5), "steps": 40, "lookahead": {"kind": "weak", "size": 2}}
    match = Match(spec, adversary="uniform")
    assert len(match.wait_turn("algorithm")["ahead"]) == 2
    with pytest.raises(Refused, match="illegal_action"):
        match.act({"evicted": [4, 3]})
    match.act({"evicted": []})
    twins = [match.copy(), pickle.loads(pickle.dumps(match))]
    quitter = match.copy().serve(lambda *_: STOP)
    assert (quitter.status, quitter.served) == ("forfeited", 1)
    expected = match.serve(any_action).export()
    assert all(twin.serve(any_action).export() == expected for twin in twins)
    verify(match, tmp_path)
    verify(quitter, tmp_path)


def test_what_is_withheld_shows_at_the_end():
    match = Match(challenge="blind-marking")
    assert set(match.send(0)[0]) == {"step", "request", "offline"}
    for name in ("online", "cache"):
        with pytest.raises(nemesis_client.Withheld):
            getattr(match, name)
    assert Withheld is nemesis_client.Withheld
    assert (match.score, match.ratio) == (None, None)
    assert not {"seed", "online", "state"} & set(match.export()["match"])
    assert "online" not in match._repr_html_()
    assert match.play(lambda _: nemesis_client.STOP).online == 1


def test_the_clients_starter_bot_plays_every_shipped_challenge():
    bot = runpy.run_path(str(ROOT / "clients/python/examples/starter.py"))
    for challenge in json.loads((ROOT / "challenges/shipped.json").read_text()):
        match = Match(challenge=challenge["slug"])
        while not match.over and match.served < 20:
            if match.seat == "algorithm":
                match.act(bot["algorithm"](match, match.wait_turn("algorithm")))
            elif (move := bot["adversary"](match)) is STOP:
                break
            else:
                match.send(move)
        assert match.served > 0, challenge["slug"]


def test_challenges_with_a_house_a_draw_or_an_expected_score():
    workload = Match(challenge="cache-mixture", algorithm=Fifo, seed=1)
    assert (
        workload.over
        and workload.score == Match(challenge="cache-mixture", algorithm="fifo", seed=1).score > 1
    )

    games = [Match(challenge="drawn-servers", seed=seed).game for seed in (1, 1, 2)]
    assert games[0] == games[1] != games[2]

    blind = [
        Match(challenge="blind-marking", seed=seed).play(lambda match: match.step % 5) for seed in range(4)
    ]
    assert len({match.online for match in blind}) > 1
    assert [match.score for match in blind] == pytest.approx([blind[0].score] * 4, rel=0.01)


def test_an_illegal_batch_changes_nothing():
    match = Match({"game": paging(2, 3), "algorithm": "lru", "steps": 10})
    for moves, error in [
        ((0, 3), Refused),
        ((0, True), Refused),
        ((0, object()), TypeError),
        ([0] * 11, Refused),
    ]:
        with pytest.raises(error):
            match.send(*moves)
    assert match.step == 0
    assert match.send(np.int64(1), 2.0)[1]["request"] == 2
    match.play(lambda _: Batch(iter(lambda: 0, 1)))
    with pytest.raises(Refused, match="match_over"):
        match.send(0)


def test_a_failed_algorithm_ends_its_match():
    class Faulty(Lru):
        def hit(self, page):
            raise KeyError("lost")

    match = Match(paging(2), algorithm=Faulty)
    with pytest.raises(KeyError) as raised:
        match.send(4, 5, 4)
    assert "step 3: hit(4)" in told(raised.value)
    with pytest.raises(Refused, match="cannot go on"):
        match.send(1)
    assert match.online == simulate(paging(2), [4, 5], algorithm="lru").online
