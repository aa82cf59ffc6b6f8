"""The server under bots, beside a bare echo and a bare commit."""

import json
import random
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from rig import Api, Programs, Row, output, postgres, psql, running, server

SECONDS = "2"
ROUNDS = 9

Figures = dict[str, float]


def play(programs: Programs, token: str, sockets: str) -> Figures:
    figures: Figures = json.loads(output([programs.load, "play", token, SECONDS], sockets))
    return figures


def in_turns(*runs: Callable[[], Figures]) -> list[Figures]:
    """The medians of several runs of each. They take turns, so that a drift of the machine hits all alike."""
    rounds = [[run() for run in runs] for _ in range(ROUNDS)]
    return [
        {key: statistics.median(run[key] for run in same) for key in same[0]}
        for same in zip(*rounds, strict=True)
    ]


def throughput(programs: Programs) -> Iterator[Row]:
    with (
        postgres() as url,
        server(programs, url) as (_, address),
        running([programs.load, "echo"]) as (_, echo),
    ):
        api, echo_socket = Api(address, "bot"), echo.replace("http", "ws") + "/\n"
        one, many = api.sockets(1), api.sockets(256)
        single, trip, commit = in_turns(
            lambda: play(programs, api.token, one),
            lambda: play(programs, "none", echo_socket),
            lambda: json.loads(output([programs.load, "commit", url, SECONDS])),
        )
        log_start, steps_start = psql(url, "SELECT pg_current_wal_lsn(), COUNT(*) FROM steps").split("|")
        ours, bare = in_turns(
            lambda: play(programs, api.token, many), lambda: play(programs, "none", 256 * echo_socket)
        )
        sizes = f"""SELECT pg_table_size('steps') / COUNT(*), pg_indexes_size('steps') / COUNT(*),
            ROUND((pg_current_wal_lsn() - '{log_start}') / (COUNT(*) - {steps_start})) FROM steps"""
        table, index, log = psql(url, sizes).split("|")

    share = ours["rate"] / bare["rate"]
    yield Row(
        "256 bots on Postgres, beside a bare echo",
        f"{share:.2f} of its rate ({ours['rate']:,.0f} steps a second; {bare['rate']:,.0f}), "
        f"p50 {ours['p50_us'] / 1000:.1f} ms, p99 {ours['p99_us'] / 1000:.1f} ms",
    )
    factor = single["p50_us"] / (trip["p50_us"] + commit["p50_us"])
    yield Row(
        "one bot, beside an echo plus a single-row commit",
        f"{factor:.2f} times (p50 {single['p50_us']:.0f} µs; "
        f"{trip['p50_us']:.0f} µs + {commit['p50_us']:.0f} µs)",
    )
    yield Row(
        "a paging step in Postgres", f"one row: {table} bytes of table, {index} of index and {log} of log"
    )


def resident_bytes(pid: int) -> int:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith("VmRSS"))


def idle(programs: Programs) -> Iterator[Row]:
    count = 10_000
    with postgres() as url, server(programs, url) as (pid, address):
        api = Api(address, "bot")
        before = resident_bytes(pid)
        with running([programs.load, "hold", api.token, "60"], api.sockets(count)):
            time.sleep(2)
            each = (resident_bytes(pid) - before) / count / 1000
    yield Row("10,000 open, idle matches with sockets", f"{each:.1f} KB each")


def heaviest_spec(api: Api) -> tuple[dict[str, Any], int]:
    """The weighted k-server spec with the largest table that the server accepts, and its points."""
    accepted: tuple[dict[str, Any], int] = ({}, 0)
    for points in range(10, 200):
        metric = {"kind": "circle", "points": points}
        game = {
            "kind": "weighted_k_server",
            "metric": metric,
            "servers": [0, 1, 2, 3],
            "weights": [1, 2, 3, 4],
        }
        spec = {"game": game, "algorithm": "work_function", "steps": 2000}
        status, match = api.attempt("/v1/matches", {"spec": spec})
        if status != 201:
            break
        api.call(f"/v1/matches/{match['id']}/finish", {})
        accepted = spec, points
    return accepted


def play_heavily(api: Api, spec: dict[str, Any], points: int, stop: threading.Event) -> int:
    """Plays until told to stop, and returns the number of steps."""
    draw, path, steps = random.Random(1), "", 0
    while not stop.is_set():
        if steps % spec["steps"] == 0:
            path = f"/v1/matches/{api.call('/v1/matches', {'spec': spec})['id']}/requests"
        api.call(
            path, {"step": steps % spec["steps"] + 1, "requests": [draw.randrange(points) for _ in range(10)]}
        )
        steps += 10
    return steps


def isolation(programs: Programs) -> Iterator[Row]:
    with postgres() as url, server(programs, url) as (_, address):
        api = Api(address, "bot")
        cheap, (spec, points) = api.sockets(16), heaviest_spec(api)
        others = [Api(address, f"heavy {number}") for number in range(4)]

        def beside_heavy_matches() -> Figures:
            stop = threading.Event()
            with ThreadPoolExecutor(len(others)) as pool:
                playing = [pool.submit(play_heavily, other, spec, points, stop) for other in others]
                try:
                    time.sleep(1)
                    figures = play(programs, api.token, cheap)
                finally:
                    stop.set()
            return {**figures, "heavy_steps": sum(each.result() for each in playing)}

        alone, beside = in_turns(lambda: play(programs, api.token, cheap), beside_heavy_matches)
    factor = beside["p99_us"] / alone["p99_us"]
    yield Row(
        f"p99 of 16 cheap bots while 4 others play the heaviest spec ({points}^4 entries), beside without",
        f"{factor:.1f} times ({beside['p99_us'] / 1000:.2f} ms; {alone['p99_us'] / 1000:.2f} ms), "
        f"with {beside['heavy_steps']:.0f} heavy steps played",
    )
