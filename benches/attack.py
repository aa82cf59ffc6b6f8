"""`nemesis attack` beside the solver, and at sizes that the solver cannot reach."""

import json
import time
from collections.abc import Iterator
from typing import Any

from rig import Programs, Row, output

SECONDS = 8
SHARE = 0.95

Json = dict[str, Any]


def paging(k: int, pages: int, **more: object) -> Json:
    return {"kind": "paging", "k": k, "pages": pages, **more}


def servers(metric: Json, start: list[int], weights: list[int] | None = None) -> Json:
    game = {"kind": "k_server", "metric": metric, "servers": start}
    return {**game, "kind": "weighted_k_server", "weights": weights} if weights else game


def circle(points: int) -> Json:
    return {"kind": "circle", "points": points}


def line(*points: int) -> Json:
    return {"kind": "points", "norm": "l1", "points": [[x] for x in points]}


TREE = {"kind": "graph", "edges": [[0, 1, 1], [1, 2, 2], [1, 3, 1], [3, 4, 3]]}
RING = [[page, (page + 1) % 6] for page in range(6)]
SOLVED: list[tuple[Json, str]] = [
    (paging(6, 8), "lru"),
    (paging(5, 7, offline_k=3), "fifo"),
    (paging(4, 6, access_graph=RING), "fifo"),
    (paging(4, 6), "lazy_marking"),
    (paging(3, 5), "clock"),
    (paging(4, 5), "clock"),
    (paging(4, 6, offline_k=3), "clock"),
    (paging(2, 5), "arc"),
    (paging(3, 7), "arc"),
    (paging(4, 6), "nru"),
    ({"kind": "weighted_paging", "k": 3, "weights": [1, 2, 4, 8]}, "greedy_dual"),
    ({"kind": "weighted_paging", "k": 3, "weights": [1, 2, 3, 5, 8]}, "lru"),
    (servers(circle(8), [0, 1, 2]), "work_function"),
    (servers(line(0, 1, 3, 7, 8), [0, 4]), "work_function"),
    (servers(TREE, [0, 2, 4]), "double_coverage"),
    (servers({"kind": "uniform", "points": 3}, [0, 1], [1, 4]), "work_function"),
    (servers({"kind": "uniform", "points": 4}, [0, 1], [1, 10]), "work_function"),
    (servers(circle(5), [0, 2], [1, 3]), "work_function"),
    (servers(line(0, 1, 3, 6), [0, 1], [1, 3]), "work_function"),
    ({"kind": "traversal", "metric": line(0, 1, 3, 7, 8)}, "cyclic"),
    ({"kind": "traversal", "metric": circle(7)}, "cyclic"),
    ({"kind": "ski_rental", "buy_cost": 20}, "break_even"),
]


def run(programs: Programs, command: str, game: Json, algorithm: str, *flags: object) -> tuple[float, Json]:
    """The seconds that a command takes, and its report."""
    spec, started = json.dumps({"game": game, "algorithm": algorithm}), time.perf_counter()
    printed = output([programs.nemesis, command, "--spec", "-", "--json", *map(str, flags)], spec)
    return time.perf_counter() - started, json.loads(printed)


def long_run(report: Json) -> float:
    """The ratio of the sequence, or of its cycle if that is lower: an additive constant must not count."""
    lap = report["lap"]
    ratios = [report["ratio"], *([lap["online"] / lap["offline"]] if lap and lap["offline"] else [])]
    return float(min(ratios))


def attack(programs: Programs) -> Iterator[Row]:
    shares, times = [], []
    for game, algorithm in SOLVED:
        exact = run(programs, "solve", game, algorithm)[1]["ratio"]
        # It stops as soon as it is within 1%.
        seconds, found = run(
            programs, "attack", game, algorithm, "--seconds", SECONDS, "--target", 0.99 * exact
        )
        shares.append(long_run(found) / exact)
        times.append(seconds)
    games = len({game["kind"] for game, _ in SOLVED})
    yield Row(
        f"`attack` for at most {SECONDS} s beside `solve`, on {len(SOLVED)} instances of {games} games",
        f"{sum(share >= SHARE for share in shares)} reach {SHARE:.0%} of the exact ratio; "
        f"the lowest is at {min(shares):.1%}, and the slowest takes {max(times):.1f} s",
    )
    for algorithm, k in [("clock", 32), ("lfu", 32), ("sieve", 32), ("lru", 100)]:
        seconds, found = run(programs, "attack", {"kind": "paging", "k": k}, algorithm, "--seconds", SECONDS)
        proved = ", proved unbounded" if found["unbounded"] else ""
        yield Row(
            f"`attack` on `{algorithm}`, k = {k}, 100,000 steps",
            f"ratio {found['ratio']:,.1f}{proved} ({seconds:.1f} s)",
        )
