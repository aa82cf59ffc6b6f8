import math
import random
import subprocess
import sys
from collections import deque
from fractions import Fraction

import pytest

from conftest import ROOT, Fifo, Lru, Uncopyable, paging, told
from nemesis_arena import Algorithm, Pager, Refused, attack, simulate, solve


class Clocked(Fifo):
    time = 0

    def hit(self, page):
        self.time += 1


class Coin(Fifo):
    def evict(self, page):
        random.shuffle(self.queue)
        return super().evict(page)


class Bound(Lru):
    """`copy.deepcopy` would leave a copy's `hit` bound to the original's dict."""

    def __init__(self):
        super().__init__()
        self.hit = self.order.move_to_end


class Lifo(Pager):
    def load(self, page):
        self.newest = page

    def evict(self, page):
        return self.newest


@pytest.mark.parametrize("k", [2, 3, 4])
def test_fifo_solves_to_k(k):
    game = paging(k, k + 1)
    worst = solve(game, algorithm=Fifo)
    assert worst.ratio == k and isinstance(worst.ratio, Fraction)
    one, two = (simulate(game, worst.prefix + worst.cycle * laps, algorithm="fifo") for laps in (1, 2))
    assert two.online - one.online == k * (two.offline - one.offline) > 0


def test_users_algorithms_solve_as_the_built_in_ones():
    class Keyed(Clocked):
        def key(self):
            return self.queue

    class Restarted(Uncopyable):
        key = Keyed.key

    smaller = {**paging(3, 5), "offline_k": 2}
    for ours, name in [(Lru, "lru"), (Bound, "lru"), (Keyed, "fifo"), (Restarted, "fifo")]:
        assert solve(smaller, algorithm=ours).ratio == solve(smaller, algorithm=name).ratio == Fraction(3, 2)
    assert solve(paging(2, 3), algorithm=Lifo).ratio == math.inf


def test_a_general_algorithm_solves():
    class BreakEven(Algorithm):
        def serve(self, request, state):
            return {"buy": not state["bought"] and state["trips"] + 1 == self.game["buy_cost"]}

    assert solve({"kind": "ski_rental", "buy_cost": 4}, algorithm=BreakEven).ratio == Fraction(7, 4)


def test_against_another_algorithm():
    game = paging(3, 4)
    expected = solve(game, algorithm="fifo", against="lru").ratio
    # Hits steer LRU to the optimum's choices, and change nothing in FIFO.
    assert expected == 3
    assert solve(game, algorithm=Lru, against=Lru).ratio == 1
    assert solve(game, algorithm=Fifo, against=Lru).ratio == expected
    assert 2 <= attack(game, algorithm=Fifo, against=Lru, steps=200, target=2, seconds=60).ratio <= 3


@pytest.mark.parametrize(
    ("algorithm", "error", "cause"),
    [(Clocked, Refused, "grow"), (Coin, Refused, "random"), (Uncopyable, TypeError, r"a key\(\)")],
)
def test_what_cannot_be_solved_says_why(algorithm, error, cause):
    with pytest.raises(error, match=cause):
        solve(paging(3, 4), algorithm=algorithm)


def test_state_in_the_class_is_pointed_out():
    shared = type("Shared", (Fifo,), {"__init__": lambda _: None, "queue": deque()})
    with pytest.raises(Refused) as raised:
        solve(paging(3, 4), algorithm=shared)
    assert "All instances share Shared.queue" in told(raised.value)


@pytest.mark.parametrize("search", [solve, attack])
def test_an_exception_stops_the_search(search):
    class Faulty(Fifo):
        def evict(self, page):
            raise LookupError("no victim")

    with pytest.raises(LookupError) as raised:
        search(paging(2, 3), algorithm=Faulty)
    assert "evict(" in told(raised.value)


@pytest.mark.parametrize("algorithm", [Fifo, Uncopyable])
def test_an_attack_replays_to_its_ratio(algorithm):
    found = attack(paging(6), algorithm=algorithm, steps=2000, target=5.5, seconds=60)
    assert found.ratio == simulate(paging(6), found.requests, algorithm="fifo").ratio >= 5.5
    assert not found.unbounded


def test_an_attack_proves_a_ratio_unbounded():
    assert attack(paging(6), algorithm=Lifo, steps=2000, target=100, seconds=60).unbounded


def test_an_attack_must_be_told_of_chance():
    with pytest.raises(Refused, match="hidden randomness") as raised:
        # Two runs can cost the same by luck.
        for _ in range(10):
            attack(paging(4), algorithm=Coin, steps=3000, seconds=0.3)
    assert "randomized = True" in told(raised.value)
    declared = type("Declared", (Coin,), {"randomized": True})
    assert attack(paging(4), algorithm=declared, steps=6, seconds=0.3).details["runs"] > 1


def test_the_attack_on_libcachesims_sieve():
    example = ROOT / "python/examples/attack_sieve.py"
    printed = subprocess.run([sys.executable, example], check=True, stdout=subprocess.PIPE, text=True).stdout
    assert int(printed.split()[-1]) > 100
