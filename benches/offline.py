"""`nemesis simulate` beside libCacheSim, beside SciPy and beside itself."""

import json
import random
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import libcachesim
import numpy as np
from rig import Programs, Row, timed
from scipy.optimize import linear_sum_assignment

K = 10
POINTS = 100
COUNTERPARTS = {
    "arc": libcachesim.ARC,
    "two_queue": libcachesim.TwoQ,
    "slru": libcachesim.SLRU,
    "s3_fifo": libcachesim.S3FIFO,
    "lirs": libcachesim.LIRS,
    "tiny_lfu": libcachesim.WTinyLFU,
}


def zipf(requests: int, objects: int) -> Any:
    weights = 1 / np.arange(1, objects + 1)
    return np.random.default_rng(1).choice(objects, requests, p=weights / weights.sum())


def write_trace(path: Path, ids: Any) -> None:
    """Writes oracleGeneral records, with the next accesses that Belady needs in libCacheSim."""
    order = np.argsort(ids, kind="stable")
    repeats = ids[order[1:]] == ids[order[:-1]]
    records = np.zeros(len(ids), dtype=[("time", "<u4"), ("id", "<u8"), ("size", "<u4"), ("next", "<i8")])
    records["id"], records["size"], records["next"] = ids + 1, 1, -1
    records["next"][order[:-1][repeats]] = order[1:][repeats] + 1
    records.tofile(path)


def peer_run(policy: Any, path: Path, size: int) -> tuple[float, float]:
    """The seconds that libCacheSim takes, not counting Python's start, and its miss ratio."""
    started = time.perf_counter()
    options = libcachesim.ReaderInitParam(ignore_obj_size=True)
    reader = libcachesim.TraceReader(str(path), libcachesim.TraceType.ORACLE_GENERAL_TRACE, options)
    miss_ratio, _ = policy(cache_size=size, hashpower=13).process_trace(reader)
    return time.perf_counter() - started, miss_ratio


def our_run(programs: Programs, algorithm: str, path: Path, size: int, runs: int = 5) -> tuple[float, Any]:
    flags = ["-k", str(size), "--algorithm", algorithm, "--json"]
    return timed([programs.nemesis, "simulate", "--trace", path, *flags], runs)


def paging(programs: Programs) -> Iterator[Row]:
    requests, path = 5_000_000, programs.folder / "zipf.oracleGeneral.bin"
    write_trace(path, zipf(requests, 1_000_000))
    seconds, ours = our_run(programs, "lru", path, 1000)
    lru, belady = (
        min(peer_run(policy, path, 1000) for _ in range(5))
        for policy in (libcachesim.LRU, libcachesim.Belady)
    )
    equal = [ours["online"], ours["offline"]] == [round(run[1] * requests) for run in (lru, belady)]
    speedup = (lru[0] + belady[0]) / seconds
    yield Row(
        "`lru` and the optimum, beside libCacheSim's LRU plus Belady",
        f"{speedup:.1f} times as fast ({seconds:.3f} s; {lru[0]:.3f} s + {belady[0]:.3f} s), "
        f"{'equal' if equal else 'DIFFERENT'} counts",
    )
    for name, policy in COUNTERPARTS.items():
        seconds, ours = our_run(programs, name, path, 1000, runs=3)
        peer, miss_ratio = min(peer_run(policy, path, 1000) for _ in range(3))
        yield Row(
            f"`{name}` and the optimum, beside libCacheSim's {policy.__name__} alone",
            f"{peer / seconds:.1f} times as fast ({seconds:.3f} s; {peer:.3f} s), "
            f"{ours['online'] / round(miss_ratio * requests) - 1:+.2%} misses",
        )


def simulate(
    programs: Programs,
    metric: object,
    servers: Sequence[object],
    play: list[Any] | int,
    adversary: str = "cruel",
) -> tuple[float, Any]:
    """Times `work_function` on a list of requests, or on so many from the `adversary`."""
    spec, trace = programs.folder / "spec.json", programs.folder / "trace.jsonl"
    game = {"kind": "k_server", "metric": metric, "servers": servers}
    spec.write_text(json.dumps({"game": game, "algorithm": "work_function", "seed": 1}))
    if isinstance(play, int):
        source = ["--adversary", adversary, "--steps", str(play)]
    else:
        trace.write_text("".join(f"{json.dumps(request)}\n" for request in play))
        source = ["--trace", str(trace)]
    return timed([programs.nemesis, "simulate", "--spec", spec, *source, "--json"], runs=3)


def solve_afresh(distances: Any, requests: Sequence[int], end: Sequence[int]) -> tuple[float, float]:
    """The seconds and value of one assignment: each request, and each point in `end`, takes a predecessor."""
    rows, columns = np.array([*requests, *end]), np.array([*range(K), *requests])
    costs = distances[np.ix_(rows, columns)].astype(float)
    costs[np.arange(len(columns))[None, :] - K >= np.arange(len(rows))[:, None]] = np.inf
    started = time.perf_counter()
    chosen = linear_sum_assignment(costs)
    return time.perf_counter() - started, float(costs[chosen].sum())


def work_function(programs: Programs) -> Iterator[Row]:
    draw = random.Random(1)
    points = [[draw.randrange(1000), draw.randrange(1000)] for _ in range(POINTS)]
    metric = {"kind": "points", "norm": "l1", "points": points}
    requests = [draw.randrange(POINTS) for _ in range(200_000)]
    servers = list(range(K))

    seconds, ours = simulate(programs, metric, servers, requests[:2000])
    distances = np.abs(np.array(points)[:, None] - np.array(points)[None, :]).sum(axis=2)
    # The peer solves twice a step, for the optimum and for the choice; matrices are built off its clock.
    samples = [
        solve_afresh(distances, requests[:step], [])[0] + solve_afresh(distances, requests[:step], servers)[0]
        for step in range(50, 2000, 100)
    ]
    peer = 2000 * sum(samples) / len(samples)
    equal = solve_afresh(distances, requests[:2000], [])[1] == ours["offline"]
    yield Row(
        "`work_function` and the optimum, 2,000 requests, beside SciPy solving afresh",
        f"{peer / seconds:,.0f} times as fast ({seconds * 1000:.0f} ms; {peer:.0f} s), "
        f"{'equal' if equal else 'DIFFERENT'} optimum",
    )

    remote = {**metric, "points": [*points, [10**8, 10**8]]}
    plane = [[draw.randrange(10**6) / 1000, draw.randrange(10**6) / 1000] for _ in range(20_000)]
    cases: list[tuple[str, object, Sequence[object], list[Any] | None, int]] = [
        ("random requests", metric, servers, requests, 20_000),
        ("cruel requests", metric, servers, None, 20_000),
        ("one server idle", remote, [*servers[1:], POINTS], requests, 20_000),
        ("new points in the plane", {"kind": "plane", "norm": "l2"}, points[:K], plane, 2000),
    ]
    for name, space, start, sequence, short in cases:
        early, late = (
            simulate(programs, space, start, sequence[:steps] if sequence else steps)[0] / steps
            for steps in (short, 10 * short)
        )
        figure = f"{late / early:.2f} times ({late * 1e6:.1f} µs a step; {early * 1e6:.1f} µs)"
        work = f"the same at {10 * short:,} requests beside {short:,}: {name}"
        yield Row(work, figure)

    circle, cruel = {"kind": "circle", "points": 25}, json.dumps({"name": "cruel", "points": 25})
    early, late, latest = (
        simulate(programs, circle, list(range(20)), steps, cruel)[0] / steps
        for steps in (2000, 20_000, 200_000)
    )
    yield Row(
        "the same at 20,000 requests beside 2,000: cruel requests with k = 20 on a circle of 25",
        f"{late / early:.2f} times ({late * 1e6:.1f} µs a step; {early * 1e6:.1f} µs), "
        f"and {latest * 1e6:.1f} µs at 200,000",
    )
