import functools
import json
import random
import signal
import threading
import time
import xml.dom.minidom

import cachetools
import numpy as np
import pytest

from conftest import Fifo, Lru, nemesis, paging, public_data, told
from nemesis_arena import Algorithm, Pager, Refused, attack, compare, simulate, solve

TRACE = random.Random(1).choices(range(30), k=5000)


class Cachetools(Pager):
    def __init__(self):
        self.cache = cachetools.LRUCache(self.k)

    def hit(self, page):
        self.cache[page]

    def evict(self, page):
        return self.cache.popitem()[0]

    def load(self, page):
        self.cache[page] = None


def costs(result):
    return result.steps, result.online, result.offline


@pytest.mark.parametrize(("k", "online", "offline"), [(100, 100215, 94010), (10_000, 79438, 61843)])
def test_cachetools_gives_the_counts_of_lru_on_a_real_trace(k, online, offline):
    result = simulate(paging(k), public_data("cloudPhysicsIO.csv"), algorithm=Cachetools, column="lbn")
    assert costs(result) == (113872, online, offline)


def test_every_form_of_a_trace_gives_what_the_command_does(tmp_path):
    path = tmp_path / "trace.txt"
    path.write_text("\n".join(map(str, TRACE)))
    printed = json.loads(nemesis("simulate", "-k", 8, "--algorithm", "lru", "--trace", path, "--json").stdout)
    array = np.array(TRACE)
    words, hashes = [f"key {page}" for page in TRACE], [2**63 + page for page in TRACE]
    for trace in [
        TRACE,
        iter(TRACE),
        array,
        array.astype(float),
        list(array),
        words,
        hashes,
        path,
        str(path),
    ]:
        for algorithm in ["lru", Lru, Cachetools]:
            result = simulate(paging(8), trace, algorithm=algorithm)
            assert costs(result) == (printed["steps"], printed["online"], printed["offline"])
            if not isinstance(trace, list):
                break
    assert simulate(paging(8), path, algorithm=Lru, steps=10).steps == 10


def test_a_built_in_adversary_plays_as_in_the_command():
    flags = ["-k", 3, "--algorithm", "marking", "--adversary", "uniform", "--seed", 5, "--json"]
    printed = json.loads(nemesis("simulate", *flags).stdout)
    result = simulate(paging(3), algorithm="marking", adversary="uniform", seed=5)
    assert costs(result) == (printed["steps"], printed["online"], printed["offline"])


def test_a_general_algorithm_gets_the_position_and_the_lookahead():
    turns = []

    class Renter(Algorithm):
        def serve(self, request, state):
            turns.append((state["trips"], len(self.ahead)))
            return {"buy": np.bool_(state["trips"] + 1 == self.game["buy_cost"])}

    spec = {"game": {"kind": "ski_rental", "buy_cost": 3}, "lookahead": {"kind": "weak", "size": 2}}
    assert costs(simulate(spec, [1] * 4, algorithm=Renter)) == (4, 5, 3)
    assert turns == [(0, 2), (1, 2), (2, 1), (3, 0)]


def test_an_exception_keeps_its_traceback_and_tells_the_step():
    class Forgetful(Fifo):
        def load(self, page):
            pass

    with pytest.raises(IndexError) as raised:
        simulate(paging(2), [1, 2, 1, 3], algorithm=Forgetful)
    assert raised.traceback[-1].name == "evict"
    assert "step 4: evict(3)" in told(raised.value)


@pytest.mark.parametrize(
    ("victim", "cause"),
    [
        (9, "9, which is not in the cache"),
        (3, "3, which is the requested page"),
        (None, "None, which is not a page"),
    ],
)
def test_an_illegal_victim(victim, cause):
    class Wrong(Pager):
        def evict(self, page):
            return victim

    with pytest.raises(Refused, match=rf"step 3: evict\(3\) returned {cause}"):
        simulate(paging(2), [1, 2, 3], algorithm=Wrong)


def test_bad_arguments_name_their_cause(tmp_path):
    (tmp_path / "bad.txt").write_text("0\n1\n\n7\n")
    looped = []
    looped.append(looped)
    for error, cause, game, trace, algorithm in [
        (TypeError, r"pass Fifo, not Fifo\(\)", paging(2), [1], Fifo()),
        (TypeError, "must make a Pager or an Algorithm", paging(2), [1], dict),
        (TypeError, "either a trace or adversary", paging(2), None, Fifo),
        (Refused, "a Pager plays only", {"kind": "ski_rental", "buy_cost": 2}, [1], Fifo),
        (Refused, "unknown paging algorithm", paging(2), [1], "lur"),
        (Refused, "step 2: a page", paging(2), [1, None], Fifo),
        (Refused, "bad.txt: line 4", paging(2, 3), tmp_path / "bad.txt", Fifo),
        (ValueError, "nan is not a finite number", paging(2), np.array([1, np.nan]), Fifo),
        (ValueError, "nested", paging(2), [looped], Fifo),
        (FileNotFoundError, "missing.txt", paging(2), tmp_path / "missing.txt", Fifo),
    ]:
        with pytest.raises(error, match=cause):
            simulate(game, trace, algorithm=algorithm)


@pytest.mark.parametrize(
    "call",
    [
        lambda: simulate(paging(4, 5), algorithm="lru", adversary="cruel", steps=10**12),
        lambda: solve(paging(8, 16), algorithm="clock"),
        lambda: attack(paging(8), algorithm="lru", seconds=60),
    ],
)
def test_a_long_call_lets_another_thread_interrupt_it(call):
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    handler, started = signal.signal(signal.SIGINT, signal.default_int_handler), time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert time.monotonic() - started < 30


def test_results_show_as_tables_and_charts():
    hostile = functools.partial(type("<b>", (Lru,), {}))
    for sizes in ([4], [2, 4, 20]):
        table = compare(paging(4), iter(TRACE), algorithms=["fifo", hostile], k=sizes)
        page = xml.dom.minidom.parseString(f"<div>{table._repr_html_()}</div>")
        tags = [len(page.getElementsByTagName(tag)) for tag in ("tr", "polyline", "b")]
        assert tags == [1 + 2 * len(sizes), 2, 0]
    assert str(table).splitlines()[0].split() == ["algorithm", "k", "steps", "online", "offline", "ratio"]
    assert "<svg" not in simulate(paging(2), [], algorithm="lru")._repr_html_()
