"""The server under bots, beside a bare echo and a bare commit."""

import json
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from rig import RELEASE, Api, Programs, Row, output, postgres, psql, running, server

SECONDS = "2"
ROUNDS = 9

Figures = dict[str, float]


def play(programs: Programs, token: str, sockets: str, in_flight: int = 1) -> Figures:
    figures: Figures = json.loads(output([programs.load, "play", token, SECONDS, str(in_flight)], sockets))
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
        postgres() as old_url,
        server(programs.nemesis, url) as (_, address),
        server(programs.release(), old_url) as (_, old_address),
        running([programs.load, "echo"]) as (_, echo),
    ):
        api, old_api = Api(address, "bot"), Api(old_address, "bot")
        echo_socket = echo.replace("http", "ws") + "/\n"
        one, old_one, many, old_many = (each.sockets(count) for count in (1, 256) for each in (api, old_api))
        single, old_single, trip, commit = in_turns(
            lambda: play(programs, api.token, one),
            lambda: play(programs, old_api.token, old_one),
            lambda: play(programs, "none", echo_socket),
            lambda: json.loads(output([programs.load, "commit", url, SECONDS])),
        )
        log_start, rows_start = psql(url, "SELECT pg_current_wal_lsn(), COUNT(*) FROM changes").split("|")
        ours, old, bare = in_turns(
            lambda: play(programs, api.token, many),
            lambda: play(programs, old_api.token, old_many),
            lambda: play(programs, "none", 256 * echo_socket),
        )
        sizes = f"""SELECT pg_table_size('changes') / COUNT(*), pg_indexes_size('changes') / COUNT(*),
            ROUND((pg_current_wal_lsn() - '{log_start}') / (COUNT(*) - {rows_start})) FROM changes"""
        table, index, log = psql(url, sizes).split("|")

    for name, figures in (("256 bots on Postgres", ours), (f"the same at {RELEASE}", old)):
        yield Row(
            f"{name}, beside a bare echo",
            f"{figures['rate'] / bare['rate']:.2f} of its rate ({figures['rate']:,.0f} steps a second; "
            f"{bare['rate']:,.0f}), "
            f"p50 {figures['p50_us'] / 1000:.1f} ms, p99 {figures['p99_us'] / 1000:.1f} ms",
        )
    yield Row(
        f"one bot's step: now, at {RELEASE}, and an echo plus a single-row commit",
        f"p50 {single['p50_us']:.0f} µs; {old_single['p50_us']:.0f} µs; "
        f"{trip['p50_us']:.0f} µs + {commit['p50_us']:.0f} µs",
    )
    yield Row(
        "a paging step sent by itself, in Postgres",
        f"one row: {table} bytes of table, {index} of index and {log} of log",
    )


def pipelining(programs: Programs) -> Iterator[Row]:
    with server(programs.nemesis, f"sqlite://{programs.folder}/pipelining.db") as (_, address):
        api = Api(address, "bot")
        singly, piped = in_turns(
            lambda: play(programs, api.token, api.sockets(1)),
            lambda: play(programs, api.token, api.sockets(1), in_flight=32),
        )
    yield Row(
        "single requests on one socket to SQLite, 32 in flight beside one",
        f"{piped['rate'] / singly['rate']:.1f} times as fast "
        f"({piped['rate']:,.0f} steps a second; {singly['rate']:,.0f})",
    )


def resident_bytes(pid: int) -> int:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith("VmRSS"))


def idle_kilobytes(programs: Programs, program: str, count: int) -> float:
    with postgres() as url, server(program, url) as (pid, address):
        api = Api(address, "bot")
        before = resident_bytes(pid)
        with running([programs.load, "hold", api.token, "60"], api.sockets(count)):
            time.sleep(2)
            return (resident_bytes(pid) - before) / count / 1000


def idle(programs: Programs) -> Iterator[Row]:
    now, then = (idle_kilobytes(programs, each, 10_000) for each in (programs.nemesis, programs.release()))
    yield Row(f"10,000 open, idle matches with sockets, beside {RELEASE}", f"{now:.1f} KB each; {then:.1f}")
