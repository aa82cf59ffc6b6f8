"""The Python package beside libCacheSim's `PluginCache`, with the same LRU written in Python."""

import subprocess
import sys
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from typing import Any

import libcachesim
from offline import write_trace, zipf
from rig import ROOT, Programs, Row

K = 1000
REQUESTS = 1_000_000
RUNS = 5


def plugin_cache() -> Any:
    """LRU as libcachesim's README writes it."""
    return libcachesim.PluginCache(
        cache_size=K,
        cache_init_hook=lambda _: OrderedDict(),
        cache_hit_hook=lambda order, request: order.move_to_end(request.obj_id),
        cache_miss_hook=lambda order, request: order.__setitem__(request.obj_id, None),
        cache_eviction_hook=lambda order, _: order.popitem(last=False)[0],
        cache_remove_hook=lambda order, page: order.pop(page, None),
        cache_free_hook=lambda order: order.clear(),
        hashpower=13,
    )


def best(*rivals: Callable[[], int]) -> list[tuple[float, int]]:
    """The least seconds that each takes, and the misses that it counts. They take turns."""

    def timed(run: Callable[[], int]) -> tuple[float, int]:
        started = time.perf_counter()
        misses = run()
        return time.perf_counter() - started, misses

    rounds = [[timed(run) for run in rivals] for _ in range(RUNS)]
    return [min(results) for results in zip(*rounds, strict=True)]


def python(programs: Programs) -> Iterator[Row]:
    installed = programs.folder / "python"
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--quiet", "--target", installed, ROOT], check=True
    )
    sys.path.insert(0, str(installed))
    return measure(programs)


def measure(programs: Programs) -> Iterator[Row]:
    from nemesis_arena import Match, Pager, simulate

    class Lru(Pager):
        def __init__(self) -> None:
            self.order: OrderedDict[int, None] = OrderedDict()

        def hit(self, page: int) -> None:
            self.order.move_to_end(page)

        def evict(self, page: int) -> int:
            return self.order.popitem(last=False)[0]

        def load(self, page: int) -> None:
            self.order[page] = None

    game, path = {"kind": "paging", "k": K}, programs.folder / "python.oracleGeneral.bin"
    ids = zipf(REQUESTS, 1_000_000)
    write_trace(path, ids)
    pages = ids.tolist()

    def process_trace() -> int:
        options = libcachesim.ReaderInitParam(ignore_obj_size=True)
        reader = libcachesim.TraceReader(str(path), libcachesim.TraceType.ORACLE_GENERAL_TRACE, options)
        return round(float(plugin_cache().process_trace(reader)[0]) * REQUESTS)

    # The peer's requests are made off its clock.
    requests = [libcachesim.Request(obj_id=page, obj_size=1) for page in pages]

    def get_each() -> int:
        cache, hits = plugin_cache(), 0
        for request in requests:
            hits += cache.get(request)
        return REQUESTS - hits

    def send_each() -> int:
        match = Match(game, algorithm="lru")
        for page in pages:
            match.send(page)
        return int(match.online)

    for work, ours, peer in [
        (
            "a Python LRU and the optimum on a trace, beside that LRU in libCacheSim's `PluginCache`",
            lambda: int(simulate(game, path, algorithm=Lru).online),
            process_trace,
        ),
        ("`Match.send` against `lru`, beside that `PluginCache`'s `get()`", send_each, get_each),
    ]:
        (seconds, misses), (peer_seconds, peer_misses) = best(ours, peer)
        rates = "; ".join(f"{REQUESTS / each / 1e6:.2f} million a second" for each in (seconds, peer_seconds))
        counts = "equal" if misses == peer_misses else "DIFFERENT"
        yield Row(work, f"{peer_seconds / seconds:.2f} times as fast ({rates}), {counts} counts")
